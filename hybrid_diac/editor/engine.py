"""The server's model and lexicon. They are opened again whenever the lexicon gains a word."""

import hashlib
from functools import cached_property
from pathlib import Path
from threading import Lock

from ..decoding.decoder import open_decoder
from ..dictionary.user_lexicon import append_word, read_lexicon
from ..pipeline import Pipeline, Settings
from .entries import remove_last_word


class Readers:
    """What answers requests under one state of the lexicon. Threads can share it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.decoder = open_decoder(*settings)
        # A page keeps its saved readings for as long as this stays the same.
        identity = self.decoder.model.file.checksum, settings[1:]
        self.signature = hashlib.sha256(repr(identity).encode()).hexdigest()[:16]

    @cached_property
    def pipeline(self) -> Pipeline:
        return Pipeline(self.settings)


class Engine:
    """The lexicon file need not exist: its first word creates it."""

    def __init__(self, model: Path | None, method: str, search: str, lexicon: Path) -> None:
        self.lexicon = lexicon
        self.readers = Readers(Settings(model, method, search, self._user_words()))
        self._lock = Lock()

    def add_word(self, word: str) -> bool:
        """Whether the lexicon lacked it."""
        with self._lock:
            before = self._user_words()
            append_word(self.lexicon, word)
            self._reopen()
            return self.readers.settings.user_words != before

    def take_back_word(self, word: str) -> None:
        with self._lock:
            remove_last_word(self.lexicon, word)
            self._reopen()

    def _reopen(self) -> None:
        self.readers = Readers(self.readers.settings._replace(user_words=self._user_words()))

    def _user_words(self) -> tuple[tuple[str, bytes], ...]:
        return tuple(read_lexicon(self.lexicon)) if self.lexicon.exists() else ()
