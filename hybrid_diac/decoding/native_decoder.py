"""The decoder that hands its work to the C++ engine, and does in Python what that declines."""

from collections.abc import Sequence
from functools import lru_cache, partial

from ..model.container import ModelError
from ..morphology.analysis import Analysis, factors
from ..morphology.morphemes import Stem
from ..morphology.reading import Alternative, Choice, Factors
from ..native._engine import DamagedError, Engine
from ..text.token import Token
from .decoder import Decoder
from .model import Model
from .native_constants import constants
from .native_text import cut_chunk, is_wrapped
from .passes import PASSES

_SOURCES = ("dictionary", "factorizer", "letters", "given")
_CACHED_WORDS = 1 << 11


class NativeDecoder(Decoder):
    """The n best paths, and sentences that the user's lexicon may touch, stay in Python.

    Raises:
        UnsupportedError: only the reference can read this model.
    """

    def __init__(
        self,
        model: Model,
        method: str,
        search: str,
        user_words: Sequence[tuple[str, bytes]],
        kernel: str,
    ) -> None:
        super().__init__(model, method, search, user_words)
        passes = [each.__name__ for each in PASSES[method]]
        try:
            self._engine = Engine(model.file.stored, constants(self, user_words), passes, kernel)
        except DamagedError as error:
            raise self._damaged(error) from None
        self._analyses = lru_cache(_CACHED_WORDS)(self._engine.analyses)
        self._factors = lru_cache(4 * _CACHED_WORDS)(partial(_factors, model))

    def write_text(self, text: str) -> str | None:
        try:
            return self._engine.diacritize(text, cut_chunk, is_wrapped)
        except DamagedError as error:
            raise self._damaged(error) from None

    def best(self, tokens: Sequence[Token]) -> list[Choice | None]:
        try:
            choices = self._engine.best(tokens)
        except DamagedError as error:
            raise self._damaged(error) from None
        if choices is None:
            return super().best(tokens)
        new = tuple.__new__  # a third of the cost of calling Choice
        return [fields and new(Choice, fields) for fields in choices]

    def alternatives(
        self, tokens: Sequence[Token], with_factors: bool = True
    ) -> list[list[Alternative]]:
        try:
            columns = self._engine.alternatives(tokens)
        except DamagedError as error:
            raise self._damaged(error) from None
        if columns is None:
            return super().alternatives(tokens, with_factors)
        new, found = tuple.__new__, []
        for token, column in zip(tokens, columns, strict=True):
            analyses = self._analyses(token.skeleton) if column and with_factors else None
            readings = []
            for choice, probability, source, marks, score in column:
                parts = self._factors(*analyses[marks]) if analyses else None
                fields = new(Choice, choice), probability, _SOURCES[source], parts, score
                readings.append(new(Alternative, fields))
            found.append(readings)
        return found

    def _damaged(self, error: DamagedError) -> ModelError:
        return ModelError(f"model file {self.model.file.path} is damaged: {error}")


def _factors(
    model: Model,
    spelling: str,
    prefix: int,
    letters: str,
    marks: bytes,
    family: int,
    suffix: int,
) -> Factors:
    morphemes = model.morphemes
    stem = Stem(letters, marks, 0, 0, morphemes.family(family))
    before, after = morphemes._prefix(prefix), morphemes._suffix(suffix)
    return factors(Analysis(0.0, b"", spelling, before, stem, after, 1.0, 1.0), morphemes)
