import pytest
from letter_rules import NO_MARK, LetterRules, mine

from hybrid_diac.text.marks import DAMMA, FATHA, KASRA, split
from hybrid_diac.text.tokenizer import tokenize
from hybrid_diac.training.corpus import Corpus

WROTE, WRITTEN = "كَتَبَ", "كُتِبَ"


def mined(lines):
    corpus = Corpus()
    return LetterRules(mine(corpus.add("text", lines, 0).tokens, corpus.spellings))


def first_mark(lines):
    return mined(lines).rules([*tokenize("كتب")])[0].marks[0]


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [(997, 3, FATHA), (996, 4, NO_MARK), (100, 0, FATHA), (99, 0, NO_MARK)],
)
def test_a_rule_needs_its_precision_and_its_support(right, wrong, expected):
    assert first_mark([WROTE] * right + [WRITTEN] * wrong) == expected


def test_the_word_before_can_settle_an_ending():
    # "In the house", "that the house" and "the house".
    rules = mined(["فِي الْبَيْتِ", "إِنَّ الْبَيْتَ", "الْبَيْتُ"] * 100)

    def ending(text):
        return rules.rules([*tokenize(text)])[-1].marks[-1]

    assert [*map(ending, ["في البيت", "إن البيت", "البيت"])] == [KASRA, FATHA, DAMMA]
    assert (ending("في الدار"), ending("عن البيت")) == (KASRA, NO_MARK)  # in the home; about


def test_ngrams_back_off_to_read_an_unseen_word():
    ngrams = mined([WROTE] * 3 + [WRITTEN]).ngrams([*tokenize("كتبك 5 ز")])
    assert ngrams[0].marks == split("كَتَبَكَ")[1]
    assert ngrams[0].shares == [0.75, 0.75, 1, 0.75]
    assert [guess.marks for guess in ngrams[1:]] == [b"", bytes([NO_MARK])]
