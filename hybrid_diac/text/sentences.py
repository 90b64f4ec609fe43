"""Splits text into sentences as it arrives. Where the chunks were cut makes no difference."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .language import is_persian_or_urdu
from .letters import HA, MIM
from .token import Kind, Token
from .tokenizer import Break, Gap, scan
from .wrapping import LOOKBEHIND, is_wrapped

MAX_TOKENS = 200
MAX_GAP = 8192  # characters of white space and markup between two tokens of a sentence

_MIN_TOKENS_BEFORE_CUT = 20
_STOPS = (Kind.STOP, Kind.QUESTION)
_CLOSERS = (*_STOPS, Kind.QUOTE, Kind.CLOSE)
_ERAS = (MIM, HA)  # AD and AH: unlike a title or an initial, they often end a sentence


class Sentence(NamedTuple):
    """A piece of the text. Joined, the pieces are the text; some have no tokens."""

    start: int  # counted in the whole text, as the tokens' offsets are
    text: str
    tokens: list[Token]
    is_cut: bool = False  # it reached `MAX_TOKENS`, and goes on in the next

    def typed(self, token: Token) -> str:
        return self.text[token.start - self.start : token.end - self.start]


def split_sentences(chunks: Iterable[str]) -> Iterator[Sentence]:
    """Yield each sentence as soon as no later chunk can change it."""
    splitter = _Splitter()
    for chunk in chunks:
        yield from splitter.feed(chunk, finished=False)
    yield from splitter.feed("", finished=True)


class _Splitter:
    """Holds the open sentence, and a little of the text before it."""

    def __init__(self) -> None:
        self._text = ""
        self._offset = 0  # of `_text` in the whole text
        self._start = 0  # of the open sentence
        self._scanned = 0
        self._tokens: list[Token] = []
        self._stopped = False  # only closing punctuation may still join the sentence

    def feed(self, chunk: str, finished: bool) -> Iterator[Sentence]:
        spent = max(self._start - LOOKBEHIND - self._offset, 0)
        self._text = self._text[spent:] + chunk
        self._offset += spent
        for found in scan(self._text, self._scanned, self._offset, finished):
            if isinstance(found, list):
                if self._tokens and self._ends_before(found[0]):
                    yield self._take(len(self._tokens), found[0].start)
                self._add(found)
                while len(self._tokens) > MAX_TOKENS:
                    yield self._cut()
                continue
            self._scanned = found.start
            ends = self._ends_at(found, finished)
            if ends is None:
                return
            if ends and found.end > self._start:
                yield self._take(len(self._tokens), found.end)

    def _ends_before(self, token: Token) -> bool:
        gap = token.start - self._tokens[-1].end
        return (gap > 0 or token.kind not in _CLOSERS) if self._stopped else gap > MAX_GAP

    def _add(self, run: list[Token]) -> None:
        # Only words come in runs of more than one.
        if run[0].kind in _STOPS and not self._is_abbreviation_dot(run[0]):
            self._stopped = True
        self._tokens += run

    def _is_abbreviation_dot(self, stop: Token) -> bool:
        if (
            not self._tokens
            or self._text[stop.start - self._offset : stop.end - self._offset] != "."
        ):
            return False
        word = self._tokens[-1]
        return word.end == stop.start and len(word.skeleton) == 1 and word.skeleton not in _ERAS

    def _ends_at(self, gap: Gap, finished: bool) -> bool | None:
        """Whether the open sentence ends at a break; None if it is too early to say."""
        if gap.kind is Break.END:
            blank = gap.start - (self._tokens[-1].end if self._tokens else self._start)
            return finished or blank > (0 if self._stopped else MAX_GAP)
        if gap.kind is Break.BLOCK or self._stopped or not self._tokens:
            return True
        start, end = gap.start - self._offset, gap.end - self._offset
        wrapped = is_wrapped(self._text, start, end, self._tokens[-1], finished)
        return None if wrapped is None else not wrapped

    def _cut(self) -> Sentence:
        """Shorten an endless sentence, at its last comma if it has one."""
        counts = range(MAX_TOKENS, _MIN_TOKENS_BEFORE_CUT, -1)
        count = next((n for n in counts if self._tokens[n - 1].kind is Kind.COMMA), MAX_TOKENS)
        return self._take(count, self._tokens[count].start)

    def _take(self, count: int, end: int) -> Sentence:
        start, tokens = self._start, self._tokens[:count]
        text = self._text[start - self._offset : end - self._offset]
        self._start, self._tokens = end, self._tokens[count:]
        self._stopped = self._stopped and bool(self._tokens)
        if is_persian_or_urdu(text, start, tokens):
            tokens = [Token(t.start, t.end, Kind.FOREIGN) if t.skeleton else t for t in tokens]
        return Sentence(start, text, tokens, is_cut=bool(self._tokens))
