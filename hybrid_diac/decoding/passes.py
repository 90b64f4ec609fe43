"""The methods. Each is a few passes of one search, over lattices that the pass before narrows."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ..dictionary.full_forms import UNKNOWN_WORD
from ..model.deferred import np
from ..morphology.morphemes import FIRST_CASE
from ..scoring.context import UNKNOWN_CLASS, Floats
from ..scoring.counted_nouns import ASKED_CLASS, GOVERNMENT
from .columns import Column, Slot
from .model import Model
from .scorers import BREAK, Agreement, LanguageModel, Node, ScoredNode, Trigrams
from .search import Scorer

Picks = tuple[int, ...]  # for each token, the reading chosen so far, or UNREAD
UNREAD = -1

# The trigrams hardly ever lift a reading that starts further than this below the best.
WIDEST_GAP, MOST_NODES = 4.5, 6
LEAST_RESCORED = math.log(0.002)
# Agreement counts this many times after a case that the user gave. The scorer reads bare words, so
# it still leans to the case that it would have guessed.
GIVEN_AGREEMENT = 3.0


class Sentence(NamedTuple):
    model: Model
    slots: Sequence[Slot]
    register: int
    words: LanguageModel  # the register's


class Problem(NamedTuple):
    """A lattice with a column for each token, whose nodes each name a `reading`."""

    lattice: Sequence[Sequence[Any]]
    scorer: Scorer[Any, Any]
    own_scores: Sequence[Sequence[float]] = ()  # of every reading, if not simply its prior


Pass = Callable[[Sentence, Picks], Problem]


def _likely(sentence: Sentence, column: Column, readings: Sequence[int]) -> list[tuple[int, float]]:
    priors = [(index, column.prior(index, sentence.register)) for index in readings]
    priors.sort(key=lambda pair: -pair[1])
    return [pair for pair in priors[:MOST_NODES] if pair[1] >= priors[0][1] - WIDEST_GAP]


def _nodes(
    sentence: Sentence,
    scorer: Trigrams,
    column: Column,
    readings: Sequence[int],
    by_morpheme: bool = False,
) -> list[Node]:
    if not column.readings:
        return [scorer.node(UNREAD, 0.0, (column.kind,), column.kind)]
    return [
        scorer.node(
            index,
            prior,
            column.morphemes(index) if by_morpheme else (column.readings[index].form.token,),
            sentence.model.tags.token(column.readings[index].analysis),
        )
        for index, prior in _likely(sentence, column, readings)
    ] or [BREAK]


def _in_dictionary(slot: Slot) -> Sequence[int]:
    """The user's marks and words count as if the dictionary had them."""
    if slot.marks or slot.source:
        return slot.allowed
    return [i for i in slot.allowed if slot.column.readings[i].form.token != UNKNOWN_WORD]


def commonest(sentence: Sentence, picks: Picks) -> Problem:
    """The dictionary's commonest reading, whatever the context."""
    scorer = Trigrams(sentence.words, 0.0, sentence.words, 0.0)
    lattice = [
        [Node(i, slot.column.readings[i].log_prior, (UNKNOWN_WORD,), 0) for i in readings]
        or [BREAK]
        for slot in sentence.slots
        for readings in [_in_dictionary(slot)]
    ]
    return Problem(lattice, scorer)


def full_forms(sentence: Sentence, picks: Picks) -> Problem:
    """Layer 1 alone: the dictionary's readings under the word trigrams."""
    scorer = Trigrams(sentence.words, sentence.model.weights.words, sentence.words, 0.0)
    lattice = [_nodes(sentence, scorer, s.column, _in_dictionary(s)) for s in sentence.slots]
    return Problem(lattice, scorer)


def segments(slots: Sequence[Slot]) -> Iterator[tuple[bool, list[Slot]]]:
    """The runs of words that the dictionary holds (analyzable), and of those that it lacks."""
    for analyzable, run in groupby(slots, key=lambda slot: slot.column.analyzable):
        yield analyzable, list(run)


def layer_one(sentence: Sentence, picks: Picks) -> Problem:
    """The analyzable segments, each by itself, under the word trigrams."""
    model = sentence.model
    scorer = Trigrams(sentence.words, model.weights.words, model.tag_model, model.weights.tags)
    lattice = [
        _nodes(sentence, scorer, slot.column, slot.allowed) if analyzable else [BREAK]
        for analyzable, run in segments(sentence.slots)
        for slot in run
    ]
    return Problem(lattice, scorer)


def layer_two(sentence: Sentence, picks: Picks) -> Problem:
    """The words still unread, under the morpheme trigrams. Their read neighbours are context."""
    model, slots = sentence.model, sentence.slots
    weights = model.weights
    scorer = Trigrams(model.morpheme_model, weights.morphemes, model.tag_model, weights.tags)
    unread = [pick == UNREAD and bool(s.allowed) for pick, s in zip(picks, slots, strict=True)]
    lattice = []
    for at, (slot, pick) in enumerate(zip(slots, picks, strict=True)):
        if any(unread[max(at - 2, 0) : at + 3]):  # within a trigram's reach
            readings = slot.allowed if unread[at] else [pick]
            lattice.append(_nodes(sentence, scorer, slot.column, readings, by_morpheme=True))
        else:
            lattice.append([BREAK._replace(reading=pick)])
    return Problem(lattice, scorer)


def _endings(sentence: Sentence, picks: Picks, word_weight: float) -> Problem:
    model = sentence.model
    scorer = Trigrams(sentence.words, word_weight, model.tag_model, model.weights.ending_tags)
    lattice = []
    for (column, allowed, _, _), pick in zip(sentence.slots, picks, strict=True):
        same_core = [i for i in allowed if column.readings[i].core == column.readings[pick].core]
        lattice.append(_nodes(sentence, scorer, column, same_core))
    return Problem(lattice, scorer)


def endings(sentence: Sentence, picks: Picks) -> Problem:
    """The second pass: each word keeps its core, and the tag trigrams choose its ending."""
    return _endings(sentence, picks, sentence.model.weights.ending_words)


def endings_by_tags_alone(sentence: Sentence, picks: Picks) -> Problem:
    return _endings(sentence, picks, 0.0)


def _after(before: Slot, table: Floats, column: Column) -> Floats:
    """A word's scores, with what a number or the user's marks just before it have to say."""
    kind, classes = before.column.kind, column.encoded.classes
    if kind and ASKED_CLASS[kind] in classes:
        return table + np.array(GOVERNMENT[kind], dtype=np.float32)[classes]
    given = {before.column.encoded.classes[i] for i in before.marks}
    if len(given) == 1 and min(given) >= FIRST_CASE:
        alone: Floats = table[UNKNOWN_CLASS]
        return np.asarray(alone + GIVEN_AGREEMENT * (table - alone))
    return table


def rescore(sentence: Sentence, picks: Picks) -> Problem:
    """Both layers' readings under the context scorer, its agreement, and the word trigrams."""
    slots, words = sentence.slots, sentence.words
    scores = sentence.model.context_scorer.score([slot.column.encoded for slot in slots])
    own_scores: list[list[float]] = []
    lattice, before = [], [0]
    for at, ((column, allowed, _, _), table) in enumerate(zip(slots, scores, strict=True)):
        if not allowed:
            nodes = [ScoredNode(UNREAD, _NO_SCORES, 0, column.kind, words.unigram(column.kind))]
            own_scores.append([])
        else:
            if at:
                table = _after(slots[at - 1], table, column)
            table = table - table.max(axis=1, keepdims=True)
            table -= np.log(np.exp(table).sum(axis=1, keepdims=True))
            reachable = table[before].max(axis=0).tolist()
            # Marks on the next word may call for any of this one's readings.
            steered = at + 1 < len(slots) and bool(slots[at + 1].marks)
            least = max([reachable[i] for i in allowed]) + LEAST_RESCORED * (1 + steered)
            nodes = [
                _scored(words, column, i, table[:, i].tolist())
                for i in allowed
                if reachable[i] >= least
            ]
            own_scores.append(table[UNKNOWN_CLASS].tolist())
        before = [node.agreement for node in nodes]
        lattice.append(nodes)
    return Problem(lattice, Agreement(words, sentence.model.weights.rescored_words), own_scores)


_NO_SCORES = (0.0,) * UNKNOWN_CLASS


def _scored(words: LanguageModel, column: Column, index: int, scores: list[float]) -> ScoredNode:
    candidate = column.readings[index]
    token = candidate.form.token
    return ScoredNode(index, scores, candidate.analysis.agreement, token, words.unigram(token))


PASSES: dict[str, tuple[Pass, ...]] = {
    "lookup": (commonest,),
    "full-form": (full_forms,),
    "factorized": (layer_two, endings_by_tags_alone),
    "two-layer": (layer_one, layer_two, endings),
    "rescored": (rescore,),
}
