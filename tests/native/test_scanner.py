"""The short cut through tokenizing and writing changes nothing, and declines what is odd."""

import random

import pytest

from hybrid_diac.speech.linking import linked_marks
from hybrid_diac.text.letters import LETTERS, TATWEEL
from hybrid_diac.text.marks import SIGNS
from hybrid_diac.text.sentences import MAX_GAP, MAX_TOKENS, split_sentences
from hybrid_diac.text.writing import write_sentence

WORDS = ["من", "الكتاب", "كتب", "لا", "علم", "عليكم", "السلام", "د", "م", "في", "هدى", "إلا", "در"]
PIECES = [
    *WORDS * 4,
    *[" "] * 50,
    *SIGNS,
    *".....،،؟!…:؛,;-—\"'«»()[]}",
    *("\n", "\r\n", "\r", "\t", "\u2028", "\u2029", "\xa0", "\x1c", "\u200f", "\u034f", TATWEEL),
    *("1", "2020", "٣", "1,000", "%", "a", "www.", "x.com", "@", "#", "_", "&amp;", "/", "+"),
    *("\ud800", "\U0001f600", "\0", "\ufe0f", "\ufdfa", "\u06dd", LETTERS),
]
ODD = ["<b>", "{", "\ufefb", "\u06cc", "\u0670", "\u0671", "\u06d4", "\u0654"]


@pytest.fixture(scope="module")
def decoder(native):
    return native()


def by_the_text_layers(decoder, text):
    return "".join(
        write_sentence(each, linked_marks(each.tokens, decoder.best(each.tokens)))
        for each in split_sentences([text])
    )


def test_generated_sentences_take_the_short_cut(decoder, generated):
    found = [(text, decoder.write_text(text)) for text in generated]
    taken = [(text, written) for text, written in found if written is not None]
    assert len(taken) > 0.9 * len(found)
    for text, written in taken:
        assert written == by_the_text_layers(decoder, text)


def test_fuzzed_text_is_written_as_by_the_text_layers(decoder, rounds):
    rng, taken = random.Random(0), 0
    for _ in range(3000 * rounds):
        text = "".join(rng.choices(PIECES + ODD * (rng.random() < 0.2), k=rng.randrange(24)))
        if (written := decoder.write_text(text)) is not None:
            assert written == by_the_text_layers(decoder, text), ascii(text)
            taken += 1
    assert taken > 1500 * rounds


def test_any_character_beside_a_word_is_written_as_by_the_text_layers(native):
    decoder = native("lookup")
    for character in map(chr, [*range(0x100), *range(0x5F0, 0x700), *range(0x2000, 0x2070)]):
        text = f"من{character}الكتاب {character}{character} عليكم {character} السلام"
        assert decoder.write_text(text) in (None, by_the_text_layers(decoder, text)), ascii(text)


def test_a_wrapped_line_goes_on_and_a_headline_does_not(decoder):
    assert "مِنَ\n" in decoder.write_text("خرج الولد من\nالبيت")  # the boy left / the house
    assert "كُمْ\n" in decoder.write_text("السلام عليكم\nالبيت")  # peace be upon you / the house


def test_a_text_of_many_sentences_is_written_whole(decoder):
    assert decoder.write_text("ذهب الولد. " * 600) == decoder.write_text("ذهب الولد. ") * 600


@pytest.mark.parametrize(
    "text",
    ["كتب " * (MAX_TOKENS + 1), "من" + " " * (MAX_GAP + 1) + "البيت", "ب" * 999, *ODD],
    ids=lambda text: ascii(text[:5]),
)
def test_odd_text_is_left_to_the_text_layers(decoder, text):
    assert decoder.write_text(text) is None
