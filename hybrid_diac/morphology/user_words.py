"""Reads words as the user's lexicon has them, with or without affixes."""

import math
from collections.abc import Iterator, Sequence

from ..text.convention import conventional, unmarked_letters
from ..text.letters import TA, TA_MARBUTA
from ..text.marks import BARE, SHADDA, SUKUN
from .analysis import Analysis
from .candidates import Candidate, Proposer
from .constraints import fits
from .factorizer import Split
from .guesser import Guesser

SHORTEST_WITH_AFFIXES = 3  # a shorter entry would turn up inside too many other words
_COMMON = math.log(1e-6)  # a word this likely is not taken for an entry with affixes


class UserWords:
    def __init__(
        self, words: Sequence[tuple[str, bytes]], proposer: Proposer, guesser: Guesser
    ) -> None:
        self._proposer, self._guesser = proposer, guesser
        self._entries: dict[str, list[bytes]] = {}
        for skeleton, marks in words:
            self._entries.setdefault(skeleton, []).append(conventional(skeleton, marks))

    def readings(self, skeleton: str) -> list[Candidate]:
        """None if the lexicon has no say in this word."""
        matches = list(self._matches(skeleton))
        if not matches:
            return []
        known = self._proposer.all_readings(skeleton)
        for split, wanted in matches:
            usual = known[0]
            splits_otherwise = len(usual.analysis.prefix.letters) != split.start
            if skeleton not in self._entries and splits_otherwise and usual.log_prior > _COMMON:
                continue
            found = [c for marks in wanted for c in self._read(skeleton, split, marks, known)]
            if found:
                return list({candidate.marks: candidate for candidate in found}.values())
        return []

    def _matches(self, skeleton: str) -> Iterator[tuple[Split, list[bytes]]]:
        """Where entries lie in the word, longest first, each with the marks that it asks for."""
        splits = self._proposer.factorizer.splits(skeleton)
        for split in sorted(splits, key=lambda split: split.start - split.end):
            letters, after = skeleton[split.start : split.end], skeleton[split.end :]
            feminine = after[:1] in (TA_MARBUTA, TA) and letters + TA_MARBUTA in self._entries
            entry = letters + TA_MARBUTA if feminine else letters
            if entry not in self._entries or letters.endswith(TA_MARBUTA):
                continue
            if entry == skeleton:
                yield split, self._entries[entry]
            elif len(entry) >= SHORTEST_WITH_AFFIXES and skeleton not in self._entries:
                yield split, [_stem_marks(marks, bool(after)) for marks in self._entries[entry]]

    def _read(
        self, skeleton: str, split: Split, marks: bytes, known: list[Candidate]
    ) -> list[Candidate]:
        whole = len(marks) == len(skeleton)
        wanted = (bytes(split.start) + marks).ljust(len(skeleton), b"\0")
        fitting = [
            c
            for c in known
            if fits(c.marks, wanted)
            and (whole or len(c.analysis.prefix.letters) == split.start)
            and _adds_nothing(c.marks[split.start :], marks, skeleton[split.start :])
        ]
        if fitting:
            return fitting
        letters = skeleton[split.start : split.end]
        stem = bytearray(marks[: len(letters)])
        for index in unmarked_letters(letters, stem):
            stem[index] |= SUKUN
        analyses: list[Analysis] = self._guesser.as_name(skeleton, split, letters, bytes(stem))
        analyses = [analysis for analysis in analyses if fits(analysis.marks, wanted)]
        if whole and not analyses:
            analyses = [self._guesser.as_whole(skeleton, marks)]
        made = {analysis.marks for analysis in analyses}
        return [c for c in self._proposer.merge(skeleton, analyses) if c.marks in made]


def _stem_marks(marks: bytes, suffixed: bool) -> bytes:
    """With affixes the entry's case may change, but a name that has none keeps its sukun."""
    if marks[-1] == SUKUN and not suffixed:
        return marks
    return marks[:-1] + bytes([marks[-1] & SHADDA])


def _adds_nothing(reading: bytes, entry: bytes, letters: str) -> bool:
    """What the entry spells out in full, such as a long vowel or a single consonant, stays so."""
    open_letters = unmarked_letters(letters[: len(entry)], entry)
    return all(
        reading[i] == code or (i in open_letters and (code == BARE or reading[i] & SHADDA))
        for i, code in enumerate(entry[:-1])
    )
