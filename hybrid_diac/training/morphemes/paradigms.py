"""Spells out every way in which a word of one class can go on from its stem."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...morphology.morphemes import AGREEMENT
from ...text.marks import BARE, TANWEEN, VOWEL
from ..tables import read_table
from .features import bits
from .spelling import apply_rules, letters_and_marks, seat_hamzas

CASES = ("nominative", "accusative", "genitive")
LAST_LETTER = "b"  # stands for the stem's last unchanging letter
_MOOD_FEATURES = {
    "indicative": ("indicative",),
    "subjunctive": ("dependent",),
    "jussive": ("dependent", "jussive"),
}
_VOWEL_ENDINGS = ("u", "a", "i", "o", "N", "FA", "K")
_table = cache(read_table)


class Inflected(NamedTuple):
    """A suffix as the tables give it, before it meets a stem."""

    inflection: str
    base: str  # what shows the inflection
    ending: str  # what shows the case or mood
    case: str
    state: str
    features: int
    hosts: str  # the kinds of pronoun that may follow: "noun", "verb", both or none
    alone: bool = True  # whether it can do without one


class SpelledSuffix(NamedTuple):
    letters: str
    marks: bytes
    joint: int
    features: int
    ending: int
    inflection: str
    closing: str  # case or mood, and state
    pronoun: str
    agreement: int
    name: str  # as the tables spell it
    tail: str
    kind: str  # suffixes that share this and their inflection compete with each other


def _nominal(word_class: str) -> Iterator[Inflected]:
    for form in _table("classes"):
        for row in _table("endings"):
            if form["class"] != word_class or row["declension"] != form["declension"]:
                continue
            definite = row["state"] == "definite"
            features = bits("article" if definite else "free")
            if row["case"] in ("genitive", "caseless"):
                features |= bits("genitive-article" if definite else "genitive")
            hosts = "noun" if row["state"] == "construct" else ""
            yield Inflected(
                form["inflection"], form["suffix"], row["suffix"], row["case"], row["state"],
                features, hosts,
            )  # fmt: skip


def _verbal(aspect: str, stands_before: str) -> Iterator[Inflected]:
    for row in _table("conjugation"):
        suffix = row["suffix"]
        if row["aspect"] != aspect:
            continue
        if stands_before == "doubled" and suffix == "o":
            suffix = "a"  # a doubled letter cannot rest
        if stands_before and suffix.startswith("o") != (stands_before == "consonant"):
            continue
        features = bits(*row["persons"].split() or ["free"], *_MOOD_FEATURES.get(row["mood"], ()))
        base, ending = ("", suffix) if row["mood"] else (suffix, "")
        yield Inflected(row["inflection"], base, ending, row["mood"], "", features, "verb")


def _fixed(kind: str) -> Iterator[Inflected]:
    features = bits("free", "genitive") if kind.startswith("governed") else bits("free")
    hosts = {"host": "noun", "governed-host": "noun", "verb-like-host": "noun verb"}.get(kind, "")
    yield Inflected("base", "", "", "", "", features, hosts, alone=not hosts)


def _opaque() -> Iterator[Inflected]:
    for state, vowels in (("", "uai"), ("indefinite", "NFK")):
        for case, vowel in zip(CASES, vowels, strict=True):
            yield Inflected("base", "", vowel, case, state, 0, "")
    yield Inflected("base", "", "o", "caseless", "", 0, "")
    yield Inflected("base", "", "", "", "", 0, "")


def _inflected(word_class: str) -> Iterator[Inflected]:
    name, _, detail = word_class.partition("/")
    if name == "fixed":
        return _fixed(detail)
    if name == "opaque":
        return _opaque()
    if name in ("perfect", "imperfect", "imperative"):
        return _verbal(name, detail)
    return _nominal(name)


def _spell(word: str) -> tuple[str, bytes]:
    return letters_and_marks(seat_hamzas(apply_rules("word", LAST_LETTER + word)))


def paradigm(word_class: str, tail: str) -> list[SpelledSuffix]:
    """`tail` is the part of the stem that inflection may change. Cases that come out
    spelled alike are one suffix."""
    alike: dict[tuple[str, bytes, str, str], list[tuple[Inflected, str]]] = defaultdict(list)
    for form in _inflected(word_class):
        pronouns = [("", "")] if form.alone else []
        for row in _table("enclitics"):
            takes_two = "=" not in row["form"] or form.hosts == "verb"
            if takes_two and set(row["hosts"].split()) & set(form.hosts.split()):
                pronouns.append(("=" + row["form"], row["tag"]))
        for pronoun, tag in pronouns:
            letters, marks = _spell(f"{tail}+{form.base}{form.ending}{pronoun}")
            alike[letters, marks, form.inflection, tag].append((form, pronoun))
    return [
        _merge(word_class, tail, letters, marks, pronoun, forms)
        for (letters, marks, _, pronoun), forms in alike.items()
    ]


def _merge(
    word_class: str,
    tail: str,
    letters: str,
    marks: bytes,
    pronoun: str,
    forms: list[tuple[Inflected, str]],
) -> SpelledSuffix:
    first, attached = forms[0]
    cases = list(dict.fromkeys(form.case for form, _ in forms if form.case))
    states = {form.state for form, _ in forms}
    state = first.state if len(states) == 1 and not pronoun and first.state != "definite" else ""
    features = 0
    for form, _ in forms:
        features |= form.features
    ending = _ending_letter(tail, first, attached, marks, len(cases))
    tanween = ending >= 0 and marks[ending] & VOWEL in TANWEEN
    kind = word_class.partition("/")[0]
    return SpelledSuffix(
        letters[1:], marks[1:], marks[0], features, ending, first.inflection,
        " ".join([*cases, state]).strip(), pronoun, _agreement(kind, cases, tanween),
        first.base + first.ending + attached.replace("=", ""), tail,
        f"{kind} {tail[-2:] if tail[-1:] in ('w', 'y') else ''}",
    )  # fmt: skip


def _ending_letter(tail: str, form: Inflected, pronoun: str, marks: bytes, cases: int) -> int:
    """The letter whose vowel shows the case or mood, or -1 if none does."""
    if form.ending not in _VOWEL_ENDINGS or pronoun == "=iy":
        return -1
    for index, code in enumerate(marks):
        if code & VOWEL in TANWEEN:
            return index
    word = f"{tail}+{form.base}a" if form.base else tail + "a"
    index = len(_spell(word)[0]) - 1
    lost = index >= len(marks) or marks[index] & VOWEL == BARE or cases == len(CASES)
    return -1 if lost or (tail[-1:] in ("w", "y") and form.ending == "o") else index


def _agreement(kind: str, cases: list[str], tanween: bool) -> int:
    if kind == "fixed" or (kind == "opaque" and not cases):
        return AGREEMENT.index("fixed")
    if kind in ("perfect", "imperfect", "imperative"):
        return AGREEMENT.index("verb")
    if cases == ["caseless"]:
        return AGREEMENT.index("caseless")
    case = cases[0] if len(cases) == 1 else "ambiguous"
    return AGREEMENT.index(f"{case} {'tanween' if tanween else 'plain'}")
