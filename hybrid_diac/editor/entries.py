"""Turns a reviewed word into a line of the user's lexicon, and takes such a line back."""

from pathlib import Path

from ..morphology.reading import Choice
from ..text.atomic import atomic_write
from ..text.encoding import TextReader
from ..text.marks import FATHATAN, SHADDA, VOWEL, join


def lexicon_entry(skeleton: str, choice: Choice) -> str:
    """The word without its case ending, which belongs to the sentence. A pronoun's vowel follows
    the ending, so it goes too. Fathatan stays if the spelling shows it, by an alif."""
    marks, ending = choice.marks, choice.ending
    if ending < 0 or (marks[ending] & VOWEL == FATHATAN and ending < len(marks) - 1):
        return join(skeleton, marks)
    return join(skeleton, marks[:ending] + bytes(code & SHADDA for code in marks[ending:]))


def remove_last_word(path: Path, word: str) -> None:
    """Undo `append_word`, leaving every other byte of the file as it is."""
    with path.open("rb") as file:
        reader = TextReader(file, str(path))
        last_line = "".join("".join(reader).splitlines(keepends=True)[-1:])
    if last_line.strip() != word:
        raise ValueError(f"{word} is no longer the last line of {path}; edit the file to remove it")
    kept = path.read_bytes().removesuffix(last_line.encode(reader.encoding or "ascii"))
    with atomic_write(path) as draft:
        draft.write(kept)
