"""Picks the readings of a sentence's words, by any method and either search."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from ..model.container import DEFAULT_MODEL, ModelFile
from ..morphology.analysis import factors
from ..morphology.candidates import Proposer
from ..morphology.reading import Alternative, Choice
from ..morphology.user_words import UserWords
from ..native import chosen_kernel
from ..text.token import Token
from .columns import Columns, Slot, register_of
from .model import Model
from .passes import PASSES, UNREAD, Picks, Problem, Sentence
from .search import Stats, astar, beam, marginals

METHODS = tuple(PASSES)
DEFAULT_METHOD = "rescored"
SEARCHES = ("astar", "beam")
BEAM_WIDTH = 8
UNSEARCHED = 0.05  # a reading that the search did not weigh keeps this much of its own probability
_DICTIONARY_ONLY = ("lookup", "full-form")


class Decoder:
    def __init__(
        self,
        model: Model,
        method: str,
        search: str = "astar",
        user_words: Sequence[tuple[str, bytes]] = (),
    ) -> None:
        self.model, self.method = model, method
        self.beam_width = BEAM_WIDTH if search == "beam" else None
        self.stats: Stats | None = None  # set it to count the search's work
        self._user_words = user_words

    @cached_property
    def columns(self) -> Columns:
        model, words = self.model, self._user_words
        proposer = model.proposer
        if self.method == "factorized":
            proposer = Proposer(None, model.factorizer, model.guesser)
        preferred = UserWords(words, proposer, model.guesser) if words else None
        return Columns(model, proposer, preferred)

    def best(self, tokens: Sequence[Token]) -> list[Choice | None]:
        """A choice for each token; None for a token that is not a word, or that stays bare."""
        return self.paths(tokens, 1)[0][1]

    def paths(self, tokens: Sequence[Token], n: int) -> list[tuple[float, list[Choice | None]]]:
        """Up to `n` ways to read the sentence, with their log scores, best first."""
        if not tokens:
            return [(0.0, [])]
        sentence = self.sentence(tokens)
        found, _ = self.run(sentence, n)
        return [(score, list(map(_choice, sentence.slots, picks))) for picks, score in found]

    def write_text(self, text: str) -> str | None:
        """A whole text in the `full` style, from a decoder that has a short cut for that."""
        return None

    def alternatives(
        self, tokens: Sequence[Token], with_factors: bool = True
    ) -> list[list[Alternative]]:
        """Each token's readings with their probabilities: the chosen one, then the likeliest.
        Unless `with_factors`, a decoder may save time by leaving the factors out."""
        if not tokens:
            return []
        sentence = self.sentence(tokens)
        ((picks, _),), problem = self.run(sentence, 1)
        posteriors = marginals(problem.lattice, problem.scorer)
        columns: list[list[Alternative]] = []
        for at, (slot, pick) in enumerate(zip(sentence.slots, picks, strict=True)):
            searched = {
                n.reading: p for n, p in zip(problem.lattice[at], posteriors[at], strict=True)
            }
            if pick == UNREAD:
                columns.append([])
            elif problem.own_scores:
                columns.append(self._weigh(slot, pick, searched, problem.own_scores[at]))
            else:
                searched, scores = self._by_priors(sentence, slot, searched)
                columns.append(self._weigh(slot, pick, searched, scores))
        return columns

    def sentence(self, tokens: Sequence[Token]) -> Sentence:
        slots = self.columns.slots(tokens)
        register = register_of(slots)
        return Sentence(self.model, slots, register, self.model.word_models[register])

    def run(self, sentence: Sentence, n: int) -> tuple[list[tuple[Picks, float]], Problem]:
        """Each pass extends the `n` best hypotheses of the one before. A path's score is that
        of the best path, less what it fell behind the best in each pass."""
        hypotheses = [((UNREAD,) * len(sentence.slots), 0.0)]
        for next_pass in PASSES[self.method]:
            extended: dict[Picks, float] = {}
            for picks, behind in reversed(hypotheses):
                problem = next_pass(sentence, picks)
                if self.beam_width:
                    paths = beam(problem.lattice, problem.scorer, self.beam_width, n, self.stats)
                else:
                    paths = astar(problem.lattice, problem.scorer, n, self.stats)
                for score, nodes in paths:
                    chosen = tuple(
                        [c[i].reading for c, i in zip(problem.lattice, nodes, strict=True)]
                    )
                    gap = (
                        behind + max(paths[0].score - score, 0.0) + 1e-9 * (nodes != paths[0].picks)
                    )
                    extended[chosen] = min(gap, extended.get(chosen, math.inf))
            hypotheses = sorted(extended.items(), key=lambda pair: pair[1])[:n]
        # The loops ended on the best hypothesis, so `problem` and `paths` are its own.
        return [(picks, paths[0].score - behind) for picks, behind in hypotheses], problem

    def _by_priors(
        self, sentence: Sentence, slot: Slot, searched: dict[int, float]
    ) -> tuple[dict[int, float], list[float]]:
        """The last pass weighed only some readings against each other. Those share what their
        priors add up to, or half if that is more, since earlier passes preferred them."""
        scores = [slot.column.prior(i, sentence.register) for i in range(len(slot.column.readings))]
        shares = {index: math.exp(scores[index]) for index in slot.allowed}
        total, own = sum(shares.values()), sum(shares[index] for index in searched)
        own = max(own, total - own)
        if self.method not in _DICTIONARY_ONLY:
            searched = {**shares, **{index: own * share for index, share in searched.items()}}
        return searched, scores

    def _weigh(
        self, slot: Slot, pick: int, searched: dict[int, float], scores: Sequence[float]
    ) -> list[Alternative]:
        weights, readings = self.model.weights, slot.column.readings
        listed = searched if self.method in _DICTIONARY_ONLY else slot.allowed
        # Readings that are written alike, once the user's marks are in, are one to the user.
        masses: dict[bytes, float] = {}
        first: dict[bytes, int] = {}
        for index in sorted(listed, key=lambda index: index != pick):
            marks = slot.marks.get(index, readings[index].marks)
            mass = searched.get(index, UNSEARCHED * math.exp(scores[index]))
            masses[marks] = masses.get(marks, 0.0) + mass
            first.setdefault(marks, index)
        masses = {marks: mass**weights.sharpness for marks, mass in masses.items()}
        scale = (1.0 if slot.source else weights.offered) / sum(masses.values())
        chosen, *others = (
            Alternative(
                readings[index].choice._replace(marks=marks),
                min(scale * masses[marks], 1.0),
                slot.source or readings[index].source,
                factors(readings[index].analysis, self.model.morphemes),
                scores[index],
            )
            for marks, index in first.items()
        )
        return [chosen, *sorted(others, key=lambda other: -other.probability)]


def _choice(slot: Slot, pick: int) -> Choice | None:
    if pick == UNREAD:
        return None
    choice = slot.column.readings[pick].choice
    return choice._replace(marks=slot.marks[pick]) if slot.marks else choice


def open_decoder(
    model: Path | None, method: str, search: str, user_words: Sequence[tuple[str, bytes]]
) -> Decoder:
    """The native decoder where it is built, wanted and able; else the reference."""
    opened = Model(ModelFile(model or DEFAULT_MODEL))
    if kernel := chosen_kernel():
        from ..native._engine import UnsupportedError
        from .native_decoder import NativeDecoder

        with suppress(UnsupportedError):
            return NativeDecoder(opened, method, search, user_words, kernel)
    return open_reference(opened, method, search, user_words)


def open_reference(
    model: Model, method: str, search: str, user_words: Sequence[tuple[str, bytes]]
) -> Decoder:
    decoder = Decoder(model, method, search, user_words)
    decoder.columns.slots([])  # a model that lacks a part is refused now, not at its first word
    return decoder
