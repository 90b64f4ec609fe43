"""Lays the inventory out as the arrays that `morphology.morphemes` reads, with flat statistics."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np

from ...model.packing import (
    ONE_BYTE_ARABIC,
    Array,
    open_trie,
    pack_pool,
    pack_spelling,
    pack_trie,
    text_hash,
)
from ...morphology.analysis import RADICALS
from ...morphology.morphemes import COUNTED, WILDCARD, Origin, trie_key
from ...morphology.tags import read_tags
from ...text.letters import LETTERS
from ...text.marks import SHADDA
from ..tables import read_table
from .features import initial_features
from .inventory import FamilyEntry, Inventory
from .paradigms import SpelledSuffix, paradigm
from .prefixes import prefix_chains
from .spelling import arabic, letters_and_marks, pattern_name, seat_hamzas

Key = TypeVar("Key", bound=Hashable)
_WILDCARDS = str.maketrans(RADICALS, WILDCARD * len(RADICALS))
_paradigm = cache(paradigm)


class Numbering(dict[Key, int]):
    """Numbers things in the order in which they are first asked for."""

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


@dataclass
class Packed:
    arrays: dict[str, Array]
    families: list[FamilyEntry]
    suffixes: list[SpelledSuffix]
    paradigms: list[tuple[str, str]]  # class and tail


def _columns(table: str, rows: list[tuple[int, ...]], **types: Any) -> dict[str, Array]:
    columns = zip(types.items(), zip(*rows, strict=True), strict=True)
    return {f"{table}.{name}": np.array(values, dtype) for (name, dtype), values in columns}


def _indexed(keys: Iterable[bytes]) -> tuple[Array, Array, Array]:
    """A trie of the keys, the order that sorts them by their number in it, and where each
    number starts in that order."""
    listed = list(keys)
    array = pack_trie(listed)
    trie = open_trie(array)
    numbers = np.array([trie[key] for key in listed])
    starts = np.append(0, np.cumsum(np.bincount(numbers))).astype(np.uint32)
    return array, np.argsort(numbers, kind="stable"), starts


class _Packer:
    def __init__(self) -> None:
        self.spellings = Numbering[bytes]()
        self.texts = Numbering[str]()
        self.paradigms = Numbering[tuple[str, str]]()
        self.suffixes = Numbering[SpelledSuffix]()
        self.inflections = Numbering[str]()
        self.pos = [row["tag"] for row in read_tags() if row["group"] == "pos"]

    def prefixes(self) -> dict[str, Array]:
        groups = Numbering[str]()
        rows: list[tuple[int, ...]] = [
            (
                self.spellings[pack_spelling(*letters_and_marks(chain.form.removesuffix("~")))],
                SHADDA * chain.form.endswith("~"),
                chain.needs,
                "definite" in chain.tags,
                groups[chain.group],
                text_hash(chain.tags),
                self.texts[chain.tags],
            )
            for chain in prefix_chains()
        ]
        return _columns(
            "prefix", rows, spelling="u4", doubles="u1", needs="u4", article="u1", group="u1",
            key="u4", tags="u2",
        )  # fmt: skip

    def families(self, families: list[FamilyEntry]) -> dict[str, Array]:
        patterns = Numbering[str]()
        rows: list[tuple[int, ...]] = [
            (
                text_hash(family.key),
                text_hash(family.lemma),
                self.texts[arabic(family.root)],
                patterns[family.pattern],
                self.pos.index(family.pos),
                family.origin,
            )
            for family in families
        ]
        names: list[tuple[int, ...]] = [
            (text_hash(pattern), self.texts[pattern_name(pattern)]) for pattern in patterns
        ]
        roots = {arabic(f.root) for f in families if f.root and f.origin != Origin.PATTERN}
        return {
            **_columns(
                "family", rows, key="u4", lemma="u4", root="u2", pattern="u2", pos="u1", origin="u1"
            ),
            **_columns("pattern", names, key="u4", name="u2"),
            "root.trie": pack_trie(sorted(map(trie_key, roots))),
            "pos.name": np.array([self.texts[name] for name in self.pos], "u2"),
        }

    def stems(self, families: list[FamilyEntry]) -> dict[str, Array]:
        stems = [(stem, number) for number, f in enumerate(families) for stem in f.stems]
        trie, order, starts = _indexed(trie_key(s.letters.translate(_WILDCARDS)) for s, _ in stems)
        rows: list[tuple[int, ...]] = [
            (
                self.spellings[pack_spelling(stem.letters, stem.marks)],
                self.paradigms[stem.word_class, stem.tail],
                stem.features,
                family,
            )
            for stem, family in (stems[index] for index in order)
        ]
        columns = _columns("stem", rows, spelling="u4", paradigm="u2", features="u1", family="u4")
        return {**columns, "stem.trie": trie, "stem.starts": starts}

    def entries(self) -> dict[str, Array]:
        """Which suffixes each paradigm has, by their letters and then by paradigm."""
        entries = [(n, suffix) for key, n in self.paradigms.items() for suffix in _paradigm(*key)]
        trie, order, starts = _indexed(b"-" + trie_key(suffix.letters) for _, suffix in entries)
        rows: list[tuple[int, ...]] = [(entries[i][0], self.suffixes[entries[i][1]]) for i in order]
        columns = _columns("entry", rows, paradigm="u2", suffix="u4")
        return {**columns, "suffix.trie": trie, "entry.starts": starts}

    def suffix_records(self) -> dict[str, Array]:
        groups = Numbering[tuple[str, str, bool]]()
        rows: list[tuple[int, ...]] = [
            (
                self.spellings[pack_spelling(s.letters, s.marks)],
                s.joint,
                s.features,
                s.ending,
                self.inflections[s.inflection],
                groups[s.inflection, s.closing, bool(s.pronoun)],
                text_hash(f"{s.closing} {bool(s.pronoun)}"),
                s.agreement,
                self.texts[f"{s.inflection.removeprefix('base')} {s.closing} {s.pronoun}"],
                self.texts[arabic(s.name)],
                self.texts[arabic(seat_hamzas("b" + s.tail)[1:])],
            )
            for s in self.suffixes
        ]
        return _columns(
            "suffix", rows, spelling="u4", joint="u1", features="u4", ending="i1",
            inflection="u1", group="u2", closing="u4", agreement="u1", tags="u2", name="u2",
            tail="u2",
        )  # fmt: skip


def _flat_statistics(arrays: dict[str, Array]) -> dict[str, Array]:
    families, parts_of_speech = len(arrays["family.key"]), len(arrays["pos.name"])
    slips = [(ord(row["intended"]), ord(row["typed"]), 0) for row in read_table("slips")]
    return {
        "family.weight": np.ones(families, "f4"),
        "family.word_class": arrays["family.pos"].astype("u2"),
        "core.starts": np.zeros(families + 1, "u4"),
        "core.inflection": np.zeros(1, "u1"),
        "core.counts": np.zeros((1, COUNTED), "u1"),
        "prefix.probability": np.ones((len(arrays["prefix.needs"]), parts_of_speech), "f4"),
        "suffix.probability": np.ones((len(arrays["suffix.joint"]), 2), "f4"),
        "suffix.share": np.ones(len(arrays["suffix.joint"]), "f4"),
        "genre_scales": np.zeros(COUNTED, "f4"),
        "slips": np.array(slips, "f4"),
    }


def pack(inventory: Inventory) -> Packed:
    packer, families = _Packer(), list(inventory.families.values())
    # The inflections' numbers are features of the context scorer, so their order is fixed.
    for row in (*read_table("classes"), *read_table("conjugation")):
        packer.inflections[row["inflection"]]
    arrays = {**packer.prefixes(), **packer.families(families), **packer.stems(families)}
    arrays |= packer.entries()
    arrays |= packer.suffix_records()
    arrays |= pack_pool("spellings", packer.spellings)
    arrays |= pack_pool("texts", (text.encode() for text in packer.texts))
    arrays["initial_features"] = np.array(
        [(letter.encode(ONE_BYTE_ARABIC)[0], initial_features(letter)) for letter in LETTERS], "u4"
    )
    arrays |= _flat_statistics(arrays)
    return Packed(arrays, families, list(packer.suffixes), list(packer.paradigms))
