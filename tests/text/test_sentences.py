"""Where sentences end, in a whole text and in one that arrives in chunks."""

import itertools
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.text.sentences import MAX_TOKENS, split_sentences
from hybrid_diac.text.token import Kind

# "The minister said yesterday that the government will open new schools..."
LONG = (
    "قال وزير التعليم أمس إن الحكومة ستفتح مدارس جديدة للأطفال داخل القرى البعيدة قبل نهاية "
    "العام الدراسي المقبل وإنها خصصت أموالا كافية لتدريب المعلمين وشراء الكتب والأجهزة الحديثة."
)
HEADLINES = ["الحكومة تقر الموازنة الجديدة", "الرئيس يزور فرنسا الشهر المقبل", "ارتفاع أسعار النفط"]


def texts(text):
    return [sentence.text.strip() for sentence in split_sentences([text]) if sentence.tokens]


def test_a_sentence_ends_at_a_stop_with_its_closing_marks():
    assert texts("قال: «جاء!» ثم ذهب.هل عاد؟! نعم") == ["قال: «جاء!»", "ثم ذهب.", "هل عاد؟!", "نعم"]


def test_the_dot_of_a_title_or_a_decimal_ends_nothing():
    assert texts("قال د. سمير إنها 3.5 أمتار.") == ["قال د. سمير إنها 3.5 أمتار."]


def test_only_tags_of_blocks_end_a_sentence():
    assert texts("<h1>خبر</h1><p>في <b>البيت</b></p>") == ["خبر</h1>", "في <b>البيت</b></p>"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("width", [30, 40, 60, 72, 80, 100])
def test_a_hard_wrapped_sentence_is_one_sentence(width, line_end):
    wrapped = line_end.join(textwrap.wrap(LONG, width))
    assert texts(wrapped) == [wrapped]


def test_a_short_line_goes_on_after_a_preposition():
    assert texts("ذهب الولد إلى\nالمدرسة") == ["ذهب الولد إلى\nالمدرسة"]


@pytest.mark.parametrize(
    "lines",
    [
        HEADLINES,
        [HEADLINES[0], LONG],
        [HEADLINES[0], "وافق المجلس على الموازنة."],
        [f"- {headline}" for headline in [*HEADLINES[:2], "ارتفعت أسعار النفط."]],
        [LONG.rstrip("."), LONG.rstrip("."), LONG],
        [LONG, " ".join(HEADLINES), "وافق المجلس على الموازنة."],
    ],
)
def test_headlines_items_and_whole_lines_do_not_run_on(lines):
    assert texts("\n".join(lines)) == lines


def test_an_endless_sentence_is_cut_at_a_comma_or_at_the_limit():
    sentences = list(split_sentences(["كلمة " * 149 + "، " + "كلمة " * 250]))
    assert [(len(each.tokens), each.is_cut) for each in sentences] == [
        (150, True),
        (MAX_TOKENS, True),
        (50, False),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "این کتاب را از دوستم گرفتم.",  # Persian
        "من در تهران هستم.",
        "او به مدرسه می\u200cرود.",
        "یہ کتاب بہت اچھی ہے۔",  # Urdu
    ],
)
def test_persian_and_urdu_sentences_have_no_words(text):
    foreign, arabic = split_sentences([text + " هذا كتاب"])
    assert Kind.WORD not in {token.kind for token in foreign.tokens}
    assert [token.skeleton for token in arabic.tokens] == ["هذا", "كتاب"]


@pytest.mark.parametrize(
    ("text", "count"),
    [("أعلنت شركة گوگل عن هاتف", 4), ("ذهب عل\u06cc إل\u06cc الم\u06a9تبة", 4), ("زار گوگل", 1)],
)
def test_a_loanword_or_a_persian_keyboard_leaves_a_sentence_arabic(text, count):
    (sentence,) = split_sentences([text])
    assert sum(token.kind is Kind.WORD for token in sentence.tokens) == count


def test_a_sentence_comes_out_as_soon_as_a_space_follows_its_stop():
    chunks = iter(["جاء الو", "لد.", " ", "ثم"])
    assert next(split_sentences(chunks)).text == "جاء الولد. "
    assert list(chunks) == ["ثم"]


@pytest.mark.parametrize("unit", ["كلمة ", "ب", " ", "<b>", "<a ", "كلمة،", "7", "\u064e", "."])
def test_endless_input_is_held_back_only_so_far(unit):
    chunks = itertools.repeat(unit * (500 // len(unit)), 250)
    sentences = split_sentences(chunks)
    assert next(sentences).text and next(chunks)


PIECES = [
    *LONG.split()[:6],
    *'   \n\n\r\t.؟،«»()<>"=#@-_&;7بa\u064e\u0640\u200f',
    *[
        "<b>",
        "</p>",
        '<a b="',
        "<!--",
        "-->",
        "http://a.b/",
        "a.org",
        "&amp;",
        "در",
        "پ",
        "{\\",
        "}",
    ],
    *(line + "\n" for line in textwrap.wrap(LONG, 40)),
    "كلمة " * 90,
    "ب" * 2500,
    " " * 5000,
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), st.data())
def test_where_chunks_are_cut_changes_no_sentence(text, data):
    cuts = sorted(data.draw(st.lists(st.integers(0, len(text)), max_size=40)))
    chunks = [text[start:end] for start, end in itertools.pairwise([0, *cuts, len(text)])]
    whole, streamed = list(split_sentences([text])), list(split_sentences(chunks))
    assert "".join(sentence.text for sentence in streamed) == text
    assert [(each.tokens, each.is_cut) for each in streamed if each.tokens] == [
        (each.tokens, each.is_cut) for each in whole if each.tokens
    ]
