"""Lets a user's KenLM model, of any order, stand in for the word trigrams."""

import math
import os
import warnings
from pathlib import Path
from typing import Any

from ..dictionary.full_forms import Dictionary, Form
from ..model.container import ModelError
from ..model.packing import Arrays
from ..text.marks import join
from ..text.token import Kind
from .katz import BOUNDARY

START, END, UNKNOWN = "<s>", "</s>", "<unk>"
# The words for the tokens that are no forms: the boundary, the classes, and the unknown word.
CLASS_WORDS = (END, *(f"<{kind.name.lower()}>" for kind in Kind if kind), UNKNOWN)
_LN_10 = math.log(10)
_COMMONEST = ("فِي", "مِنْ", "عَلَى", "إِلَى", "أَنْ", "لَا")  # in, from, on, to, that, not


class SpellingDictionary(Dictionary):
    """Notes the word for each token that it hands out. Listing them all would take seconds."""

    def __init__(self, arrays: Arrays) -> None:
        super().__init__(arrays)
        self.words = dict(enumerate(CLASS_WORDS))

    def forms(self, skeleton: str) -> dict[bytes, Form]:
        forms = super().forms(skeleton)
        for marks, form in forms.items():
            self.words[form.token] = join(skeleton, marks)
        return forms


class KenLM:
    """A `LanguageModel` whose states are KenLM's, which compare by the history that matters."""

    def __init__(self, path: Path, dictionary: SpellingDictionary) -> None:
        try:
            import kenlm
        except ImportError as error:
            raise ImportError(
                "a language model needs KenLM: install the extra 'kenlm', or `pip install kenlm`"
            ) from error
        self._model, self._new_state = _load(kenlm, path), kenlm.State
        self._words = dictionary.words
        self.start: Any = kenlm.State()
        self.empty: Any = kenlm.State()
        self._model.BeginSentenceWrite(self.start)
        self._model.NullContextWrite(self.empty)
        if not any(word in self._model for word in _COMMONEST):
            warnings.warn(
                f"language model {path} lacks the commonest vocalized words, so it may have no "
                "effect: train it on the output of `python -m hybrid_diac.cli.export text`",
                stacklevel=2,
            )

    def step(self, state: Any, token: int) -> tuple[float, Any]:
        """The token's natural log probability, and the state after it."""
        following = self._new_state()
        score = _LN_10 * self._model.BaseScore(state, self._words[token], following)
        return score, self.start if token == BOUNDARY else following

    def unigram(self, token: int) -> float:
        return self.step(self.empty, token)[0]


def _load(kenlm: Any, path: Path) -> Any:
    if not path.is_file():
        raise ModelError(f"language model {path} is {'a folder' if path.is_dir() else 'missing'}")
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        return kenlm.Model(os.fsencode(path), config)
    except (OSError, UnicodeDecodeError) as error:  # its message may quote bytes of the file
        cause = error.__cause__ or error
        raise ModelError(f"KenLM cannot read the language model {path}: {cause}") from error
