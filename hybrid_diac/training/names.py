"""Gathers the stems that the letter model learns from."""

from collections.abc import Iterator
from pathlib import Path

from ..text.convention import open_clusters, unmarked_letters
from ..text.marks import SUKUN
from ..text.tables import read_rows
from .morphemes.sources import stem_spelling
from .morphemes.spelling import letters_and_marks
from .tables import read_table
from .transliteration import mine_names

# Chosen on held-out names of the table of modern words.
_MODERN = {"person": 1.0, "place": 1.0, "org": 1.0, "foreign": 1.0, "loan": 1.0, "name": 0.5}
_MINED = 0.3
_CAMEL = {"noun_prop": 0.2, "adj": 0.03}


def _in_pause(word: str) -> tuple[str, bytes]:
    skeleton, marks = letters_and_marks(stem_spelling(word))
    if len(marks) - 1 in unmarked_letters(skeleton, marks):
        marks = marks[:-1] + bytes([marks[-1] | SUKUN])
    return skeleton, marks


def weighted_names(lexicons: Path) -> Iterator[tuple[str, bytes, float]]:
    pairs = read_rows(lexicons / "names" / "transliteration-pairs.tsv")
    weights = dict.fromkeys(mine_names((row["arabic"], row["english"]) for row in pairs), _MINED)
    for row in read_rows(lexicons / "camel-morph" / "stems.tsv"):
        if row["pos"] in _CAMEL:
            weights.setdefault(_in_pause(row["lemma"]), _CAMEL[row["pos"]])
    for row in read_table("modern_words"):
        if row["class"] in _MODERN:
            weights[_in_pause(row["stem"])] = _MODERN[row["class"]]
    for (skeleton, marks), weight in weights.items():
        yield skeleton, open_clusters(skeleton, marks), weight
