"""Turns a sentence's tokens into the lattice's columns."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..dictionary.full_forms import UNKNOWN_WORD
from ..morphology.candidates import Candidate, Proposer
from ..morphology.constraints import obey
from ..morphology.user_words import UserWords
from ..scoring.context import Encoded
from ..scoring.tokens import morpheme_tokens
from ..text.letters import ALIF
from ..text.token import Kind, Token
from .model import CLASSICAL, MODERN, Model

CACHED_WORDS = 1 << 12
CLASSICAL_BACK_OFF = 0.1  # the share of the usual prior in that of a classical sentence
MOST_EVIDENCE = 3.0  # what one word can say, in log odds, of its sentence's register
_SMOOTHING = 2e-6


class Column:
    """A token's readings. What the scorers need of them is worked out when first asked for."""

    def __init__(
        self, model: Model, kind: int, skeleton: str = "", readings: Sequence[Candidate] = ()
    ) -> None:
        self.model, self.kind, self.skeleton, self.readings = model, kind, skeleton, readings
        self.own = len(readings)  # those after these are there only for the user's marks or words

    @cached_property
    def analyzable(self) -> bool:
        """Whether layer 1 can read it."""
        return not self.readings or any(c.form.token != UNKNOWN_WORD for c in self.readings)

    @cached_property
    def classical_odds(self) -> float:
        counts = [sum(genre) for genre in zip(*[c.form.counts for c in self.readings], strict=True)]
        if not counts:
            return 0.0
        classical, modern, news = self.model.dictionary.shares(counts)
        odds = math.log((classical + _SMOOTHING) / ((modern + news) / 2 + _SMOOTHING))
        return max(-MOST_EVIDENCE, min(odds, MOST_EVIDENCE))

    def prior(self, index: int, register: int) -> float:
        candidate = self.readings[index]
        if register == MODERN:
            return candidate.log_prior
        counted = self.model.dictionary.shares(candidate.form.counts)[0] * candidate.analysis.slip
        return math.log(counted + CLASSICAL_BACK_OFF * math.exp(candidate.log_prior))

    @cached_property
    def encoded(self) -> Encoded:
        scorer = self.model.context_scorer
        if not self.readings:
            return scorer.encode_class(self.kind)
        return scorer.encode(self.skeleton, self.readings, self.own)

    def morphemes(self, index: int) -> tuple[int, ...]:
        return morpheme_tokens(self.readings[index].analysis)

    def with_readings(self, extra: Sequence[Candidate]) -> "Column":
        known = {candidate.marks for candidate in self.readings}
        added = [candidate for candidate in extra if candidate.marks not in known]
        if not added:
            return self
        column = Column(self.model, self.kind, self.skeleton, [*self.readings, *added])
        column.own = self.own
        return column


class Slot(NamedTuple):
    """A column, at its place in a sentence."""

    column: Column
    allowed: Sequence[int]  # the readings that the user's marks and words leave
    marks: dict[int, bytes]  # what to write for a reading, where it is not the reading's own
    source: str  # "given" or "lexicon", if the user settled the word


def register_of(slots: Sequence[Slot]) -> int:
    return CLASSICAL if sum([slot.column.classical_odds for slot in slots]) > 0 else MODERN


class Columns:
    def __init__(self, model: Model, proposer: Proposer, user_words: UserWords | None) -> None:
        self._model, self._proposer, self._user_words = model, proposer, user_words
        self._classes = [Slot(Column(model, kind), (), {}, "") for kind in Kind]
        self._word = lru_cache(CACHED_WORDS)(self._new_word)

    def slots(self, sentence: Sequence[Token]) -> list[Slot]:
        slots = []
        for at, (_, _, kind, skeleton, given) in enumerate(sentence):
            slot = self._classes[kind] if kind else self._word(skeleton)
            if any(given):
                before_wasl = at + 1 < len(sentence) and sentence[at + 1].skeleton[:1] == ALIF
                slot = self._constrained(slot, given, before_wasl)
            slots.append(slot)
        return slots

    def _new_word(self, skeleton: str) -> Slot:
        column = Column(self._model, Kind.WORD, skeleton, self._proposer.candidates(skeleton))
        if self._user_words and (preferred := self._user_words.readings(skeleton)):
            column = column.with_readings(preferred)
            return Slot(column, _places(column, {c.marks for c in preferred}), {}, "lexicon")
        return Slot(column, range(column.own), {}, "")

    def _constrained(self, slot: Slot, given: bytes, before_wasl: bool) -> Slot:
        column, skeleton = slot.column, slot.column.skeleton
        allowed = [column.readings[index] for index in slot.allowed]
        fit = obey(skeleton, given, allowed, before_wasl)
        source = slot.source
        if fit.conflicts:  # the user knows better than the pruning, and than the lexicon
            wider = self._proposer.all_readings(skeleton)
            other = obey(skeleton, given, wider, before_wasl)
            if other.conflicts < fit.conflicts:
                fit, source = other, ""
                column = column.with_readings([c for c in wider if c.marks in fit.written])
        places = _places(column, set(fit.written))
        marks = {index: fit.written[column.readings[index].marks] for index in places}
        return Slot(column, places, marks, "given" if fit.settled else source)


def _places(column: Column, marks: set[bytes]) -> list[int]:
    return [index for index, candidate in enumerate(column.readings) if candidate.marks in marks]
