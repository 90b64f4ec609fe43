"""The stems that a model will hold, gathered from all sources."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...morphology.morphemes import Origin
from ...text.marks import SHADDA
from .features import bits
from .paradigms import LAST_LETTER
from .spelling import letters_and_marks, seat_hamzas

_HAMZA_TAIL = "(?:[aiuo]|aA|iy|uw|a[wy]o)C~?"
_WEAK_TAIL = "(?:[aiuo][Cy])?[aiu][wy]"
_NOUN_TAIL = re.compile(f"(?<=.)(?:{_HAMZA_TAIL}|{_WEAK_TAIL})$")
# A verb's last t or n merges with the same letter of a suffix.
_VERB_TAIL = re.compile(f"(?<=.)(?:{_HAMZA_TAIL}|{_WEAK_TAIL}|[aiu][Awy]?[nt])$")
_HOST_TAIL = re.compile("(?<=^.).*")
_NO_TAIL = re.compile("$")


class StemEntry(NamedTuple):
    letters: str
    marks: bytes
    word_class: str
    tail: str
    features: int


@dataclass
class FamilyEntry:
    key: str
    lemma: str
    pos: str
    origin: Origin
    root: str = ""  # these two in Latin spelling
    pattern: str = ""
    stems: list[StemEntry] = field(default_factory=list)


class Inventory:
    def __init__(self) -> None:
        self.families: dict[str, FamilyEntry] = {}

    def add(self, family: FamilyEntry) -> None:
        """A family that is already there keeps its description, and gains any new stems."""
        if family.stems:
            known = self.families.setdefault(family.key, family)
            known.stems = list(dict.fromkeys(known.stems + family.stems))


def stem_entries(stem: str, word_class: str) -> list[StemEntry]:
    """Cut a stem, in Latin spelling, before the letters that inflection may change."""
    kind = word_class.partition("/")[0]
    if kind != "imperfect":
        if kind == "fixed":
            tails = _HOST_TAIL if word_class.endswith("host") else _NO_TAIL
        elif kind == "indeclinable":
            tails = _NO_TAIL
        else:
            tails = _VERB_TAIL if kind in ("perfect", "imperative") else _NOUN_TAIL
        return _cut(stem, word_class, tails)
    vowel = stem[0]
    spellings = [(stem, vowel)]
    if stem[1:3] == "Co":  # after the hamza of "I", a second hamza becomes a long vowel
        spellings.append((vowel + stem[3:], f"merged-{vowel}"))
    return [
        entry._replace(letters=entry.letters[1:], marks=entry.marks[1:], features=bits(feature))
        for spelling, feature in spellings
        for entry in _cut("y" + spelling, word_class, _VERB_TAIL)
        if len(entry.letters) > 1
    ]


def _cut(stem: str, word_class: str, tails: re.Pattern[str]) -> list[StemEntry]:
    if tails is _NO_TAIL:
        return [StemEntry(*letters_and_marks(stem), word_class, "", 0)]
    tail = found[0] if (found := tails.search(stem)) else ""
    if tails is _HOST_TAIL:
        return [StemEntry(*letters_and_marks(stem[0]), word_class, tail, 0)]
    letters, marks = letters_and_marks(seat_hamzas(stem + "a"))
    size = len(letters) + 1 - len(letters_and_marks(seat_hamzas(LAST_LETTER + tail + "a"))[0])
    if size < 1:
        return []
    marks = marks[: size - 1] + bytes([marks[size - 1] & SHADDA])
    return [StemEntry(letters[:size], marks, word_class, tail, 0)]
