"""Reads and extends a user's lexicon: a text file with one vocalized word a line."""

import re
from pathlib import Path

from ..text.convention import conventional
from ..text.encoding import TextReader
from ..text.spelling import INVISIBLE
from ..text.token import Kind
from ..text.tokenizer import MAX_WORD_LETTERS, tokenize

VERSION = 1
HEADER = f"# hybrid-diac lexicon {VERSION}"

_HEADER = re.compile(r"#\s*hybrid-diac lexicon\s+v?(\d\S*)")
_LINE_END = re.compile(r"\r\n|\r|\n")
_TWO_VOWELS = re.compile("([\u064b-\u0650\u0652])\u0651?(?!\\1)[\u064b-\u0650\u0652]")
_MAX_FAULTS_SHOWN = 10


class LexiconError(ValueError):
    """A user's lexicon cannot be read. The message names the file, and each bad line."""


def read_lexicon(path: Path) -> list[tuple[str, bytes]]:
    """The skeleton and marks of each word, in our marking convention and in the file's order."""
    return _parse(path, _read(path)[0])


def append_word(path: Path, word: str) -> None:
    """Add a vocalized word unless it is there, in the file's encoding. A new file gets a header."""
    word = word.strip()
    entry = _parse_word(word)
    text, encoding = _read(path) if path.exists() else ("", "utf-8")
    if entry in _parse(path, text):
        return
    line_end = match[0] if (match := _LINE_END.search(text)) else "\n"
    opening = "" if text.endswith(("\n", "\r")) else line_end if text else HEADER + line_end
    try:
        addition = (opening + word + line_end).encode(encoding)
    except UnicodeEncodeError:
        raise LexiconError(f"{word!r} cannot be written in {encoding}, as {path} is") from None
    with path.open("ab") as file:
        file.write(addition)


def _read(path: Path) -> tuple[str, str]:
    """The file's text and its encoding."""
    try:
        with path.open("rb") as file:
            reader = TextReader(file, str(path))
            return "".join(reader), reader.encoding or "utf-8"
    except OSError as error:
        raise LexiconError(f"cannot read the lexicon {path}: {error.strerror}") from None
    except ValueError as error:
        raise LexiconError(str(error)) from None


def _parse(path: Path, text: str) -> list[tuple[str, bytes]]:
    entries, faults = [], []
    for number, line in enumerate(_LINE_END.split(text), 1):
        if (header := _HEADER.search(line)) and header[1] != str(VERSION):
            raise LexiconError(
                f"{path}, line {number}: the lexicon is of version {header[1]}, "
                f"and this hybrid-diac reads version {VERSION}"
            )
        if word := line.partition("#")[0].strip().strip(INVISIBLE).strip():
            try:
                entries.append(_parse_word(word))
            except LexiconError as error:
                faults.append(f"line {number}: {error}")
    if faults:
        hidden = len(faults) - _MAX_FAULTS_SHOWN
        faults[_MAX_FAULTS_SHOWN:] = [f"and {hidden} more"] if hidden > 0 else []
        raise LexiconError(f"{path}, {'; '.join(faults)}")
    return list(dict.fromkeys(entries))


def _parse_word(word: str) -> tuple[str, bytes]:
    tokens = tokenize(word)
    if len(tokens) != 1 or tokens[0].kind is not Kind.WORD or tokens[0][:2] != (0, len(word)):
        raise LexiconError(
            f"{word[:80]!r} is not one Arabic word of at most {MAX_WORD_LETTERS} letters"
        )
    if not tokens[0].given:
        raise LexiconError(f"{word!r} has no marks")
    if _TWO_VOWELS.search(word):
        raise LexiconError(f"{word!r} has two vowels on one letter")
    return tokens[0].skeleton, conventional(tokens[0].skeleton, tokens[0].given)
