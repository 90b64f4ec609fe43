import json

from tst_db import SAMPLE, THRESHOLDS

from hybrid_diac.evaluation.references import read_reference
from hybrid_diac.evaluation.words import find_entries
from hybrid_diac.text.convention import is_well_formed


def test_the_sample_is_fully_marked():
    forms = [form for entry in find_entries(read_reference(SAMPLE).text) for form in entry.forms]
    assert len(forms) > 1200
    assert [form.text for form in forms if not is_well_formed(form.skeleton, form.marks)] == []


def test_with_no_set_it_runs_on_the_sample_and_says_who_labelled_it(run_script):
    result = run_script("tst_db.py", "--json", "-", "--method", "lookup")
    report = json.loads(result.stdout)
    assert [*report["systems"][0]["domains"]] == sorted(p.stem for p in SAMPLE.glob("*.txt"))
    assert [level["threshold"] for level in report["confidence"]["levels"]] == [0, *THRESHOLDS]
    assert "model-labelled" in result.stderr


def test_an_unvocalized_set_is_refused_in_one_line(run_script, tmp_path):
    (tmp_path / "bare.txt").write_text("ذهب الولد", "utf-8")  # the boy went
    result = run_script("tst_db.py", "bare.txt")
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "bare.txt is not vocalized" in result.stderr
