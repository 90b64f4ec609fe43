"""One sentence under review: it is decoded around the words that the reviewer has settled.

Those words' marks constrain the decoder, but they are not written into the text. So a choice can
be taken back, and a style can drop its ending, which it never does to a mark in the text.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..decoding.decoder import Decoder
from ..morphology.constraints import fits
from ..morphology.reading import Alternative, Choice
from ..speech.linking import link
from ..speech.styles import write_in_style
from ..text.marks import CODES
from ..text.sentences import Sentence
from ..text.spelling import is_quranic
from ..text.token import Kind, Token
from ..text.tokenizer import tokenize
from ..text.writing import write_word

_WITHOUT_MARKS = str.maketrans(dict.fromkeys(CODES))


class Shown(NamedTuple):
    """A reading as the reviewer sees it."""

    form: str
    marks: bytes  # with any helping vowel, which those of `reading` lack
    reading: Alternative


def word_tokens(sentence: Sentence) -> list[Token]:
    return [token for token in sentence.tokens if token.kind is Kind.WORD]


def is_editable(sentence: Sentence, token: Token) -> bool:
    """A word in the Quran's spelling always stays as it was typed."""
    return not is_quranic(sentence.typed(token), token.given, sentence.text)


class Review:
    """`settled` maps the number of a word, counted in the sentence from 0, to its marks."""

    def __init__(self, text: str, is_cut: bool, settled: Mapping[int, bytes]) -> None:
        self._typed = Sentence(0, text, tokenize(text), is_cut)
        self._places = [at for at, t in enumerate(self._typed.tokens) if t.kind is Kind.WORD]
        self._settled: dict[int, bytes] = {}
        for number, marks in settled.items():
            token = self._typed.tokens[self._place(number)]
            if len(marks) != len(token.skeleton):
                raise ValueError(f"word {number} needs one mark for each of its letters")
            if is_editable(self._typed, token):
                self._settled[self._place(number)] = marks

    def skeleton(self, number: int) -> str:
        return self._typed.tokens[self._place(number)].skeleton

    def read(self, decoder: Decoder) -> list[Shown]:
        """The reading of each word."""
        sentence, tokens, columns = _decode(decoder, self._typed, self._settled, with_factors=False)
        choices = [column[0].choice if column else None for column in columns]
        return [_show(sentence, tokens, choices, at, columns[at][0]) for at in self._places]

    def offers(self, decoder: Decoder, number: int) -> list[Shown]:
        """Every reading of one word, weighed as if it alone were not settled."""
        at = self._place(number)
        others = {place: marks for place, marks in self._settled.items() if place != at}
        sentence, tokens, columns = _decode(decoder, self._typed, others, with_factors=True)
        choices = [column[0].choice if column else None for column in columns]
        distinct: dict[str, Shown] = {}
        for reading in columns[at]:
            shown = _show(sentence, tokens, choices, at, reading)
            distinct.setdefault(shown.form, shown)
        return list(distinct.values())

    def choice(self, decoder: Decoder, number: int) -> Choice:
        """How a word is read, less any helping vowel that it takes in this sentence."""
        offers = self.offers(decoder, number)
        shown = self.read(decoder)[number]
        return next((offer for offer in offers if offer.marks == shown.marks), shown).reading.choice

    def write(self, endings: Sequence[int], style: str) -> str:
        """With every word settled, and each one's ending known, nothing is decoded again."""
        if not endings:  # it has no word, or only Persian or Urdu ones
            signs = [token for token in self._typed.tokens if token.kind is not Kind.WORD]
            unread = self._typed._replace(tokens=signs)
            return write_in_style(unread, [None] * len(signs), [None] * len(signs), style)
        if len(endings) != len(self._places):
            raise ValueError("each word needs an ending")
        sentence = _yielding_to(self._typed, self._settled)
        choices: list[Choice | None] = [None] * len(sentence.tokens)
        for at, ending in zip(self._places, endings, strict=True):
            token = sentence.tokens[at]
            marks = self._settled.get(at, token.given or bytes(len(token.skeleton)))
            if not -1 <= ending < len(marks):
                raise ValueError("an ending must be on one of its word's letters, or be -1")
            choices[at] = Choice(marks, ending, False)
        return write_in_style(sentence, choices, [c and c.marks for c in choices], style)

    def _place(self, number: int) -> int:
        if not 0 <= number < len(self._places):
            raise ValueError(f"the sentence has no word {number}")
        return self._places[number]


def _decode(
    decoder: Decoder, typed: Sentence, settled: Mapping[int, bytes], with_factors: bool
) -> tuple[Sentence, list[Token], list[list[Alternative]]]:
    """The sentence to write into, the tokens that were decoded, and each one's readings."""
    sentence = _yielding_to(typed, settled)
    tokens = [t._replace(given=settled.get(at, t.given)) for at, t in enumerate(sentence.tokens)]
    columns = decoder.alternatives(tokens, with_factors)
    for at, token in enumerate(tokens):
        if token.kind is Kind.WORD and not columns[at]:  # the method leaves it as it is
            as_typed = Choice(token.given or bytes(len(token.skeleton)), -1, False)
            columns[at] = [Alternative(as_typed, 0.0, "given", None, 0.0)]
        if at in settled:  # a letter that the reviewer left bare is not filled in
            reading = columns[at][0]
            choice = reading.choice._replace(marks=settled[at])
            columns[at] = [reading._replace(choice=choice, probability=1.0)]
    return sentence, tokens, columns


def _show(
    sentence: Sentence,
    tokens: Sequence[Token],
    choices: Sequence[Choice | None],
    at: int,
    reading: Alternative,
) -> Shown:
    marks = link(reading.choice, at, tokens, choices)
    return Shown(write_word(sentence, sentence.tokens[at], marks), marks, reading)


def _yielding_to(sentence: Sentence, settled: Mapping[int, bytes]) -> Sentence:
    """The sentence, less the typed marks of each word where the reviewer overruled one."""
    text = sentence.text
    for at in sorted(settled, reverse=True):
        token = sentence.tokens[at]
        if not fits(settled[at], token.given):
            bare = sentence.typed(token).translate(_WITHOUT_MARKS)
            text = text[: token.start] + bare + text[token.end :]
    if text == sentence.text:
        return sentence
    tokens = tokenize(text)
    if [token.skeleton for token in tokens] != [token.skeleton for token in sentence.tokens]:
        return sentence  # without its marks, the word would be read as part of an address
    return sentence._replace(text=text, tokens=tokens)
