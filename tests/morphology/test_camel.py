"""The tests write a small database, and CAMeL Tools' own analyzer reads it."""

import os
import pickle
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from hybrid_diac import Diacritizer, ModelError
from hybrid_diac.cli.main import main
from hybrid_diac.decoding.decoder import METHODS

# Importing it here would have it download its catalogue.
needs_camel = pytest.mark.skipif(not find_spec("camel_tools"), reason="needs camel-tools")

# The stems are invented: a noun shunfuzar, a verb yushanfizu, a name Azgharbat, and a reading of
# "tanner" that no lexicon has.
DATABASE = """\
###DEFINES###
DEFINE diac diac:*open*
DEFINE lex lex:*open*
DEFINE pos pos:noun pos:verb pos:noun_prop
###DEFAULTS###
DEFAULT pos:noun diac:* lex:*
###ORDER###
ORDER diac lex pos
###TOKENIZATIONS###
###STEMBACKOFF###
###PREFIXES###
\tnone\tdiac:
وال\tarticle\tdiac:وَٱل#
ي\tsubject\tdiac:يُ
###SUFFIXES###
\tnone\tdiac:
\tcase\tdiac:ُ
\tcase\tdiac:َ
\tcase\tdiac:ِ
ون\tplural\tdiac:ُونَ
###STEMS###
شنفزر\tnoun\tdiac:شُنْفُزَر lex:شُنْفُزَر_1 pos:noun
دباغ\tnoun\tdiac:دُباغ lex:دُباغ_1 pos:noun
شنفز\tverb\tdiac:شَنْفِز lex:شَنْفَز_1 pos:verb
ازغربط\tname\tdiac:أُزْغُرْبِط lex:أُزْغُرْبِط_1 pos:noun_prop
###TABLE AB###
none noun
article noun
subject verb
none name
###TABLE BC###
noun none
noun case
verb plural
name none
###TABLE AC###
none none
none case
article none
article case
subject plural
"""


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))  # where CAMeL Tools makes a folder
    monkeypatch.delenv("CAMELTOOLS_DATA", raising=False)
    Path("my.db").write_text(DATABASE, "utf-8")


def readings(word, **options):
    return {reading.form: reading for reading in Diacritizer(**options).analyze(word)[0].readings}


@needs_camel
@pytest.mark.parametrize("method", METHODS[2:])
def test_an_unknown_noun_takes_the_databases_core_and_the_sentences_case(method):
    diacritizer = Diacritizer(method=method, morphology="my.db")
    text = diacritizer.diacritize("نظر إلى الباب والشنفزر.")  # he looked at the door and the ...
    assert text.endswith("وَالشُّنْفُزَرِ.")
    assert diacritizer.diacritize("والشنفزر", style="stem") == "وَالشُّنْفُزَر"


@needs_camel
def test_a_reading_is_taken_apart_and_keeps_its_part_of_speech():
    verb = readings("يشنفزون", morphology="my.db")["يُشَنْفِزُونَ"]
    assert (verb.source, "imperfect" in verb.factors.tags) == ("factorizer", True)
    assert "يُشَنْفِزُونَ" not in readings("يشنفزون")


@needs_camel
@pytest.mark.parametrize(("typed", "form"), [("أزغربط", "أُزْغُرْبِطْ"), ("ازغربط", "ازْغُرْبِطْ")])
def test_a_name_without_a_case_rests_and_is_spelled_as_typed(typed, form):
    assert next(iter(readings(typed, morphology="my.db"))).replace("اُ", "ا") == form


@needs_camel
def test_its_readings_join_ours_and_a_caseless_twin_does_not():
    ours, both = readings("دباغ"), readings("دباغ", morphology="my.db")
    added = {form for form in {*both} - {*ours} if both[form].source == "factorizer"}
    assert added == {"دُبَاغُ", "دُبَاغَ", "دُبَاغِ"}
    assert {"دِبَاغُ", "دَبَّاغُ"} <= {*both}


@needs_camel
def test_it_goes_with_a_pickled_diacritizer():
    copy = pickle.loads(pickle.dumps(Diacritizer(morphology="my.db")))
    assert copy.diacritize("يشنفزون") == "يُشَنْفِزُونَ"


@needs_camel
def test_the_command_opens_no_connection_and_restores_the_environment():
    script = """
import os, sys
refused = ("socket.connect", "socket.getaddrinfo")
sys.addaudithook(lambda event, _: event in refused and os._exit(3))
from hybrid_diac.cli.main import main
status = main([sys.argv[1], "--morphology", "my.db"])
sys.exit(status or "CAMELTOOLS_DATA" in os.environ)
"""
    environment = {**os.environ, "PYTHONUTF8": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script, "يشنفزون"], env=environment)
    assert printed.decode().strip() == "يُشَنْفِزُونَ"


@needs_camel
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read: No such file"),
        (b"", "ends too early"),
        (DATABASE.partition("###TABLE BC###")[0].encode(), "ends too early"),
        (b"a shopping list\n", "is not a CAMeL morphology database"),
        (DATABASE.encode("utf-16"), "is not a CAMeL morphology database"),
        (DATABASE.replace("article noun\n", "").encode(), "lacks 'article'"),
    ],
    ids=["missing", "empty", "truncated", "text", "utf-16", "a category without a table"],
)
def test_a_database_that_cannot_serve_is_refused(content, cause):
    if content is not None:
        Path("bad.db").write_bytes(content)
    with pytest.raises(ModelError, match=cause):
        Diacritizer(morphology="bad.db").diacritize("والشنفزر")


def test_without_the_extra_it_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "camel_tools.morphology.analyzer", None)
    assert main(["كتاب", "--morphology", "my.db"]) == 1
    assert "install the extra 'camel-tools'" in capsys.readouterr().err
