"""Conjugates a root in a verb form: its stems, participles and verbal nouns."""

import re
from collections.abc import Iterator
from functools import cache

from ...morphology.morphemes import Origin
from ..tables import Row, read_table
from .inventory import FamilyEntry, stem_entries
from .nouns import WEAK, noun_family, root_classes
from .spelling import apply_rules, put_root, unseat_hamzas

_SLOTS = ("perfect", "imperfect", "passive perfect", "passive imperfect", "imperative")
_NOUN_SLOTS = {
    "active participle": ("active-participle", "adjective"),
    "passive participle": ("passive-participle", "adjective"),
    "verbal nouns": ("verbal-noun", "noun"),
}
_LONG_MIDDLE = re.compile("(?:(a)A|(i)y|(u)w)(?=.$)")


@cache
def _forms() -> dict[str, dict[str, Row]]:
    """The rows of the pattern table, by form and class of root."""
    forms: dict[str, dict[str, Row]] = {}
    for row in read_table("verb_patterns"):
        imperative = " ".join(_imperative(row["form"], p) for p in row["imperfect"].split())
        forms.setdefault(row["form"], {})[row["roots"]] = {**row, "imperative": imperative}
    return forms


@cache
def _irregular() -> dict[tuple[str, str], dict[str, list[str]]]:
    verbs: dict[tuple[str, str], dict[str, list[str]]] = {}
    for row in read_table("irregular_verbs"):
        verbs.setdefault((row["verb"], row["root"]), {})[row["slot"]] = row["stems"].split()
    return verbs


def _imperative(form: str, imperfect: str) -> str:
    stem = imperfect[1:]
    return ("Ca" if form == "IV" else "A" if stem[1] == "o" else "") + stem


def _stem(pattern: str, root: str, row: Row) -> str:
    if root.endswith("w") and not row["form"].startswith("I-"):
        root = root[:-1] + "y"  # the derived forms know only one kind of weak last letter
    return put_root(pattern, root)


def usual_rows(root: str) -> Iterator[Row]:
    """For each form, the row that a root of this class usually follows."""
    for rows in _forms().values():
        yield from [rows[name] for name in root_classes(root) if name in rows][:1]


def matching_rows(lemma: str, root: str, imperfect_vowels: str) -> Iterator[tuple[Row, str]]:
    """The rows that give this dictionary form (in Latin spelling, with no last vowel).

    Each comes with the root, whose weak last letter lexicons do not always give as it is spelled.
    """
    lemma = unseat_hamzas(lemma)
    roots = [root[:-1] + weak for weak in WEAK] if root[-1] in WEAK else [root]
    for form, rows in _forms().items():
        if form.startswith("I-") and imperfect_vowels and form[-1] not in imperfect_vowels:
            continue
        suited = [(rows[name], r) for name in root_classes(root) if name in rows for r in roots]
        for row, spelled_root in suited:
            if lemma == _dictionary_form(row, spelled_root):
                yield row, spelled_root if form.startswith("I-a") else root
                break


def _dictionary_form(row: Row, root: str) -> str:
    stem = _stem(row["perfect"].split()[0], root, row)
    return apply_rules("word", stem + "+a").removesuffix("a") if stem[-1] in WEAK else stem


def _stems(row: Row, root: str, slot: str) -> list[str]:
    """One stem, or the stem before a vowel and the stem before a consonant."""
    stems = [_stem(pattern, root, row) for pattern in row[slot].split()]
    if stems and row["roots"] == "doubled":
        stems.append(_stem(_forms()[row["form"]]["sound"][slot], root, row))
    elif stems and row["roots"] == "hollow":
        short = row["short"] if slot == "perfect" else r"\1\2\3"
        stems.append(_LONG_MIDDLE.sub(short, stems[0]))
    return stems


def _family(
    stems: list[str], slot: str, lemma: str, root: str, pattern: str, origin: Origin
) -> FamilyEntry:
    aspect = slot.split()[-1]
    family = FamilyEntry(f"{slot} {stems[0]}", lemma, slot.replace(" ", "-"), origin, root, pattern)
    if len(stems) == 1:
        family.stems = stem_entries(stems[0], aspect)
    else:
        before = "doubled" if stems[0].endswith("~") else "vowel"
        family.stems = stem_entries(stems[0], f"{aspect}/{before}")
        family.stems += stem_entries(stems[1], f"{aspect}/consonant")
    return family


def verb_families(row: Row, root: str, origin: Origin) -> Iterator[FamilyEntry]:
    lemma = _stem(row["perfect"].split()[0], root, row)
    derived = Origin.PATTERN if origin == Origin.PATTERN else Origin.DERIVED
    irregular = _irregular().get((lemma, root), {})
    for slot in _SLOTS:
        if slot not in irregular and (stems := _stems(row, root, slot)):
            slot_origin = origin if slot in _SLOTS[:2] else derived
            yield _family(stems, slot, lemma, root, row[slot].split()[0], slot_origin)
    for slot, (pos, word_class) in _NOUN_SLOTS.items():
        for pattern in row[slot].split():
            family = noun_family(_stem(pattern, root, row), word_class, pos, derived, lemma)
            family.root, family.pattern = root, pattern
            yield family


def irregular_families() -> Iterator[FamilyEntry]:
    for (lemma, root), slots in _irregular().items():
        for slot, stems in slots.items():
            yield _family(stems, slot, lemma, root, "", Origin.LISTED)
