import json

import review

from hybrid_diac import Diacritizer, Reading, Word
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import WORD, strip_marks

REFERENCE = "جَاءَ رَجُلٌ طَوِيلٌ. نَامَ زَيْدٌ."  # a tall man came; Zayd slept


class Agreeing:
    """It gets the noun wrong, and makes the adjective agree with the noun. It knows no Zayd."""

    def __init__(self):
        self.texts = []

    def analyze(self, text):
        self.texts.append(text)
        readings = {
            "جاء": [("جَاءَ", 0.8)],
            "رجل": [("رَجُلٍ", 0.6), ("رَجُلٌ", 0.4)],
            "طويل": [("طَوِيلٌ", 0.99)] if "رَجُلٌ" in text else [("طَوِيلٍ", 0.7)],
            "نام": [("نَامَ", 0.9)],
            "زيد": [],
        }
        return [
            Word(*word.span(), word[0], tuple(Reading(*r, "dictionary", None) for r in found))
            for word in WORD.finditer(text)
            for found in [readings.get(word[0], [(word[0], 1.0)])]
        ]


def test_plain_correction_fixes_one_word_at_a_time_the_most_doubtful_first():
    assert [*review.review(Agreeing(), REFERENCE, decode_again=False)] == [3, 2, 1, 0, 0, 0]


def test_decoding_again_fixes_the_adjective_and_puts_it_last():
    diacritizer = Agreeing()
    assert [*review.review(diacritizer, REFERENCE, decode_again=True)] == [3, 2, 0, 0, 0, 0]
    assert [text.strip() for text in diacritizer.texts[2:]] == [
        "نام زَيْدٌ.",
        "جاء رَجُلٌ طويل.",
        "جَاءَ رَجُلٌ طويل.",
    ]


def test_the_curves_are_by_percent_of_the_words():
    curves = review.measure(Agreeing(), REFERENCE, 42)
    assert curves["plain correction"] == [3] * 20 + [2] * 20 + [1] * 3
    assert review.table(curves).rows[-1] == ["42%", "1 (33.3%)", "0 (0.0%)"]


def test_a_whole_review_goes_from_our_errors_to_none(run_script, tmp_path):
    reference = "رَأَيْتُ عِلْمًا وَعَلَمًا. كُتِبَ كُتُبٌ كَتَبَ."  # homographs that no model can tell apart
    (tmp_path / "set.txt").write_text(reference, "utf-8")
    run_script("review.py", "set.txt", "--up-to=100", "--json=r.json", "--svg=r.svg")
    wer = score(reference, Diacritizer().diacritize(strip_marks(reference)))["wer"]
    curves = json.loads((tmp_path / "r.json").read_bytes())["errors_left"]
    assert [(left[0], left[100]) for left in curves.values()] == [(round(wer * 6 / 100), 0)] * 2
    assert (tmp_path / "r.svg").read_text("utf-8").count("<polyline") == 2
