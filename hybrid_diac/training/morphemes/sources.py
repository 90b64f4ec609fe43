"""Fills the inventory from our own tables and from the Camel Morph and Buckwalter lexicons."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from ...morphology.analysis import RADICALS
from ...morphology.morphemes import GUESSED, OPAQUE, OPEN, Origin
from ...text.convention import conventional, open_clusters, unmarked_letters
from ...text.marks import SHADDA, SUKUN, join, split
from ...text.tables import read_rows
from ..tables import Row, read_table
from .features import bits
from .inventory import FamilyEntry, Inventory, StemEntry, stem_entries
from .nouns import RootFinder, noun_family, pattern_families, root_shape
from .spelling import latin, letters_and_marks, unseat_hamzas
from .verbs import irregular_families, matching_rows, usual_rows, verb_families

_PRODUCTIVE = 12  # a shape of root needs this many known roots to be given patterns
_ARTICLE = re.compile("^Al(?:o|(?=.~))(.)~?")
# The classes of lexicon/classes.tsv that Buckwalter's categories stand for. Those that are
# left out list the spellings of a stem before a suffix, which our joint rules make.
_BUCKWALTER = {
    **dict.fromkeys(("N", "Ndu", "N/At", "NduAt", "NF", "N0F", "N0F_Nh"), ("noun",)),
    **dict.fromkeys(("N0", "N0_Nh", "N0_Nhy"), ("noun", "diptote")),
    **dict.fromkeys(("Nall", "N-ap", "N/ap"), ("adjective",)),
    **dict.fromkeys(("Nap", "NapAt", "Napdu"), ("feminine",)),
    "NAt": ("feminine-plural",),
    "Ndip": ("diptote",),
    "Nel": ("elative",),
    "Nprop": ("name",),
}
_MODERN = {"name": "name", "loan": "loan", "noun": "noun", "adj": "adjective"}
_OPEN_CLASSES = ("noun", "adjective", "feminine", "diptote", "foreign", "indeclinable", "perfect")


def stem_spelling(word: str) -> str:
    """A lexicon's stem in our convention and Latin spelling, with no vowel on its last letter."""
    skeleton, given = split(word)
    if not skeleton:
        return ""
    marks = bytearray(conventional(skeleton, given[:-1] + bytes([given[-1] & SHADDA])))
    for index in unmarked_letters(skeleton, marks):
        if index < len(marks) - 1:
            marks[index] |= SUKUN
    return latin(join(skeleton, bytes(marks)))


def _without_article(stem: str) -> str:
    return _ARTICLE.sub(r"\1", stem)


def _camel_root(row: Row) -> str:
    root = unseat_hamzas(latin(row["root"].replace(".", "")))
    return root if len(root) in (3, 4) and row["root"].count(".") == len(root) - 1 else ""


def _buckwalter_roots(row: Row) -> list[str]:
    heading = latin(row["root"]).replace("A", "C")
    letters = re.findall(r"\w(?:/\w)?", heading)
    if len(letters) == 2:
        letters.append(letters[1])
    if len(letters) not in (3, 4) or not heading.isascii():
        return []
    return ["".join(root) for root in product(*(letter.split("/") for letter in letters))]


class _Builder:
    def __init__(self, folder: Path) -> None:
        self.inventory = Inventory()
        self.camel = read_rows(folder / "camel-morph" / "stems.tsv")
        self.buckwalter = read_rows(folder / "buckwalter" / "stems.tsv")
        self.roots = sorted({root for row in self.camel if (root := _camel_root(row))})
        headings = {root for row in self.buckwalter for root in _buckwalter_roots(row)}
        self.finder = RootFinder(self.roots + sorted(headings - set(self.roots)))

    def add_noun(
        self,
        stem: str,
        word_class: str,
        pos: str,
        origin: Origin = Origin.LISTED,
        lemma: str = "",
        roots: list[str] | None = None,
    ) -> None:
        stem = _without_article(stem)
        if not stem:
            return
        root, pattern = self.finder.find(stem, roots or ())
        if pos in ("foreign", "loan") or (
            pos == "name" and roots is not None and root not in roots
        ):
            word_class = pos = "loan" if pos == "loan" else "foreign"
            root = pattern = ""
        spellings = {stem: origin}
        if word_class in ("foreign", "loan"):
            # With its clusters opened it is the usual reading, but both are offered.
            skeleton, marks = letters_and_marks(stem)
            opened = latin(join(skeleton, open_clusters(skeleton, marks)))
            spellings = {stem: Origin.DERIVED, opened: origin}
        for spelling, known_from in spellings.items():
            family = noun_family(spelling, word_class, pos, known_from, lemma or stem)
            family.root, family.pattern = root, pattern
            self.inventory.add(family)

    def verbs(self) -> Iterator[FamilyEntry]:
        yield from irregular_families()
        listed = (
            (stem_spelling(row["lemma"]), root, re.sub("[^aiu]", "", row["lemma_tag"]))
            for row in self.camel
            if row["class"] == "[STEM-PV]" and (root := _camel_root(row))
        )
        for lemma, root, vowels in dict.fromkeys(listed):
            yield from self._conjugate(lemma, root, vowels, Origin.LISTED)
        for row in read_table("modern_words"):
            if row["class"] == "verb":
                perfect, _, imperfect = row["stem"].partition("/")
                lemma = stem_spelling(perfect)
                vowels = "".join(re.findall("[aiu]", stem_spelling(imperfect))[-1:])
                root = re.sub("^ta|[aiuo~A]", "", unseat_hamzas(lemma))
                yield from self._conjugate(lemma, root, vowels, Origin.MODERN)

    def _conjugate(
        self, lemma: str, root: str, vowels: str, origin: Origin
    ) -> Iterator[FamilyEntry]:
        """If `root` does not give the verb, try each known root that its letters allow."""
        rows = list(matching_rows(lemma, root, vowels))
        if not rows:
            letters = set(unseat_hamzas(lemma) + "wy")
            roots = filter(letters.issuperset, self.roots)
            rows = [match for root in roots for match in matching_rows(lemma, root, vowels)]
        for row, spelled_root in rows:
            yield from verb_families(row, spelled_root, origin)

    def add_buckwalter_nouns(self) -> None:
        for row in self.buckwalter:
            stem, lemma = stem_spelling(row["vocalized"]), stem_spelling(row["lemma"])
            for word_class in _BUCKWALTER.get(row["category"].removesuffix("_L"), ()):
                spelled = stem + "ap" if word_class == "feminine" else stem
                spelled = spelled.replace("aAap", "aAp")
                pos = {"ADJ": "adjective", "NOUN_PROP": "name"}.get(row["pos"], "noun")
                if pos == "name" or word_class == "name":
                    pos = word_class = "name"
                elif word_class == "elative":
                    pos = "elative"
                elif row["category"] == "N0" and not re.search("(aY|C)$", stem):
                    pos = "loan"
                elif pos == "noun" and not lemma.startswith(stem[:-1]):
                    pos = "plural-noun"
                self.add_noun(spelled, word_class, pos, lemma=lemma, roots=_buckwalter_roots(row))

    def add_camel_nouns(self) -> None:
        for row in self.camel:
            lemma, roots = stem_spelling(row["lemma"]), [_camel_root(row)]
            diptote = row["diptote"] == "1"
            if row["pos"] == "noun_prop" and row["class"] == "[STEM-NOM]":
                self.add_noun(lemma, "name", "name", roots=roots)
            elif row["pos"] not in ("adj", "adj_comp", "adj_num") or "-CONJ" in row["class"]:
                continue
            elif row["number"] == "-" and row["gender"] == "-":
                word_class = "elative" if diptote else "adjective"
                self.add_noun(lemma, word_class, word_class, roots=roots)
            elif row["cond_t"].startswith("MS"):
                # The source cuts a stem before a weak or hamzated last letter, named in cond_s.
                cut = row["cond_s"].replace("#dip", "").strip()
                if (rest := {"": "", "#A'": "C", "#A'-w": "C", "#aY": "aY"}.get(cut)) is not None:
                    pos = "plural-noun" if row["number"] == "p" else "adjective"
                    word_class = "diptote" if diptote else "plural"
                    stem = stem_spelling(row["stem"]) + rest
                    self.add_noun(stem, word_class, pos, lemma=lemma, roots=roots)

    def add_own_nouns(self) -> None:
        for row in read_table("modern_words"):
            if row["class"] == "verb":
                continue
            stem, pos = stem_spelling(row["stem"]), _MODERN.get(row["class"], "foreign")
            self.add_noun(stem, pos, pos, Origin.MODERN)
            if pos == "noun" and re.search("aA.i(?:y?.|y)$|aAC$", stem):  # may be a plural
                self.add_noun(stem, "diptote", pos, Origin.MODERN)


def _fixed_families() -> Iterator[FamilyEntry]:
    for row in read_table("function_words"):
        word = latin(join(*split(row["word"])))
        host = row["kind"].endswith("host")
        key = f"{'host' if host else 'fixed'} {word}"
        stems = stem_entries(word, f"fixed/{row['kind']}")
        yield FamilyEntry(key, word, row["pos"], Origin.FIXED, stems=stems)


def _placeholder_families() -> Iterator[FamilyEntry]:
    """Families for stems that take their letters from the word at hand."""

    def family(mark: str, pos: str, origin: Origin, *classes: str, needs: str = "") -> FamilyEntry:
        features = bits(*needs.split())
        stems = [StemEntry(mark, b"\0", name, "", features) for name in classes]
        return FamilyEntry(f"{mark} {classes[0]} {needs}", mark, pos, origin, stems=stems)

    yield family(OPAQUE, "unanalyzed", Origin.OPAQUE, "opaque")
    yield family(GUESSED, "foreign", Origin.GUESSED, "foreign", "feminine-name")
    yield family(GUESSED, "loan", Origin.GUESSED, "loan")
    yield family(GUESSED, "foreign", Origin.GUESSED, "indeclinable")  # the guesser wants it last
    for name in _OPEN_CLASSES:
        pos = {"feminine": "noun", "diptote": "name", "indeclinable": "foreign"}.get(name, name)
        yield family(OPEN, pos, Origin.MINED, name)
    for vowel in "au":
        yield family(OPEN, "imperfect", Origin.MINED, "imperfect", needs=vowel)


def _patterns(roots: set[str]) -> Iterator[FamilyEntry]:
    shapes = Counter(map(root_shape, sorted(roots)))
    for shape in (shape for shape, count in shapes.items() if count >= _PRODUCTIVE):
        verbs = (f for row in usual_rows(shape) for f in verb_families(row, shape, Origin.PATTERN))
        for family in (*pattern_families(shape), *verbs):
            digits = sorted(set(shape) & set(RADICALS))
            family.stems = [
                stem
                for stem in family.stems
                if digits and sorted(c for c in stem.letters if c in RADICALS) == digits
            ]
            yield family


def build_inventory(folder: Path) -> Inventory:
    """`folder` holds the source lexicons. Where sources differ, the first describes the stem."""
    builder = _Builder(folder)
    inventory = builder.inventory
    for family in (*_placeholder_families(), *_fixed_families()):
        inventory.add(family)
    verbs = list(builder.verbs())
    for family in verbs:
        if family.key.startswith("noun "):
            builder.finder.add(family.key.removeprefix("noun "), family.root, family.pattern)
    for row in read_table("irregular_nouns"):
        builder.add_noun(stem_spelling(row["stem"]), row["class"], row["pos"])
    # A participle or verbal noun that a lexicon lists is still described as one.
    described = {family.key: family.pos for family in reversed(verbs)}
    builder.add_buckwalter_nouns()
    builder.add_camel_nouns()
    builder.add_own_nouns()
    for family in inventory.families.values():
        if family.pos in ("noun", "adjective"):
            family.pos = described.get(family.key, family.pos)
    for family in verbs:
        inventory.add(family)
    for family in _patterns({family.root for family in inventory.families.values()} - {""}):
        inventory.add(family)
    return inventory
