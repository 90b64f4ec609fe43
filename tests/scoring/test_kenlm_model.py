import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from hybrid_diac import Diacritizer, ModelError
from hybrid_diac.cli.main import main

# "Then he said to him in the house:", before "he wrote" or "it was written".
OPENING = ["ثُمَّ", "قَالَ", "لَهُ", "فِي", "الْبَيْتِ"]
WROTE, WRITTEN = "كَتَبَ", "كُتِبَ"
BARE = ["ثم", "قال", "له", "في", "البيت", "كتب"]

# The package holds no `build_binary`, so this does as that program does: it has KenLM's library
# load the ARPA file under a configuration whose `write_mmap` names the output.
BUILD_BINARY = """
import ctypes, pathlib, sys, kenlm
library = ctypes.CDLL(str(pathlib.Path(kenlm.__file__).with_name("libkenlm.so")))
config, output = (ctypes.c_char_p * 64)(), sys.argv[2].encode()
library._ZN2lm5ngram6ConfigC1Ev(config)
config[12] = output
load = library._ZN2lm5ngram11LoadVirtualEPKcRKNS0_6ConfigENS0_9ModelTypeE
load(sys.argv[1].encode(), config, int(sys.argv[3]))
"""
PROBING, TRIE = 0, 2


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_arpa(order, words=OPENING):
    """Only its one longest n-gram prefers the passive: every shorter one, the active."""
    context = words[len(words) - order + 1 :]
    sections = [{"<unk>": -9, "<s>": -99, "</s>": -1, **dict.fromkeys(words, -1)}]
    sections += [
        {" ".join(context[i : i + n]): -1 for i in range(len(context) - n + 1)}
        for n in range(2, order + 1)
    ]
    for n, section in enumerate(sections):
        before = context[len(context) - n :]
        scores = (-9, -0.01) if n == order - 1 else (-0.5, -8)
        for word, score in zip((WROTE, WRITTEN), scores, strict=True):
            section[" ".join([*before, word])] = score
    lines = ["\\data\\", *(f"ngram {n}={len(s)}" for n, s in enumerate(sections, 1))]
    for n, section in enumerate(sections, 1):
        lines += ["", f"\\{n}-grams:", *(f"{score}\t{ngram}" for ngram, score in section.items())]
    Path("lm.arpa").write_text("\n".join([*lines, "", "\\end\\", ""]), "utf-8")
    return "lm.arpa"


def last_word(diacritizer, length):
    return diacritizer.diacritize(" ".join(BARE[-length:])).split()[-1]


@pytest.mark.parametrize("order", range(2, 7))
@pytest.mark.parametrize("search", ["astar", "beam"])
def test_the_whole_history_of_any_order_decides(order, search):
    pytest.importorskip("kenlm")
    diacritizer = Diacritizer(method="full-form", search=search, language_model=write_arpa(order))
    assert (last_word(diacritizer, order), last_word(diacritizer, order - 1)) == (WRITTEN, WROTE)


@pytest.mark.parametrize("method", ["two-layer", "rescored"])
def test_it_scores_the_other_methods_too(method):
    pytest.importorskip("kenlm")

    def passive(**options):
        readings = Diacritizer(method=method, **options).analyze(" ".join(BARE))[-1].readings
        return next(reading.probability for reading in readings if reading.form == WRITTEN)

    # Its say is limited by the weight of the word trigrams, which each build tunes.
    assert passive(language_model=write_arpa(4)) > 1.5 * passive()


@pytest.mark.skipif(sys.platform != "linux", reason="it calls the library by GCC's names")
@pytest.mark.parametrize("structure", [PROBING, TRIE])
def test_a_binary_model_works_as_its_arpa_file_does(structure):
    pytest.importorskip("kenlm")
    arguments = [write_arpa(5), "lm.bin", str(structure)]
    subprocess.run([sys.executable, "-c", BUILD_BINARY, *arguments], check=True)
    assert Path("lm.bin").read_bytes().startswith(b"mmap lm ")
    binary, arpa = (Diacritizer(language_model=path) for path in ("lm.bin", "lm.arpa"))
    assert binary.nbest(" ".join(BARE), 5) == arpa.nbest(" ".join(BARE), 5)


def test_it_goes_with_a_pickled_diacritizer():
    pytest.importorskip("kenlm")
    diacritizer = Diacritizer(method="full-form", language_model=write_arpa(3))
    assert last_word(pickle.loads(pickle.dumps(diacritizer)), 3) == WRITTEN
    assert "lm.arpa" in repr(diacritizer)


def test_the_commands_take_it(capfd):
    pytest.importorskip("kenlm")
    options = ["--method", "full-form", "--language-model", write_arpa(3)]
    assert main([" ".join(BARE), "--jobs", "2", *options]) == 0
    printed = capfd.readouterr()
    assert (printed.out.split()[-1], printed.err) == (WRITTEN, "")
    Path("set.txt").write_text(printed.out, "utf-8")
    assert main(["evaluate", "set.txt", "--json", "-", *options]) == 0
    report = json.loads(capfd.readouterr().out)
    assert report["systems"][0]["overall"]["rates"]["wer"] == 0
    assert "|language_model:lm.arpa," in report["signature"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "lm is missing"),
        (b"", "KenLM cannot read"),
        (b"\xff\xfe not a model\n", "KenLM cannot read"),
    ],
    ids=["missing", "empty", "garbage"],
)
def test_a_model_that_cannot_serve_is_refused(content, cause):
    pytest.importorskip("kenlm")
    if content is not None:
        Path("lm").write_bytes(content)
    with pytest.raises(ModelError, match=cause):
        Diacritizer(language_model="lm")


def test_a_model_of_unvocalized_words_draws_a_warning():
    pytest.importorskip("kenlm")
    with pytest.warns(UserWarning, match="lacks the commonest vocalized words"):
        Diacritizer(language_model=write_arpa(2, BARE[:-1]))


def test_without_the_extra_it_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "kenlm", None)
    assert main([BARE[0], "--language-model", write_arpa(2)]) == 1
    assert "install the extra 'kenlm'" in capsys.readouterr().err
