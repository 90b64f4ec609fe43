"""Adds the readings of a user's CAMeL Tools morphology database to the factorizer's."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..model.container import ModelError
from ..text.convention import conventional, is_well_formed, unmarked_letters
from ..text.letters import TA_MARBUTA
from ..text.marks import SHADDA, SUKUN, split
from .analysis import Analysis
from .factorizer import Factorizer, Split
from .morphemes import OPEN, Morphemes, Origin

WEIGHT = 2e-6  # a stem's probability: that of a modern word which no text has shown yet
_DATA_VARIABLE = "CAMELTOOLS_DATA"
# The parts of speech that a reading may be filed under, by CAMeL's own.
_PARTS_OF_SPEECH = {
    "verb": ("perfect", "imperfect"),
    "adj": ("adjective",),
    "noun_prop": ("name", "foreign"),
}
_OTHERWISE = ("noun",)


class CamelFactorizer(Factorizer):
    def __init__(self, morphemes: Morphemes, database: Path) -> None:
        super().__init__(morphemes)
        self._analyzer, self._database = _open_analyzer(database), database

    def listed(self, skeleton: str, splits: list[Split]) -> list[Analysis]:
        """Ours, then those with marks that only the database gives."""
        analyses = super().listed(skeleton, splits)
        known = {analysis.marks for analysis in analyses}
        for marks, (spelling, pos) in self._readings(skeleton).items():
            if marks not in known:
                analyses.append(self._dressed(skeleton, splits, spelling, marks, pos))
        return analyses

    def _readings(self, skeleton: str) -> dict[bytes, tuple[str, str]]:
        """The spelling and part of speech for each set of marks."""
        try:
            found = sorted({(a["diac"], a["pos"]) for a in self._analyzer.analyze(skeleton)})
        except KeyError as error:
            raise ModelError(f"morphology database {self._database} lacks {error}") from error
        readings = {}
        for written, pos in found:
            spelling, marks = split(written)
            if len(spelling) == len(skeleton) and self._slip(spelling, skeleton) and any(marks):
                readings[conventional(spelling, marks)] = spelling, pos
        inflected = {marks[:-1] for marks in readings if marks[-1] & ~SHADDA}
        completed = {}
        for marks, (spelling, pos) in readings.items():
            open_letters = unmarked_letters(spelling, marks)
            # A database lists a noun without its case too. That is a reading only for a word
            # that has no other, such as a name or a dialect's word.
            if len(marks) - 1 not in open_letters or marks[:-1] not in inflected:
                rested = bytes(c | SUKUN if i in open_letters else c for i, c in enumerate(marks))
                if is_well_formed(spelling, rested):
                    completed[rested] = spelling, pos
        return completed

    def _dressed(
        self, skeleton: str, splits: list[Split], spelling: str, marks: bytes, pos: str
    ) -> Analysis:
        """The reading as our affixes around a new stem, so that it has an ending and tags."""
        fitting = [
            analysis
            for each in splits
            for analysis in self._around_new_stem(skeleton, each, spelling, marks)
            if analysis.marks == marks and analysis.spelling == spelling
        ]
        if not fitting:
            return self.whole(skeleton, marks)._replace(probability=WEIGHT)
        wanted, names = _PARTS_OF_SPEECH.get(pos, _OTHERWISE), self.morphemes.parts_of_speech
        return max(
            fitting,
            key=lambda a: (
                names[a.stem.family.pos] in wanted,
                len(a.prefix.letters),
                a.probability,
            ),
        )

    def _around_new_stem(
        self, skeleton: str, where: Split, spelling: str, marks: bytes
    ) -> Iterator[Analysis]:
        letters = spelling[where.start : where.end]
        body = bytearray(marks[where.start : where.end])
        if len(letters) < 2 or TA_MARBUTA in letters:
            return
        body[0] &= ~SHADDA  # the article's, which the prefix adds
        body[-1] &= SHADDA  # the suffix adds the last vowel
        for placeholder in self.morphemes.stems(OPEN.encode()):
            family = placeholder.family._replace(weight=WEIGHT, origin=Origin.MODERN)
            stem = placeholder._replace(letters=letters, marks=bytes(body), family=family)
            yield from self.attach(skeleton, where, stem)


def _open_analyzer(path: Path) -> Any:
    try:
        with _offline_catalogue():
            from camel_tools.morphology.analyzer import Analyzer
            from camel_tools.morphology.database import MorphologyDB
            from camel_tools.morphology.errors import DatabaseParseError
    except ImportError as error:
        raise ImportError(
            "a morphology database needs CAMeL Tools, on Python 3.11 or later: "
            "install the extra 'camel-tools', or `pip install camel-tools`"
        ) from error
    try:
        database = MorphologyDB(os.fspath(path), "a")
    except OSError as error:
        raise ModelError(f"morphology database {path} cannot be read: {error.strerror}") from error
    except (DatabaseParseError, LookupError, TypeError, ValueError) as error:
        raise ModelError(f"{path} is not a CAMeL morphology database: {error}") from error
    if not (database.stem_hash and database.prefix_suffix_compat):
        raise ModelError(f"{path} is not a whole CAMeL morphology database: it ends too early")
    return Analyzer(database)


@contextmanager
def _offline_catalogue() -> Iterator[None]:
    """Importing CAMeL Tools downloads its catalogue of data, unless it finds one. A database that
    is named by its path needs none, so an empty one stands in where the user has none."""
    before = os.environ.get(_DATA_VARIABLE)
    if Path("~/.camel_tools" if before is None else before, "catalogue.json").expanduser().exists():
        yield
        return
    with tempfile.TemporaryDirectory() as folder:
        empty = {"version": "0", "packages": {}, "components": {}}
        Path(folder, "catalogue.json").write_text(json.dumps(empty), encoding="utf-8")
        os.environ[_DATA_VARIABLE] = folder
        try:
            yield
        finally:
            if before is None:
                del os.environ[_DATA_VARIABLE]
            else:
                os.environ[_DATA_VARIABLE] = before
