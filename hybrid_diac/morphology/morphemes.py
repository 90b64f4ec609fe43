"""The factorizer's tables: prefixes, stems and suffixes, read from the model as they are needed.

All spelling rules were applied in training. A stem stops before any letter that inflection can
change, and its paradigm lists every way in which the word can go on from there. So a word is
its three parts side by side, and run time knows no grammar.
"""

from bisect import bisect_left, bisect_right
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from ..model.packing import COUNTS, GENRES, ONE_BYTE_ARABIC, Arrays, Pool, open_trie, view
from ..text.letters import fold

WILDCARD = "*"  # stands for a root letter in the key of a pattern
GUESSED, OPAQUE, OPEN = "?", "!", "#"  # keys of the stems that take their letters from the word
COUNTED = len(GENRES) + 1  # stems are also counted in unvocalized text
_CACHED = 1 << 13


class Origin(IntEnum):
    """How we know of a stem."""

    FIXED = 0  # the table of function words
    LISTED = 1  # a lexicon
    MODERN = 2  # the table of modern words
    DERIVED = 3  # a listed verb's passive, participle or verbal noun
    MINED = 4  # the training text
    PATTERN = 5  # a known root in a productive pattern
    GUESSED = 6  # the letter model
    OPAQUE = 7  # none: the word is taken whole


class Prefix(NamedTuple):
    id: int
    letters: str
    marks: bytes
    doubles: int  # SHADDA, if it doubles the stem's first letter
    needs: int  # feature bits that the stem and suffix must offer between them
    article: int  # 1 if it has the article
    group: int  # its part of a tag
    key: int  # a hash of its tags
    probability: list[float]  # given each part of speech


class Family(NamedTuple):
    """The spellings of one stem, such as qaal and qul (said), which share their counts."""

    id: int
    key: int
    lemma: int  # a hash, like `key`, so that it stays the same from one model to the next
    pattern: int  # likewise
    pos: int
    word_class: int  # its part of a tag: its own if it is common, else its part of speech
    origin: int
    weight: float  # its probability, smoothed
    counts: tuple[float, ...]
    cores: dict[int, tuple[float, ...]]  # its counts in each inflection


class Stem(NamedTuple):
    letters: str  # in a pattern, digits stand for the root's letters
    marks: bytes  # the last letter's vowel is left to the suffix
    paradigm: int
    features: int
    family: Family


class Suffix(NamedTuple):
    id: int
    letters: str
    marks: bytes
    joint: int  # the vowel of the stem's last letter
    features: int
    ending: int  # where the case or mood vowel is: 0 on the stem's last letter, -1 nowhere
    inflection: int  # person, gender and number
    group: int  # its part of a tag
    closing: int  # a hash of its case or mood, and state
    agreement: int  # see AGREEMENT
    share: float  # the probability of its inflection in its class
    probability: tuple[float, float]  # given the inflection: without and with the article


# What a neighbour needs to know of a reading. With the article, "plain" counts as "definite".
AGREEMENT = (
    "other",
    "verb",
    "caseless",
    "fixed",
    *(
        f"{case} {state}"
        for case in ("nominative", "accusative", "genitive", "ambiguous")
        for state in ("plain", "definite", "tanween")
    ),
)
CASELESS, FIRST_CASE = AGREEMENT.index("caseless"), AGREEMENT.index("nominative plain")


def trie_key(letters: str) -> bytes:
    return fold(letters).encode(ONE_BYTE_ARABIC)


class Morphemes:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._columns: dict[str, Any] = {name: view(array) for name, array in arrays.items()}
        self._spellings = Pool(arrays, "spellings")
        self._texts = Pool(arrays, "texts")
        self.stem_trie = open_trie(arrays["stem.trie"])
        self.roots = open_trie(arrays["root.trie"])
        self._suffix_trie = open_trie(arrays["suffix.trie"])
        self.parts_of_speech = [self._texts.text(i) for i in arrays["pos.name"].tolist()]
        self.genre_scales: list[float] = arrays["genre_scales"].tolist()
        self.initial_features = {
            bytes([letter]).decode(ONE_BYTE_ARABIC): bits
            for letter, bits in arrays["initial_features"].tolist()
        }
        self.slips = {
            (chr(int(intended)), chr(int(typed))): share
            for intended, typed, share in arrays["slips"].tolist()
        }
        self.prefixes: dict[bytes, list[Prefix]] = {}
        for index in range(len(arrays["prefix.needs"])):
            prefix = self._prefix(index)
            self.prefixes.setdefault(trie_key(prefix.letters), []).append(prefix)
        self.stems = lru_cache(_CACHED)(self._stems)
        self.family = lru_cache(_CACHED)(self._family)
        self.suffixes = lru_cache(_CACHED)(self._suffixes)

    def text(self, column: str, index: int) -> str:
        """An entry of a column of strings, such as "family.root" or "suffix.tags"."""
        return self._texts.text(self._columns[column][index])

    def _prefix(self, index: int) -> Prefix:
        spelling, doubles, needs, article, group, key = (
            self._columns[f"prefix.{name}"][index]
            for name in ("spelling", "doubles", "needs", "article", "group", "key")
        )
        letters, marks = self._spellings.spelling(spelling)
        probability = self._arrays["prefix.probability"][index].tolist()
        return Prefix(index, letters, marks, doubles, needs, article, group, key, probability)

    def _stems(self, key: bytes) -> list[Stem]:
        """The stems whose folded letters are `key`."""
        number = self.stem_trie.get(key)
        if number is None:
            return []
        column = self._columns
        return [
            Stem(
                *self._spellings.spelling(column["stem.spelling"][index]),
                column["stem.paradigm"][index],
                column["stem.features"][index],
                self.family(column["stem.family"][index]),
            )
            for index in range(column["stem.starts"][number], column["stem.starts"][number + 1])
        ]

    def _family(self, index: int) -> Family:
        column = self._columns
        codes = column["core.counts"]
        cores = {
            column["core.inflection"][core]: tuple(
                [COUNTS[code] for code in codes[core * COUNTED : (core + 1) * COUNTED]]
            )
            for core in range(column["core.starts"][index], column["core.starts"][index + 1])
        }
        return Family(
            index,
            column["family.key"][index],
            column["family.lemma"][index],
            column["pattern.key"][column["family.pattern"][index]],
            column["family.pos"][index],
            column["family.word_class"][index],
            column["family.origin"][index],
            column["family.weight"][index],
            tuple(map(sum, zip(*cores.values(), strict=True))) or (0.0,) * COUNTED,
            cores,
        )

    def pattern(self, family: Family) -> str:
        return self.text("pattern.name", self._columns["family.pattern"][family.id])

    def suffix_number(self, key: bytes) -> int | None:
        """The number that `suffixes` takes, if any suffix has these folded letters."""
        number: int | None = self._suffix_trie.get(b"-" + key)
        return number

    def _suffixes(self, number: int, paradigm: int) -> list[Suffix]:
        column = self._columns
        bounds = column["entry.starts"][number], column["entry.starts"][number + 1]
        first = bisect_left(column["entry.paradigm"], paradigm, *bounds)
        last = bisect_right(column["entry.paradigm"], paradigm, *bounds)
        return [self._suffix(index) for index in column["entry.suffix"][first:last]]

    def _suffix(self, index: int) -> Suffix:
        column = self._columns
        letters, marks = self._spellings.spelling(column["suffix.spelling"][index])
        probability = column["suffix.probability"]
        return Suffix(
            index,
            letters,
            marks,
            column["suffix.joint"][index],
            column["suffix.features"][index],
            column["suffix.ending"][index],
            column["suffix.inflection"][index],
            column["suffix.group"][index],
            column["suffix.closing"][index],
            column["suffix.agreement"][index],
            column["suffix.share"][index],
            (probability[2 * index], probability[2 * index + 1]),
        )
