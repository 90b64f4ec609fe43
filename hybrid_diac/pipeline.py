"""Takes one sentence through the stages: decoding, helping vowels, confidence and style."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .decoding.decoder import open_decoder
from .decoding.extras import NO_EXTRAS, Extras, open_with_extras
from .morphology.reading import Alternative, Choice
from .results import Candidate, Reading, Word
from .speech.confidence import confident_marks, taskeen
from .speech.linking import link, linked_marks
from .speech.styles import write_in_style
from .text.sentences import Sentence, split_sentences
from .text.token import Kind
from .text.writing import write_sentence, write_word


class Settings(NamedTuple):
    """All that another process needs to give the same answers."""

    model: Path | None
    method: str
    search: str
    user_words: tuple[tuple[str, bytes], ...]


class Pipeline:
    """It holds no state between calls, so threads can share it. It pickles as its settings."""

    def __init__(self, settings: Settings, extras: Extras = NO_EXTRAS) -> None:
        self.settings, self.extras = settings, extras
        self._decoder = (
            open_with_extras(*settings, extras) if any(extras) else open_decoder(*settings)
        )

    def __reduce__(self) -> tuple[object, tuple[Settings, Extras]]:
        return _restore, (self.settings, self.extras)

    def write_text(self, text: str, style: str, min_confidence: float = 0.0) -> str:
        if style == "full" and not min_confidence and (written := self._decoder.write_text(text)):
            return written
        sentences = split_sentences([text])
        return "".join([self.write(sentence, style, min_confidence) for sentence in sentences])

    def write(self, sentence: Sentence, style: str, min_confidence: float = 0.0) -> str:
        tokens = sentence.tokens
        if not min_confidence:
            choices = self._decoder.best(tokens) if tokens else []
            return write_in_style(sentence, choices, linked_marks(tokens, choices), style)
        alternatives = self._alternatives(sentence)
        choices = _chosen(alternatives)
        linked = linked_marks(tokens, choices)
        marks = [
            codes and confident_marks(token, codes, readings, min_confidence)
            for token, codes, readings in zip(tokens, linked, alternatives, strict=True)
        ]
        return write_in_style(sentence, choices, marks, style)

    def write_with_taskeen(self, sentence: Sentence, threshold: float) -> str:
        """The `speech` style, with a sukun for each ending less likely than `threshold`."""
        choices = [
            taskeen(token, readings, threshold) if readings else None
            for token, readings in zip(sentence.tokens, self._alternatives(sentence), strict=True)
        ]
        return write_in_style(sentence, choices, linked_marks(sentence.tokens, choices), "speech")

    def analyze(self, sentence: Sentence) -> list[Word]:
        tokens = sentence.tokens
        alternatives = self._alternatives(sentence, with_factors=True)
        choices = _chosen(alternatives)
        words = []
        for index, token in enumerate(tokens):
            if token.kind is not Kind.WORD:
                continue
            readings = []
            for choice, probability, source, factors, _ in alternatives[index]:
                form = write_word(sentence, token, link(choice, index, tokens, choices))
                readings.append(Reading(form, float(probability), source, factors))
            words.append(Word(token.start, token.end, sentence.typed(token), tuple(readings)))
        return words

    def candidates(self, sentence: Sentence, n: int) -> list[Candidate]:
        """Up to `n` different vocalizations of the sentence, best first."""
        if not sentence.tokens:
            return [Candidate(sentence.text, 0.0)]
        scores: dict[str, float] = {}
        for score, choices in self._decoder.paths(sentence.tokens, n):
            text = write_sentence(sentence, linked_marks(sentence.tokens, choices))
            scores.setdefault(text, float(score))
        return [Candidate(text, score) for text, score in scores.items()]

    def _alternatives(
        self, sentence: Sentence, with_factors: bool = False
    ) -> list[list[Alternative]]:
        return self._decoder.alternatives(sentence.tokens, with_factors) if sentence.tokens else []


def _chosen(alternatives: Sequence[Sequence[Alternative]]) -> list[Choice | None]:
    return [readings[0].choice if readings else None for readings in alternatives]


def _restore(settings: Settings, extras: Extras) -> Pipeline:
    """A worker unpickles a pipeline for every task, but should open its model only once."""
    files = [path for path in (settings.model, *extras) if path and path.exists()]
    return _shared(settings, extras, tuple([path.stat().st_mtime_ns for path in files]))


@lru_cache(maxsize=4)
def _shared(settings: Settings, extras: Extras, files_changed_at: tuple[int, ...]) -> Pipeline:
    return Pipeline(settings, extras)
