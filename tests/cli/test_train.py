import subprocess
import sys
from pathlib import Path

import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.cli import train
from hybrid_diac.cli.main import main
from hybrid_diac.decoding.decoder import METHODS
from hybrid_diac.decoding.model import Model
from hybrid_diac.model.container import ModelFile
from hybrid_diac.text.marks import split

SCHOOL = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ."  # the boy went to school
# "Zurqamush (an invented name) visited the city", and "the tanner brought the qaraz (acacia pods)".
DOMAIN = "زَارَ زُرْقَمُوشُ الْمَدِينَةَ.\nجَلَبَ الدَّبَّاغُ الْقَرَظَ.\n"


def bare(text):
    return "".join(char for char in text if not "\u064b" <= char <= "\u0652")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("school.txt").write_text(SCHOOL, "utf-8")
    Path("domain.txt").write_text(DOMAIN * 5, "utf-16")


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    """A model of its own, that one adapted, and the shipped one adapted."""
    folder = tmp_path_factory.mktemp("models")
    (folder / "school.txt").write_text(SCHOOL, "utf-8")
    (folder / "domain.txt").write_text(DOMAIN * 5, "utf-8")
    paths = {name: folder / name for name in ("own", "grown", "adapted")}
    for name, corpus, *base in [
        ("own", "school.txt"),
        ("grown", "domain.txt", "--base", str(paths["own"])),
        ("adapted", "domain.txt", "--base", "default"),
    ]:
        assert main(["train", str(folder / corpus), "--output", str(paths[name]), *base]) == 0
    return paths


@pytest.mark.parametrize("method", METHODS)
def test_a_model_of_one_sentence_works_with_every_method(models, method):
    assert Diacritizer(models["own"], method=method).diacritize(bare(SCHOOL)) == SCHOOL


def test_without_a_base_the_dictionary_is_the_corpus_s_and_the_factorizer_reads_the_rest(models):
    assert {*Model(ModelFile(models["own"])).dictionary} == {*bare(SCHOOL[:-1]).split()}
    (word,) = Diacritizer(models["own"]).analyze("يذهبون")  # they go
    assert (word.readings[0].form, word.readings[0].source) == ("يَذْهَبُونَ", "factorizer")


@pytest.mark.parametrize("name", ["grown", "adapted"])
@pytest.mark.parametrize("method", ["two-layer", "rescored"])
def test_adapting_learns_the_domain_and_keeps_what_the_base_knew(models, name, method):
    assert Diacritizer(method=method).diacritize(bare(DOMAIN)) != DOMAIN
    text = DOMAIN + SCHOOL
    assert Diacritizer(models[name], method=method).diacritize(bare(text)) == text


def test_adapting_adds_to_the_counts_and_keeps_the_scorer(models, shipped):
    adapted = Model(ModelFile(models["adapted"]))
    skeleton, marks = split("الدَّبَّاغُ")
    before, after = (model.dictionary.forms(skeleton)[marks] for model in (shipped, adapted))
    assert after.token == before.token
    assert after.counts[-1] >= before.counts[-1] + 5
    assert adapted.dictionary.forms("في") == shipped.dictionary.forms("في")  # in
    assert adapted.weights == shipped.weights
    for name, array in shipped.file.section("scorer").items():
        assert (adapted.file.section("scorer")[name] == array).all()


def test_a_stem_that_was_counted_is_likelier_with_other_affixes(models, shipped):
    def probability(model):
        skeleton, marks = split("وَقَرَظُهُمْ")  # and their acacia pods
        return next(c.log_prior for c in model.proposer.all_readings(skeleton) if c.marks == marks)

    assert probability(Model(ModelFile(models["adapted"]))) > probability(shipped) + 1


def test_it_needs_neither_pytorch_nor_the_tables_and_always_writes_the_same_bytes(models):
    script = """
import sys
sys.modules["torch"] = None
sys.addaudithook(lambda event, a: event == "open" and "/lexicon/" in str(a[0]) and sys.exit(3))
from hybrid_diac.cli.main import main
sys.exit(main(["train", "school.txt", "--output", "own.hdm"]))
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert Path("own.hdm").read_bytes() == models["own"].read_bytes()


def test_what_was_skipped_is_told(capsys):
    Path("plain.txt").write_text(bare(SCHOOL), "utf-8")
    Path("school.txt").write_text(f"{SCHOOL} كِتَاب", "utf-8")  # a book, with no ending
    assert main(["train", ".", "--output", "m.hdm"]) == 0
    assert capsys.readouterr().err.splitlines() == [
        "skipped: plain.txt is not vocalized: 0 of its 4 words have a mark",
        "skipped: 1 word with a letter or the ending left unmarked, such as كِتَاب",
        "read 34 fully marked words in 2 files",
        f"wrote m.hdm, model {ModelFile('m.hdm').checksum}",
    ]


def test_an_interrupted_run_leaves_the_old_model_and_no_draft(monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    Path("m.hdm").write_bytes(b"the old model")
    monkeypatch.setattr("os.fsync", interrupt)
    assert main(["train", "school.txt", "--output", "m.hdm"]) == 130
    assert Path("m.hdm").read_bytes() == b"the old model"
    assert sorted(path.name for path in Path().iterdir()) == ["domain.txt", "m.hdm", "school.txt"]


def test_data_goes_to_the_full_build(monkeypatch):
    calls = []
    monkeypatch.setattr(train, "build_model", lambda *arguments: calls.append(arguments))
    assert main(["train", "--data", "data", "--output", "m.hdm", "--checkpoints", "kept"]) == 0
    assert calls == [(Path("data"), Path("m.hdm"), Path("kept"))]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("--output m", 2, "give CORPUS, or --data"),
        ("school.txt --data d --output m", 2, "--data cannot go with"),
        ("school.txt --checkpoints d --output m", 2, "--checkpoints needs --data"),
        ("school.txt --encoding klingon --output m", 2, "unknown encoding: klingon"),
        ("missing.txt --output m", 1, "missing.txt: No such file"),
        ("domain.txt --encoding ascii --output m", 1, "no vocalized text to train on"),
        ("school.txt --base school.txt --output m", 1, "is not a hybrid-diac model"),
        (". --output school.txt", 1, "school.txt is an input"),
        ("school.txt --output .", 1, "is a folder"),
        ("--data d --output no/m", 1, "its folder does not exist"),
    ],
)
def test_a_bad_call_names_its_cause_and_writes_nothing(capsys, arguments, status, cause):
    try:
        found = main(["train", *arguments.split()])
    except SystemExit as refusal:
        found = refusal.code
    assert found == status
    assert cause in capsys.readouterr().err
    assert sorted(path.name for path in Path().iterdir()) == ["domain.txt", "school.txt"]
    assert Path("school.txt").read_text("utf-8") == SCHOOL
