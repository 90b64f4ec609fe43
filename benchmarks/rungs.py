"""Our parts, put together in the way of each system that the design draws on."""

from collections.abc import Callable, Sequence
from pathlib import Path

from letter_rules import NO_MARK, Guess, LetterRules

from hybrid_diac.decoding.decoder import Decoder
from hybrid_diac.decoding.model import Model
from hybrid_diac.decoding.passes import (
    PASSES,
    UNREAD,
    Pass,
    Picks,
    Sentence,
    endings,
    full_forms,
    layer_one,
    rescore,
)
from hybrid_diac.decoding.search import astar, marginals
from hybrid_diac.model.container import ModelFile
from hybrid_diac.morphology.reading import Choice
from hybrid_diac.text.marks import BARE
from hybrid_diac.text.token import Token

LEAST_CONFIDENCE = 0.8  # under partial marking, a letter that is less sure stays bare

Choices = list[Choice | None]


def model_of_order(path: Path, order: int) -> Model:
    """A back-off model holds its lower orders: they answer once the longer contexts are gone."""
    file = ModelFile(path)
    dropped = ("/token_rows", "/pair_rows")[order - 1 :]
    file.arrays |= {name: a[:0] for name, a in file.arrays.items() if name.endswith(dropped)}
    return Model(file)


def chosen(sentence: Sentence, picks: Picks) -> Choices:
    return [
        None if pick == UNREAD else slot.column.readings[pick].choice
        for slot, pick in zip(sentence.slots, picks, strict=True)
    ]


def _search(sentence: Sentence, passes: Sequence[Pass]) -> Picks:
    picks = (UNREAD,) * len(sentence.slots)
    for next_pass in passes:
        lattice, scorer, _ = next_pass(sentence, picks)
        path = astar(lattice, scorer)[0]
        picks = tuple(column[i].reading for column, i in zip(lattice, path.picks, strict=True))
    return picks


def _narrowed(sentence: Sentence, keeps: Callable[[int, int], bool]) -> Sentence:
    """`keeps` is asked about a token and a reading. A token that would lose all keeps all."""
    slots = [
        slot._replace(allowed=[i for i in slot.allowed if keeps(at, i)] or slot.allowed)
        for at, slot in enumerate(sentence.slots)
    ]
    return sentence._replace(slots=slots)


def _obeying(sentence: Sentence, rules: Sequence[Guess]) -> Sentence:
    def obeys(at: int, reading: int) -> bool:
        marks = sentence.slots[at].column.readings[reading].marks
        return all(rule in (NO_MARK, mark) for rule, mark in zip(rules[at][0], marks, strict=False))

    return _narrowed(sentence, obeys)


class Rungs:
    def __init__(self, model: Path, letters: LetterRules) -> None:
        self._decoder = Decoder(Model(ModelFile(model)), "rescored")
        self._bigrams, self._letters = model_of_order(model, 2), letters

    def read(self, tokens: Sequence[Token]) -> dict[str, Choices]:
        """Each rung's choices. The rungs share one lattice, which is most of the work."""
        sentence = self._decoder.sentence(tokens)
        bigrams = sentence._replace(
            model=self._bigrams, words=self._bigrams.word_models[sentence.register]
        )
        rules = self._letters.rules(tokens)
        filtered = _obeying(sentence, rules)
        return {
            "look-up": chosen(sentence, _search(sentence, PASSES["lookup"])),
            "Shaalan": chosen(sentence, _shaalan(bigrams)),
            "Darwish": chosen(sentence, _darwish(sentence, bigrams)),
            "Shaaban": _shaaban(filtered, rules, self._letters.ngrams(tokens)),
            "Rashwan": chosen(sentence, _search(sentence, PASSES["two-layer"])),
            "ours": chosen(sentence, _search(sentence, PASSES["rescored"])),
            "ours + rules": chosen(sentence, _search(filtered, PASSES["rescored"])),
        }


def _shaalan(bigrams: Sentence) -> Picks:
    """Known words by word and tag bigrams, then their endings. Other words stay bare."""
    slots = [s if s.column.analyzable else s._replace(allowed=()) for s in bigrams.slots]
    return _search(bigrams._replace(slots=slots), (layer_one, endings))


def _darwish(sentence: Sentence, bigrams: Sentence) -> Picks:
    """A core by word bigrams, or else the likeliest stem, pattern or name; then a ranked ending."""
    picks = _search(bigrams, (full_forms,))

    def has_the_core(at: int, reading: int) -> bool:
        readings = sentence.slots[at].column.readings
        return readings[reading].core == readings[0 if picks[at] == UNREAD else picks[at]].core

    return _search(_narrowed(sentence, has_the_core), (rescore,))


def _shaaban(sentence: Sentence, rules: Sequence[Guess], ngrams: Sequence[Guess]) -> Choices:
    """Letter by letter: a rule, else word trigrams, else letter n-grams, if they are sure."""
    lattice, scorer, _ = full_forms(sentence, ())
    choices: Choices = []
    for slot, nodes, posteriors, rule, ngram in zip(
        sentence.slots, lattice, marginals(lattice, scorer), rules, ngrams, strict=True
    ):
        readings = [slot.column.readings[node.reading] for node in nodes if node.reading != UNREAD]
        guess = _by_letter([each.marks for each in readings], posteriors) if readings else ngram
        marks = bytes(
            ruled if ruled != NO_MARK else mark if share >= LEAST_CONFIDENCE else BARE
            for ruled, mark, share in zip(rule.marks, *guess, strict=False)
        )
        choices.append(Choice(marks, -1, False) if marks else None)
    return choices


def _by_letter(readings: Sequence[bytes], posteriors: Sequence[float]) -> Guess:
    """Each letter's likeliest mark, over all the readings."""
    likeliest = [
        max(
            (sum(p for other, p in zip(marks, posteriors, strict=True) if other == mark), mark)
            for mark in set(marks)
        )
        for marks in zip(*readings, strict=True)
    ]
    return Guess(bytes(mark for _, mark in likeliest), [share for share, _ in likeliest])
