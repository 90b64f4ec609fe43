"""Restore the vowel marks of Arabic text. Start from `Diacritizer`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .diacritizer import Diacritizer
    from .dictionary.user_lexicon import LexiconError
    from .model.container import ModelError
    from .morphology.reading import Factors
    from .results import Candidate, Reading, Word

__all__ = ["Candidate", "Diacritizer", "Factors", "LexiconError", "ModelError", "Reading", "Word"]

# Names load on first use, so that importing one module does not import every layer above it.
_MODULES = {
    "Candidate": ".results",
    "Diacritizer": ".diacritizer",
    "Factors": ".morphology.reading",
    "LexiconError": ".dictionary.user_lexicon",
    "ModelError": ".model.container",
    "Reading": ".results",
    "Word": ".results",
}

if not TYPE_CHECKING:  # a type checker should still catch a misspelled name

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
