"""The public API: it checks its arguments, splits the text, and runs the pipeline."""

import os
from collections.abc import Collection, Iterable, Iterator
from numbers import Integral, Real
from pathlib import Path

from .decoding.decoder import DEFAULT_METHOD, METHODS, SEARCHES
from .decoding.extras import Extras
from .dictionary.user_lexicon import read_lexicon
from .nbest import combine
from .pipeline import Pipeline, Settings
from .results import Candidate, Word
from .speech.styles import STYLES
from .text.sentences import Sentence, split_sentences

MAX_NBEST = 1000


class Diacritizer:
    """Restores the vowel marks of Arabic text.

    One instance can serve many threads. It pickles as its settings, not its model.

    Args:
        model: the path of a model file; by default, the one that is installed.
        lexicon: the path of a file of vocalized words, which win over the model's.
        method: how readings are found and scored; by default, the most accurate.
        search: "astar", which is exact, or "beam".
        language_model: the path of a KenLM model, ARPA or binary, which scores words in place
            of the model's word trigrams. It needs the extra `kenlm`.
        morphology: the path of a CAMeL Tools morphology database, whose readings join the
            factorizer's. It needs the extra `camel-tools`.

    Raises:
        ModelError: a model or a database is missing, damaged or of another kind.
        LexiconError: the lexicon cannot be read, or has a bad line.
        ImportError: an extra that is needed is not installed.
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        *,
        lexicon: str | os.PathLike[str] | None = None,
        method: str = DEFAULT_METHOD,
        search: str = "astar",
        language_model: str | os.PathLike[str] | None = None,
        morphology: str | os.PathLike[str] | None = None,
    ) -> None:
        _check_choice("method", method, METHODS)
        _check_choice("search", search, SEARCHES)
        model_path = _absolute("model", model)
        user_words = () if lexicon is None else tuple(read_lexicon(_as_path("lexicon", lexicon)))
        extras = Extras(
            _absolute("language_model", language_model), _absolute("morphology", morphology)
        )
        self._pipeline = Pipeline(Settings(model_path, method, search, user_words), extras)

    def __repr__(self) -> str:
        model, method, search, user_words = self._pipeline.settings
        extras = self._pipeline.extras._asdict()
        given = "".join(f" {name}={str(path)!r}" for name, path in extras.items() if path)
        return (
            f"<Diacritizer model={str(model or 'default')!r} method={method!r} "
            f"search={search!r} lexicon_words={len(user_words)}{given}>"
        )

    def diacritize(self, text: str, *, style: str = "full", min_confidence: float = 0.0) -> str:
        """The text with marks added. Only the `speech` style changes anything else.

        Args:
            style: "full"; "stem", with no case endings; "pausal", with pause forms before
                punctuation and at the end; or "speech", pausal and spelled for a phonemizer.
            min_confidence: an ending, or a word, that is less likely than this stays bare.
        """
        _check_choice("style", style, STYLES)
        _check_probability("min_confidence", min_confidence)
        return self._pipeline.write_text(_check_text("text", text), style, min_confidence)

    def analyze(self, text: str) -> list[Word]:
        """Each Arabic word of the text, with every reading that was weighed for it."""
        return [word for sentence in _sentences(text) for word in self._pipeline.analyze(sentence)]

    def nbest(self, text: str, n: int) -> list[Candidate]:
        """Up to `n` different vocalizations of the whole text, best first."""
        if isinstance(n, bool) or not isinstance(n, Integral):
            raise TypeError(f"n must be an integer, not {type(n).__name__}")
        if not 1 <= n <= MAX_NBEST:
            raise ValueError(f"n must be from 1 to {MAX_NBEST}, not {n}")
        return combine((self._pipeline.candidates(each, int(n)) for each in _sentences(text)), n)

    def stream(self, chunks: Iterable[str], *, style: str = "full") -> Iterator[str]:
        """Diacritize text that arrives in chunks, cut anywhere, a sentence at a time.

        Joined, the output is what `diacritize` gives for the whole text.
        """
        _check_choice("style", style, STYLES)
        if isinstance(chunks, bytes) or not isinstance(chunks, Iterable):
            raise TypeError(f"chunks must be an iterable of str, not {type(chunks).__name__}")
        checked = (_check_text("each chunk", chunk) for chunk in chunks)
        sentences = split_sentences([chunks] if isinstance(chunks, str) else checked)
        return (self._pipeline.write(sentence, style) for sentence in sentences)

    def __call__(self, text: str, taskeen_threshold: float | None = None) -> str:
        """The `speech` style, called as Piper calls its diacritizer.

        Args:
            taskeen_threshold: a case ending that is less likely than this becomes a sukun.
        """
        if taskeen_threshold is None:
            return self.diacritize(text, style="speech")
        _check_probability("taskeen_threshold", taskeen_threshold)
        write = self._pipeline.write_with_taskeen
        return "".join([write(sentence, taskeen_threshold) for sentence in _sentences(text)])


def _sentences(text: str) -> Iterator[Sentence]:
    return split_sentences([_check_text("text", text)])


def _check_text(name: str, text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    return text


def _check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}; not {value!r}")


def _check_probability(name: str, value: object) -> None:
    # `float` comes first because the check for `Real` is slow, and this runs on every call.
    if isinstance(value, bool) or not isinstance(value, (float, Real)):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be from 0 to 1, not {value}")


def _absolute(name: str, value: object) -> Path | None:
    return None if value is None else _as_path(name, value).absolute()


def _as_path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{name} must be the path of a file, not {type(value).__name__}")
    return Path(value)
