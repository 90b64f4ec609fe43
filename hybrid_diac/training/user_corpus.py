"""Reads a user's vocalized files, and keeps account of what cannot be learned from."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

import numpy as np
from tqdm import tqdm

from ..dictionary.full_forms import Dictionary
from ..text.convention import helping_vowel, is_fully_marked
from ..text.encoding import TextReader
from ..text.marks import SUKUN, join
from .corpus import FIRST_WORD, Corpus, Ids, Spelling

_LEAST_MARKED = 0.5  # of a file's words; plain prose has a mark on a few in a hundred
_EXAMPLES = 3


class Skipped(NamedTuple):
    """Words that are context, and not counted as readings."""

    reason: str
    words: int
    examples: list[str]  # the commonest


def find_files(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The files that are named, and the `.txt` files under the folders; then what was left out."""
    files: dict[Path, Path] = {}
    skipped: list[str] = []
    for path in paths:
        path.stat()  # a misspelled name is an error, not a file to skip
        for file in _walk(path, skipped) if path.is_dir() else [path]:
            if files.setdefault(file.resolve(), file) is not file:
                skipped.append(f"{file} was given twice")
    return [*files.values()], skipped


def _walk(folder: Path, skipped: list[str]) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        skipped.append(f"{error.filename} cannot be read: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        links = [Path(parent, name) for name in folders if Path(parent, name).is_symlink()]
        skipped += [f"{link} is a link to a folder; name it to have it read" for link in links]
        for path in [Path(parent, name) for name in sorted(names) if not name.startswith(".")]:
            if path.suffix.lower() == ".txt" and path.is_file():
                yield path
            else:
                skipped.append(f"{path} is not a .txt file; name it to have it read")


def read_files(files: Sequence[Path], encoding: str | None = None) -> tuple[Corpus, list[str]]:
    """A text for each file that is vocalized, and what is wrong with each other one."""
    corpus, skipped = Corpus(), []
    size = sum(path.stat().st_size for path in files)
    with tqdm(desc="reading", total=size, unit="B", unit_scale=True, disable=None) as progress:
        for path in files:
            try:
                with path.open("rb") as file:
                    reader = TextReader(file, str(path), encoding)
                    text = corpus.add(str(path), _lines(_watched(reader, progress)), genre=0)
            except OSError as error:
                skipped.append(f"{path} cannot be read: {error.strerror}")
            except ValueError as error:
                skipped.append(str(error))
            else:
                if fault := _fault(text.tokens, corpus.spellings):
                    corpus.texts.pop()
                    skipped.append(f"{path} {fault}")
    return corpus, skipped


def _watched(reader: TextReader, progress: "tqdm[NoReturn]") -> Iterator[str]:
    before = progress.n
    for chunk in reader:
        progress.update(before + reader.bytes_read - progress.n)
        yield chunk


def _lines(chunks: Iterable[str]) -> Iterator[str]:
    pieces: list[str] = []
    for chunk in chunks:
        *ended, rest = chunk.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        for piece in ended:
            yield "".join([*pieces, piece])
            pieces = []
        pieces.append(rest)
    yield "".join(pieces)


def _fault(tokens: Ids, spellings: Sequence[Spelling]) -> str | None:
    ids, counts = np.unique(tokens[tokens >= FIRST_WORD], return_counts=True)
    if not len(ids):
        return "holds no Arabic word"
    marked = counts[[any(spellings[index].marks) for index in ids]].sum()
    if marked < _LEAST_MARKED * counts.sum():
        return f"is not vocalized: {marked:,} of its {counts.sum():,} words have a mark"
    if not any(spellings[index].complete for index in ids):
        return "has no word that is fully marked, ending included"
    return None


def drop_helping_vowels(corpus: Corpus, dictionary: Dictionary) -> None:
    """A small corpus may hold a word only before hamzat al-wasl, and so not tell whether its last
    vowel is its own. The dictionary's commoner form stands in as one more occurrence."""
    evidence = []
    for skeleton, marks, complete in corpus.spellings:
        if complete and len(marks) > 1 and marks[-1] == helping_vowel(skeleton, marks):
            forms = dictionary.forms(skeleton)
            known = [each for each in (marks, marks[:-1] + bytes([SUKUN])) if each in forms]
            if known:
                evidence.append(join(skeleton, max(known, key=lambda m: sum(forms[m].counts))))
    corpus.add("dictionary", evidence, genre=0)
    corpus.drop_helping_vowels()
    corpus.texts.pop()


def word_totals(corpus: Corpus) -> tuple[int, list[Skipped]]:
    """How many words are counted, and why the others are not."""
    counts = corpus.counts(1)[:, 0]
    counted, faulty = 0, dict[str, list[int]]()
    for index in (np.argsort(-counts[FIRST_WORD:], kind="stable") + FIRST_WORD).tolist():
        if corpus.spellings[index].complete:
            counted += int(counts[index])
        elif counts[index]:
            faulty.setdefault(_reason(corpus.spellings[index]), []).append(index)
    skipped = [
        Skipped(
            reason,
            int(counts[ids].sum()),
            [join(*corpus.spellings[index][:2]) for index in ids[:_EXAMPLES]],
        )
        for reason, ids in faulty.items()
    ]
    return counted, sorted(skipped, key=lambda each: -each.words)


def _reason(spelling: Spelling) -> str:
    if not any(spelling.marks):
        return "no marks"
    if is_fully_marked(spelling.skeleton, spelling.marks):
        return "a misplaced mark or a lost hamza"
    return "a letter or the ending left unmarked"
