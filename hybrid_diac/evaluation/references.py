"""Reads a test set, which is a file or a folder of files, and other systems' outputs for it."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path

from ..text.encoding import TextReader
from .words import find_entries

# A hashtag that opens a sentence is not a heading.
_HEADING = re.compile(r"#+(?:\s+(?P<spaced>.*)|(?P<joined>\S*)\s*)")
_MIN_MARKED_SHARE = 0.5  # of the words; plain prose has a mark on a few in a hundred


@dataclass(frozen=True, slots=True)
class Reference:
    """A vocalized text, and its domains. A folder's files are joined in the order of `files`."""

    name: str
    text: str
    domains: tuple[tuple[int, str], ...]  # the first line of each, from 1, and its name
    files: tuple[Path, ...]

    def domain(self, line: int) -> str:
        return self.domains[bisect_right(self.domains, line, key=lambda pair: pair[0]) - 1][1]


def read_text(path: Path, encoding: str | None = None) -> str:
    """A file's text, whatever its encoding, with plain line ends."""
    with path.open("rb") as file:
        text = "".join(TextReader(file, str(path), encoding))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_reference(path: Path, encoding: str | None = None) -> Reference:
    """Read a folder with a `.txt` file for each domain, or a file whose `#` lines open them."""
    name = printable(path.resolve().name)
    if not path.is_dir():
        text = _read_vocalized(path, encoding)
        return Reference(name, text, ((1, printable(path.stem)), *_headings(text)), (path,))
    files = sorted(
        file
        for file in path.iterdir()
        if file.suffix.lower() == ".txt" and not file.name.startswith(".") and not file.is_dir()
    )
    if not files:
        raise ValueError(f"{path} holds no .txt file")
    lines: list[str] = []
    domains = []
    for file in files:
        domains.append((len(lines) + 1, printable(file.stem)))
        lines += _read_vocalized(file, encoding).strip().split("\n")
    return Reference(name, "\n".join(lines) + "\n", tuple(domains), tuple(files))


def read_output(path: Path, reference: Reference, encoding: str | None = None) -> str:
    """Read one file for the whole set, or a folder whose files are named as the set's are."""
    if not path.is_dir():
        return read_text(path, encoding)
    return "\n".join(read_text(path / file.name, encoding).strip() for file in reference.files)


def printable(name: str) -> str:
    """A name fit for a terminal or a plot: no control characters, no undecodable bytes."""
    return "".join(char if char.isprintable() else " " for char in name).strip()


def _read_vocalized(path: Path, encoding: str | None) -> str:
    text = read_text(path, encoding)
    if not text.strip():
        raise ValueError(f"the reference {path} is empty")
    entries = find_entries(text)
    if not entries:
        raise ValueError(f"the reference {path} holds no Arabic word")
    marked = sum(any(entry.forms[0].marks) for entry in entries)
    if marked < _MIN_MARKED_SHARE * len(entries):
        raise ValueError(
            f"the reference {path} is not vocalized: "
            f"{marked:,} of its {len(entries):,} words have a mark"
        )
    return text


def _headings(text: str) -> list[tuple[int, str]]:
    return [
        (number, printable(heading["spaced"] or heading["joined"] or "") or f"line {number}")
        for number, line in enumerate(text.split("\n"), 1)
        if (heading := _HEADING.fullmatch(line))
    ]
