"""Helping vowels, pause forms and respelling, on readings that the test supplies."""

import pytest

from hybrid_diac.morphology.reading import Alternative, Choice
from hybrid_diac.speech.confidence import confident_marks, taskeen
from hybrid_diac.speech.linking import linked_marks
from hybrid_diac.speech.respelling import RULES, respell
from hybrid_diac.speech.styles import write_in_style
from hybrid_diac.text.marks import join, split
from hybrid_diac.text.sentences import split_sentences
from hybrid_diac.text.tables import read_rows
from hybrid_diac.text.tokenizer import tokenize


def choice(form, ending=-1, is_name=False):
    return Choice(split(form)[1], ending, is_name)


def write(text, readings, style="full"):
    """`readings` are for the words of `text`: choices, or a string of forms with no ending."""
    (sentence,) = split_sentences([text])
    remaining = map(choice, readings.split()) if isinstance(readings, str) else iter(readings)
    choices = [next(remaining) if token.skeleton else None for token in sentence.tokens]
    return write_in_style(sentence, choices, linked_marks(sentence.tokens, choices), style)


@pytest.mark.parametrize(
    ("text", "readings", "expected"),
    [
        ("من البيت", "مِنْ الْبَيْتِ", "مِنَ الْبَيْتِ"),
        ("قالت الشمس", "قَالَتْ الشَّمْسُ", "قَالَتِ الشَّمْسُ"),
        ("قد اتفق", "قَدْ اتَّفَقَ", "قَدِ اتَّفَقَ"),
        ("عليكم <b>السلام", "عَلَيْكُمْ السَّلَامُ", "عَلَيْكُمُ <b>السَّلَامُ"),
        ("من، البيت", "مِنْ الْبَيْتِ", "مِنْ، الْبَيْتِ"),
        ("منْ البيت", "مِنْ الْبَيْتِ", "مِنْ الْبَيْتِ"),  # the user wrote the sukun
        ("من احمد", "مِنْ اَحْمَدَ", "مِنْ اَحْمَدَ"),  # a hamza that was not typed
        ("من اخر", "مِنْ اخِرِ", "مِنْ اخِرِ"),  # a madda that was not typed
    ],
)
def test_a_helping_vowel_comes_only_before_hamzat_al_wasl(text, readings, expected):
    assert write(text, readings) == expected


def test_min_takes_kasra_before_a_wasl_that_is_not_the_articles():
    assert write("من ابنه", [choice("مِنْ"), choice("ابْنِهِ")]) == "مِنِ ابْنِهِ"  # from his son


def test_a_name_takes_no_helping_vowel():
    readings = [choice("جُورْجْ", is_name=True), choice("الْخَامِسُ")]
    assert write("جورج الخامس", readings) == "جُورْجْ الْخَامِسُ"


def test_stem_drops_endings_but_no_shadda_and_no_given_mark():
    readings = [choice("حَقُّهُ", 1), choice("كِتَابٌ", 3), choice("كِتَابٌ", 3), choice("هُوَ")]
    assert write("حقه كتاب كتابٌ هو", readings, "stem") == "حَقّهُ كِتَاب كِتَابٌ هُوَ"


@pytest.mark.parametrize(
    ("text", "readings", "expected"),
    [
        ("جاء الولد، ثم ذهب", "جَاءَ الْوَلَدُ ثُمَّ ذَهَبَ", "جَاءَ الْوَلَدْ، ثُمَّ ذَهَبْ"),
        ("قرأ «كتابا».", "قَرَأَ كِتَابًا", "قَرَأَ «كِتَابَا»."),
        ("الحق", "الْحَقُّ", "الْحَقّ"),
        ("القاضي", "الْقَاضِيَ", "الْقَاضِي"),
        ("مدرسة", "مَدْرَسَةً", "مَدْرَسَةْ"),
        ("الولدُ", "الْوَلَدُ", "الْوَلَدُ"),
        ("بـ(5)", "بِ", "بِـ(5)"),
    ],
)
def test_pausal_gives_pause_forms_before_punctuation_and_last(text, readings, expected):
    assert write(text, readings, "pausal") == expected


@pytest.mark.parametrize(
    ("text", "readings", "expected"),
    [
        ("هذه مدرسة.", "هَذِهِ مَدْرَسَةٌ", "هَاذِهِ مَدْرَسَ."),
        ("س\ufefcم ج\u0640\u0640ميل", "سَلَامٌ جَمِيلٌ", "سَلَامٌ جَمِيلْ"),
        ("قال\ufdfb", "قَالَ", "قَالْ جَلَّ جَلَالُهْ "),
        ("إبر\u0670هيم", "إِبْرَهِيمُ", "إِبْرَاهِيمْ"),
    ],
)
def test_speech_spells_what_is_said(text, readings, expected):
    assert write(text, readings, "speech") == expected


@pytest.mark.parametrize("rule", read_rows(RULES), ids=lambda rule: rule["gloss"])
def test_each_respelling_gives_its_example(rule):
    assert respell(rule["example"], rule["where"]) == rule["said"]


@pytest.mark.parametrize(
    "word", ["وَالِدٌ", "كَاتِبٌ", "بَالِغٌ", "لَهُ", "كُلَّهُ", "ظَلَّهُ", "هَذَّبَ", "لَكُنَّ", "كَافَّةً", "وَالٍ"]
)
def test_words_that_only_look_like_a_rule_keep_their_spelling(word):
    assert respell(word, "word") == word


READINGS = [
    Alternative(choice(form, ending), probability, "dictionary", None, 0.0)
    for form, ending, probability in [("كُتُبُ", 2, 0.5), ("كُتُبَ", 2, 0.3), ("كَتَبَ", -1, 0.2)]
]


@pytest.mark.parametrize(("threshold", "expected"), [(0.5, "كُتُبُ"), (0.7, "كُتُب"), (0.9, "كتب")])
def test_an_unsure_ending_goes_before_the_word_does(threshold, expected):
    (token,) = tokenize("كتب")
    marks = confident_marks(token, READINGS[0].choice.marks, READINGS, threshold)
    assert join("كتب", marks or bytes(3)) == expected


@pytest.mark.parametrize(("threshold", "expected"), [(0.6, "كُتُبُ"), (0.7, "كُتُبْ")])
def test_taskeen_puts_a_sukun_on_an_unsure_ending(threshold, expected):
    (token,) = tokenize("كتب")
    assert join("كتب", taskeen(token, READINGS, threshold).marks) == expected
