import math
import random
from pathlib import Path

import numpy as np
import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.cli import export
from hybrid_diac.cli.main import main
from hybrid_diac.scoring.katz import BOUNDARY, Katz
from hybrid_diac.scoring.kenlm_model import CLASS_WORDS
from hybrid_diac.text.marks import split
from hybrid_diac.training.arpa import arpa_lines
from hybrid_diac.training.katz_estimator import estimate

# "The boy wrote the lesson", "the teacher's books are new", "the lesson was written".
CORPUS = "كَتَبَ الْوَلَدُ الدَّرْسَ.\nكُتُبُ الْمُعَلِّمِ جَدِيدَةٌ.\nكُتِبَ الدَّرْسُ.\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_same_scores(ours, theirs, words, sentences):
    for sentence in sentences:
        state, expected = ours.start, []
        for token in (*sentence, BOUNDARY):
            score, state = ours.step(state, token)
            expected.append(score / math.log(10))
        found = theirs.full_scores(" ".join(words[token] for token in sentence))
        assert [score for score, _, _ in found] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("options", [{}, {"order": 2}, {"max_ngrams": 150}, {"quantize": False}])
def test_kenlm_gives_an_exported_model_the_same_scores(options):
    kenlm = pytest.importorskip("kenlm")
    words = [*CLASS_WORDS, *(f"w{n}" for n in range(20))]
    tokens = np.random.default_rng(0).zipf(1.3, 5000) % len(words)
    arrays = estimate(tokens, len(words), **options)
    Path("lm.arpa").write_text("".join(arpa_lines(arrays, words)), "utf-8")
    draw = random.Random(0)
    sentences = [draw.choices(range(1, draw.choice([6, len(words)])), k=8) for _ in range(300)]
    assert_same_scores(Katz(arrays), kenlm.Model("lm.arpa"), words, sentences)


def test_kenlm_gives_the_shipped_trigrams_the_same_scores(shipped):
    kenlm = pytest.importorskip("kenlm")
    assert export.main(["arpa", "--output", "lm.arpa"]) == 0
    words, sentences = {}, []
    for line in CORPUS.replace(".", "").splitlines():
        sentences.append([])
        for word in line.split():
            skeleton, marks = split(word)
            token = shipped.dictionary.forms(skeleton)[marks].token
            words[token] = word
            sentences[-1].append(token)
    ours = Katz(shipped.file.section("modern words"))
    assert_same_scores(ours, kenlm.Model("lm.arpa"), words, sentences)


def test_a_models_own_export_ranks_readings_as_the_model_does():
    pytest.importorskip("kenlm")
    Path("corpus.txt").write_text(CORPUS * 3, "utf-8")
    assert main(["train", "corpus.txt", "--output", "m.hdm"]) == 0
    assert export.main(["arpa", "--model", "m.hdm", "--output", "lm.arpa"]) == 0
    expected, found = (
        Diacritizer("m.hdm", method="full-form", language_model=path).nbest("كتب الدرس.", 6)
        for path in (None, "lm.arpa")
    )
    assert len(found) == 6
    assert {c.text: c.score for c in found} == pytest.approx(
        {c.text: c.score for c in expected}, abs=1e-4
    )


def test_text_is_written_in_the_one_convention_a_sentence_a_line():
    # "The girl asked about the 3 books. Yes, a book": in another house style.
    Path("corpus.txt").write_text("سَأَلَتِ البِنْتُ عَنِ الكُتُبِ 3. نَعَمْ، كِتَاب", "utf-8")
    assert export.main(["text", "corpus.txt", "--output", "tokens.txt"]) == 0
    assert Path("tokens.txt").read_text("utf-8").splitlines() == [
        "سَأَلَتْ الْبِنْتُ عَنْ الْكُتُبِ <few> <stop>",
        "نَعَمْ <comma> <partial>",
    ]


def test_an_input_is_never_written_over(capsys):
    Path("corpus.txt").write_text(CORPUS, "utf-8")
    assert export.main(["text", "corpus.txt", "--output", "corpus.txt"]) == 1
    assert "corpus.txt is an input" in capsys.readouterr().err
    assert Path("corpus.txt").read_text("utf-8") == CORPUS
