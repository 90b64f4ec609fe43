"""Makes families of nouns, and finds their roots and patterns."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from ...morphology.analysis import RADICALS
from ...morphology.morphemes import Origin
from ..tables import Row, read_table
from .inventory import FamilyEntry, stem_entries
from .spelling import put_root, unseat_hamzas

WEAK = "wy"
_FOREIGN = ("foreign", "loan")
_LONG_VOWEL = re.compile("(?:aA|aY|iy|uw|M)$")
_ONE_CLUSTER = re.compile("([^aiuo~])([aiu])([^aiuo~wy])o([^aiuo~])")
_POS_OF_CLASS = {"plural": "plural-noun", "adjective": "adjective", "elative": "elative"}


def root_classes(root: str) -> list[str]:
    """The classes of pattern that suit a root, the most particular first."""
    if len(root) != 3:
        return ["four"] if len(root) == 4 else []
    defective = root[2] in WEAK
    applies = {
        "doubled": root[1] == root[2] and not defective,
        "hollow": root[1] in WEAK and not defective,
        "assimilated": root[0] == "w",
        "defective": defective,
        "sound": True,
    }
    return [name for name, holds in applies.items() if holds]


def root_shape(root: str) -> str:
    """The root with digits for its strong letters: q-w-l gives 1w3, and m-d-d gives 122."""
    shape = [c if c in WEAK + "C" else RADICALS[i] for i, c in enumerate(root)]
    if len(root) == 3 and root[1] == root[2]:
        shape[2] = shape[1]
    return "".join(shape)


@cache
def _shaped_patterns(shape: str) -> list[tuple[str, Row]]:
    rows, classes = read_table("noun_patterns"), root_classes(shape)
    return [
        (put_root(row["pattern"], shape), row)
        for name in classes
        for row in rows
        if row["roots"] == name
    ]


def underlying(stem: str) -> str:
    """Undo the spelling of a stem's last letter, so that the joint rules can redo it."""
    stem = re.sub("[OWQ](?=~?(?:ap)?$)", "C", stem)
    stem = re.sub("aAp$", "awap", re.sub("aY$|(?<=y)aA$", "ay", stem))
    return re.sub("aA$", "aw", stem)


def noun_family(
    stem: str, word_class: str, pos: str, origin: Origin, lemma: str = ""
) -> FamilyEntry:
    """`stem` is in Latin spelling, with its feminine ending and no case ending."""
    if word_class in (*_FOREIGN, "name") and _LONG_VOWEL.search(stem):
        word_class = "indeclinable"
    else:
        stem = underlying(stem)
    key = f"{'name' if pos in ('name', 'foreign') else 'noun'} {unseat_hamzas(stem)}"
    family = FamilyEntry(key, unseat_hamzas(lemma or stem), pos, origin)
    if stem.endswith("ap"):
        stem = stem.removesuffix("ap")
        word_class = "feminine-name" if pos in ("name", "foreign") else "feminine"
        if word_class == "feminine" and (cluster := _ONE_CLUSTER.fullmatch(stem)):
            # Hamla (campaign) makes hamalaat: the plural opens the cluster.
            for vowel in dict.fromkeys(("a", cluster[2])):
                opened = cluster.expand(rf"\1\2\3{vowel}\4")
                family.stems += stem_entries(opened, "feminine-plural")
    family.stems += stem_entries(stem, word_class)
    return family


def pattern_families(shape: str) -> Iterator[FamilyEntry]:
    """The nouns that any root of this shape could make."""
    for stem, row in _shaped_patterns(shape):
        pos = _POS_OF_CLASS.get(row["class"], "noun")
        family = noun_family(stem, row["class"], pos, Origin.PATTERN)
        family.root, family.pattern = shape, row["pattern"]
        yield family


class RootFinder:
    def __init__(self, roots: Iterable[str]) -> None:
        self._readings: dict[str, list[tuple[str, str]]] = {}
        for root in roots:
            radicals = str.maketrans(RADICALS[: len(root)], root)
            for stem, row in _shaped_patterns(root_shape(root)):
                found = self._readings.setdefault(stem.translate(radicals), [])
                found.append((root, row["pattern"]))

    def add(self, stem: str, root: str, pattern: str) -> None:
        self._readings.setdefault(stem, []).insert(0, (root, pattern))

    def find(self, stem: str, hints: Iterable[str] = ()) -> tuple[str, str]:
        """A stem's root and pattern, or two empty strings. A hinted root is preferred."""
        stem = unseat_hamzas(underlying(stem))
        for suffix in ("", "ap", "iy~", "iy~ap"):
            base = stem.removesuffix(suffix)
            found = self._readings.get(base) or self._readings.get(base + "ap")
            if found:
                root, pattern = next((pair for pair in found if pair[0] in hints), found[0])
                if base not in self._readings:
                    pattern = pattern.removesuffix("ap")
                return root, pattern + stem[len(base) :]
        return "", ""
