import json
from pathlib import Path

import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.cli.main import main
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile

# "The boy went to school" and "Egypt won the cup".
REFERENCE = "# school\nذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ\n# sport\nفَازَتْ مِصْرُ/مِصْرْ بِالْكَأْسِ\n"
OUTPUT = "# school\nذَهَبَ الْوَلَدَ إِلَى الْمَدْرَسَةِ\n# sport\nفَازَتْ مِصْرْ\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set.txt").write_text(REFERENCE, "utf-8")
    Path("peer.txt").write_text(OUTPUT, "utf-16")


def report(capsys, *arguments):
    assert main(["evaluate", "set.txt", *arguments, "--json", "-"]) == 0
    return json.loads(capsys.readouterr().out)


def test_an_output_is_scored_without_a_model(capsys):
    found = report(capsys, "peer.txt", "--outputs-only", "--model", "missing.hdm")
    (peer,) = found["systems"]
    assert (peer["name"], peer["overall"]["rates"]["wer"]) == ("peer", 28.57)
    assert [each["unaligned"] for each in peer["domains"].values()] == [0, 1]
    assert found["confidence"] is None


def test_ours_is_what_diacritize_gives_and_comes_first(capsys):
    found = report(capsys, "peer.txt", "--method", "lookup", "--thresholds", "0.9")
    ours, peer = found["systems"]
    expected = score(REFERENCE, Diacritizer(method="lookup").diacritize(strip_marks(REFERENCE)))
    assert ours["overall"]["rates"]["strict_der"] == expected["strict_der"]
    assert peer["differences"]["wer"]["points"] == pytest.approx(28.57 - expected["wer"], abs=0.02)
    assert [level["threshold"] for level in found["confidence"]["levels"]] == [0, 0.9]
    assert f"model:{ModelFile(DEFAULT_MODEL).checksum}|method:lookup" in found["signature"]


def test_a_lexicon_is_a_layer_and_is_in_the_signature(capsys):
    Path("words.txt").write_text("ذَهَبَ\n", "utf-8")
    found = report(capsys, "--lexicon", "words.txt")
    assert found["systems"][0]["layers"]["lexicon"]["words"] == 1
    assert "|lexicon:" in found["signature"]


def test_files_are_written_and_the_table_is_printed(capsys):
    arguments = ["set.txt", "peer.txt", "--outputs-only", "--json", "r.json", "--html", "r.html"]
    assert main(["evaluate", *arguments]) == 0
    signature = json.loads(Path("r.json").read_bytes())["signature"]
    assert capsys.readouterr().out.endswith(f"{signature}\n")
    assert signature in Path("r.html").read_text("utf-8")


def test_outputs_of_the_same_name_stay_apart(capsys):
    systems = report(capsys, "peer.txt", "peer.txt", "--outputs-only")["systems"]
    assert [system["name"] for system in systems] == ["1. peer.txt", "2. peer.txt"]


def test_strip_prints_the_bare_text(capsys):
    assert main(["evaluate", "set.txt", "--strip"]) == 0
    assert capsys.readouterr().out == "# school\nذهب الولد إلى المدرسة\n# sport\nفازت مصر بالكأس\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.txt"], "missing.txt: No such file"),
        (["set.txt", "missing.txt"], "missing.txt: No such file"),
        (["set.txt", "--html", "no/r.html"], "no/r.html: No such file"),
        (["set.txt", "--json", "./set.txt"], "set.txt is an input"),
        (["set.txt", "peer.txt", "--html", "peer.txt"], "peer.txt is an input"),
        (["set.txt", "--model", "missing.hdm", "--html", "r.html"], "missing.hdm"),
    ],
)
def test_a_failure_names_its_cause_and_changes_no_file(capsys, arguments, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["evaluate", *arguments]) == 1
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--thresholds", "0.5,2"], "from 0 to 1"),
        (["--thresholds", "high"], "from 0 to 1"),
        (["--outputs-only"], "needs an OUTPUT"),
        (["--strip", "--json", "r"], "scores nothing"),
        (["--json", "r", "--html", "./r"], "different files"),
        (["--json", ""], "cannot be empty"),
    ],
)
def test_bad_arguments_are_refused(capsys, arguments, cause):
    with pytest.raises(SystemExit):
        main(["evaluate", "set.txt", *arguments])
    assert cause in capsys.readouterr().err
