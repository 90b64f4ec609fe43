"""Tokens, their kinds and offsets, and words typed in odd ways."""

import unicodedata

import pytest

from hybrid_diac.text.marks import split
from hybrid_diac.text.token import Kind
from hybrid_diac.text.tokenizer import tokenize


def spans(text):
    return [(text[token.start : token.end], token.kind) for token in tokenize(text)]


def words(text):
    return [token.skeleton for token in tokenize(text) if token.kind is Kind.WORD]


def test_tokens_carry_offsets_and_kinds():
    assert spans("قال: «نعم» (ok) - هل جاء؟ لا، 😀...") == [
        ("قال", Kind.WORD),
        (":", Kind.COLON),
        ("«", Kind.QUOTE),
        ("نعم", Kind.WORD),
        ("»", Kind.QUOTE),
        ("(", Kind.OPEN),
        ("ok", Kind.FOREIGN),
        (")", Kind.CLOSE),
        ("-", Kind.DASH),
        ("هل", Kind.WORD),
        ("جاء", Kind.WORD),
        ("؟", Kind.QUESTION),
        ("لا", Kind.WORD),
        ("،", Kind.COMMA),
        ("😀", Kind.SYMBOL),
        ("...", Kind.STOP),
    ]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("كت\u0640\u0640اب", "كتاب"),  # tatweel
        ("\ufedb\ufe98\ufe8e\ufe8f", "كتاب"),  # presentation forms
        ("س\ufefcم", "سلام"),
        ("ا\ufef7مر", "الأمر"),
        ("\ufdf2", "الله"),
        (unicodedata.normalize("NFD", "آمن"), "آمن"),
        (unicodedata.normalize("NFD", "إمرؤئأ"), "إمرؤئأ"),
        ("\u06a9ب\u06ccر", "كبير"),  # a Persian keyboard
        ("ف\u06cc", "في"),
        ("وعل\u06cc", "وعلى"),
        ("\u200fكت\u200dا\u00adب\u200e", "كتاب"),
    ],
)
def test_odd_spellings_are_read_as_the_plain_word(typed, plain):
    assert [token[2:] for token in tokenize(typed)] == [(Kind.WORD, plain, b"")]


@pytest.mark.parametrize(
    ("typed", "conventional"),
    [
        ("رد\u064e\u0651", "رد\u0651\u064e"),
        ("كتابا\u064b", "كتاب\u064bا"),
        ("هدى\u064b", "هد\u064bى"),
        ("إلا\u0651\u064e", "إل\u0651\u064eا"),
        ("\ufefb\u064e", "ل\u064eا"),
        ("ب\u0640\u0650", "ب\u0650"),
        ("ه\u0670ذا", "ه\u064eذا"),
        ("سا\u064e\u0654ل", "سأ\u064eل"),
        ("الا\u0650سم", "الا\u0650سم"),
    ],
)
def test_given_marks_go_to_the_letter_that_they_belong_to(typed, conventional):
    assert [(token.skeleton, token.given) for token in tokenize(typed)] == [split(conventional)]


@pytest.mark.parametrize(
    "protected",
    [
        "https://example.org/مصر/تاريخ?q=نيل",
        "www.example.org/مصر",
        "ar.example.org/wiki/مصر",
        "محمد.علي@مثال.مصر",
        "#يوم_جميل",
        "@أحمد",
        '<a title="كتاب > قلم">',
        "<sub alias='كتاب'/>",
        "<!-- كتاب <b> قلم -->",
        "<script>let a = 'كتاب' < 1</script>",
        "{\\fnكوفي}",
    ],
)
def test_addresses_and_tags_hold_no_words(protected):
    assert words(f"انظر {protected} هنا") == ["انظر", "هنا"]


def test_an_address_ends_before_punctuation_and_the_next_cell():
    assert spans("https://example.org/a.")[-1] == (".", Kind.STOP)
    assert words("https://example.org/a,كتاب") == ["كتاب"]


def test_tags_and_spaces_give_no_token():
    assert spans("في&nbsp;<b>البيت</b>") == [("في", Kind.WORD), ("البيت", Kind.WORD)]


def test_angle_brackets_that_are_no_tag_hide_nothing():
    assert words("<<كتاب>> س < ص و ص > ع") == ["كتاب", "س", "ص", "و", "ص", "ع"]


def test_a_prefix_before_a_digit_or_a_quotation_mark_is_a_word():
    assert words('و2010 بـ٣٥ لـ«كتاب» و"قلم"') == ["و", "ب", "ل", "كتاب", "و", "قلم"]


def test_words_are_split_at_a_full_stop_with_no_space():
    assert words("جاء.ثم ذهب") == ["جاء", "ثم", "ذهب"]


@pytest.mark.parametrize(
    ("kind", "numbers"),
    [
        (Kind.NUMBER, "0 1 2 3.5 ٣٫٥ 10:30 1/2/2020 1.500"),
        (Kind.FEW, "3 10 ٧ ۷ 103 1,010"),
        (Kind.TENS, "11 99 ٢٥ 125 1,999 2150"),
        (Kind.HUNDREDS, "100 101 ٣٠٠ 1000 2,000 ١٠٬٠٠٠ 10.000 1،000 1.500.000"),
        (Kind.YEAR, "1300 2024 ١٤٤٥"),
    ],
)
def test_numbers_are_classed_by_what_they_govern(kind, numbers):
    assert spans(numbers) == [(number, kind) for number in numbers.split()]


@pytest.mark.parametrize("length", [33, 255, 257, 513, 1030])
def test_no_part_of_an_overlong_word_is_a_word(length):
    assert words(f"{'ب' * 32} {'ب' * length} ") == ["ب" * 32]


def test_a_number_of_any_length_is_taken():
    assert tokenize("7" * 10_000)[-1].end == 10_000
