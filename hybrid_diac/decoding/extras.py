"""Opens a decoder with the user's own KenLM model or CAMeL database in it."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..model.container import DEFAULT_MODEL, ModelFile
from .decoder import Decoder, open_reference
from .model import REGISTERS, Model


class Extras(NamedTuple):
    language_model: Path | None = None
    morphology: Path | None = None


NO_EXTRAS = Extras()


def open_with_extras(
    path: Path | None,
    method: str,
    search: str,
    user_words: Sequence[tuple[str, bytes]],
    extras: Extras,
) -> Decoder:
    """Always the reference decoder: compiled code reads only what is in the model file."""
    from ..morphology.camel import CamelFactorizer
    from ..scoring.kenlm_model import KenLM, SpellingDictionary

    model = Model(ModelFile(path or DEFAULT_MODEL))
    if extras.language_model:
        model.dictionary = SpellingDictionary(model.file.section("dictionary"))
        model.word_models = [KenLM(extras.language_model, model.dictionary)] * len(REGISTERS)
    if extras.morphology:
        model.factorizer = CamelFactorizer(model.morphemes, extras.morphology)
    return open_reference(model, method, search, user_words)
