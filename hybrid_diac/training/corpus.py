"""Streams vocalized text into arrays of token ids, in the one marking convention."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..scoring.katz import BOUNDARY
from ..text.convention import conventional, helping_vowel, is_well_formed
from ..text.letters import ALIF, ALIF_HAMZA, ALIF_MAQSURA, LAM, TA, YA
from ..text.marks import FATHA, KASRA, SUKUN, VOWEL
from ..text.token import Kind
from ..text.tokenizer import tokenize

Ids = NDArray[np.int32]
FIRST_WORD = len(Kind)  # the ids below this one are the boundary and the context classes
_ARTICLE = ALIF + LAM
_BLOCK_LINES = 25  # text is held back in runs of lines, as neighbouring lines share words


class Spelling(NamedTuple):
    skeleton: str
    marks: bytes
    complete: bool  # if not, the word is context, never a counted reading


@dataclass(frozen=True)
class Text:
    """One source. Sentences are separated by `BOUNDARY`, which also opens and closes it."""

    name: str
    genre: int  # an index into GENRES
    weight: float
    tokens: Ids
    held_back: Ids  # for tuning; counted nowhere


class Corpus:
    """Texts over one shared list of spellings."""

    def __init__(self) -> None:
        self.spellings = [Spelling("", b"", False)] * FIRST_WORD
        self.texts: list[Text] = []
        self._ids: dict[tuple[str, bytes], int] = {}
        self._chunks = _ChunkCache(self)

    def add(
        self, name: str, lines: Iterable[str], genre: int, weight: float = 1, hold_back: float = 0
    ) -> Text:
        """Read a source, keeping the share `hold_back` of its lines apart."""
        streams = array("i", [BOUNDARY]), array("i", [BOUNDARY])
        period = round(1 / hold_back) if hold_back else 0
        for number, line in enumerate(lines):
            stream = streams[bool(period) and number // _BLOCK_LINES % period == period // 2]
            stream.extend(chain.from_iterable(map(self._chunks.__getitem__, line.split())))
            stream.append(BOUNDARY)
        tokens, held_back = (_single_boundaries(np.array(s, dtype=np.int32)) for s in streams)
        self.texts.append(Text(name, genre, weight, tokens, held_back))
        return self.texts[-1]

    def spelling_id(self, skeleton: str, given: bytes) -> int:
        marks = bytes(len(skeleton))
        if any(given):
            if skeleton.endswith(ALIF_MAQSURA) and _sounds_as_ya(given):
                skeleton = skeleton[:-1] + YA
            if (
                skeleton.startswith(ALIF)
                and given[0] == FATHA
                and not skeleton.startswith(_ARTICLE)
            ):
                skeleton = ALIF_HAMZA + skeleton[1:]  # only the article's wasl alif has a fatha
            marks = conventional(skeleton, given)
        if (skeleton, marks) not in self._ids:
            self._ids[skeleton, marks] = len(self.spellings)
            self.spellings.append(Spelling(skeleton, marks, is_well_formed(skeleton, marks)))
        return self._ids[skeleton, marks]

    def counts(self, genres: int) -> NDArray[np.int64]:
        """How often each spelling occurs in each genre."""
        counts = np.zeros((len(self.spellings), genres), dtype=np.int64)
        for text in self.texts:
            counts[:, text.genre] += np.bincount(text.tokens, minlength=len(self.spellings))
        return counts

    def drop_helping_vowels(self) -> None:
        """Call once, when all is read. Before hamzat al-wasl, a final vowel that the word
        has less often elsewhere than it has a sukun is taken to be a helping vowel."""
        self._chunks.clear()
        opens_with_wasl = np.array([s.skeleton.startswith(ALIF) for s in self.spellings])
        streams = [stream for text in self.texts for stream in (text.tokens, text.held_back)]
        before_wasl = np.zeros(len(self.spellings), dtype=np.int64)
        elsewhere = np.zeros_like(before_wasl)
        for stream in streams:
            helped = opens_with_wasl[stream[1:]]
            before_wasl += np.bincount(stream[:-1][helped], minlength=len(before_wasl))
            elsewhere += np.bincount(stream[:-1][~helped], minlength=len(before_wasl))
        stored = np.arange(len(self.spellings), dtype=np.int32)
        for index in np.flatnonzero(before_wasl[FIRST_WORD:]) + FIRST_WORD:
            skeleton, marks, complete = self.spellings[index]
            if not complete or len(marks) < 2 or marks[-1] != helping_vowel(skeleton, marks):
                continue
            resting = marks[:-1] + bytes([SUKUN])
            known = self._ids.get((skeleton, resting), len(elsewhere))
            with_sukun = elsewhere[known] if known < len(elsewhere) else 0
            if with_sukun > elsewhere[index] or (
                not elsewhere[index] and _usually_rests(skeleton, marks)
            ):
                stored[index] = self.spelling_id(skeleton, resting)
        for stream in streams:
            helped = np.flatnonzero(np.append(opens_with_wasl[stream[1:]], False))
            stream[helped] = stored[stream[helped]]


class _ChunkCache(dict[str, tuple[int, ...]]):
    """The token ids of each run of non-blank characters, so that each is tokenized once."""

    def __init__(self, corpus: Corpus) -> None:
        super().__init__()
        self._corpus = corpus

    def __missing__(self, chunk: str) -> tuple[int, ...]:
        ids: list[int] = []
        for token in tokenize(chunk):
            if token.kind == Kind.WORD:
                ids.append(self._corpus.spelling_id(token.skeleton, token.given))
            else:
                ids.append(int(token.kind))
                if token.kind in (Kind.STOP, Kind.QUESTION):
                    ids.append(BOUNDARY)
        self[chunk] = tuple(ids)
        return self[chunk]


def keep_sentences(tokens: Ids, kept: NDArray[np.bool_]) -> Ids:
    """`kept` has a flag for each boundary, which decides for the sentence that it opens."""
    return np.append(tokens[kept[np.cumsum(tokens == BOUNDARY) - 1]], BOUNDARY).astype(np.int32)


def sample_sentences(tokens: Ids, size: float) -> Ids:
    """About `size` tokens. A larger sample holds every smaller one."""
    draws = np.random.default_rng(0).random(np.count_nonzero(tokens == BOUNDARY))
    return keep_sentences(tokens, draws < size / len(tokens))


def _single_boundaries(tokens: Ids) -> Ids:
    repeated = np.append(False, (tokens[1:] == BOUNDARY) & (tokens[:-1] == BOUNDARY))
    return np.ascontiguousarray(tokens[~repeated])


def _sounds_as_ya(marks: bytes) -> bool:
    """Egyptian printers leave the dots off a final ya, as in فِى (in)."""
    return len(marks) > 1 and marks[-2] & VOWEL == KASRA


def _usually_rests(skeleton: str, marks: bytes) -> bool:
    """The verb's feminine -at and the plural pronouns end in a sukun."""
    return marks[-1] != KASRA or (skeleton.endswith(TA) and marks[-2] & VOWEL == FATHA)
