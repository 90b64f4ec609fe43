"""What the context scorer sees of a word and of its candidates.

Features are 32-bit hashes of spellings and tags, never table positions, so a trained scorer
also fits a model that was rebuilt or adapted.
"""

import math
import zlib
from bisect import bisect_left
from collections.abc import Sequence

from ..model.packing import GENRES, ONE_BYTE_ARABIC, Arrays, mix, view
from ..morphology.candidates import Candidate
from ..morphology.morphemes import COUNTED, Origin, trie_key
from ..text.letters import ALIF, HA, LETTERS, MIM, NUN, TA, WAW, YA

WORD_FEATURES = (
    *("word", "stem", "lemma", "pattern"),
    *("first 2", "first 3", "last 1", "last 2", "last 3", "shape"),
    *("parts of speech", "prefix", "inflection", "left cluster", "right cluster"),
)
CANDIDATE_FEATURES = (
    *("form", "core", "stem", "stem and ending", "pattern"),
    *("ending", "tags", "origin", "prefix"),
)
# A candidate's numbers: the counts of its form, core and stem; then three log probabilities.
FORM_COUNTS = slice(0, len(GENRES))
CORE_COUNTS = slice(FORM_COUNTS.stop, FORM_COUNTS.stop + COUNTED)
STEM_COUNTS = slice(CORE_COUNTS.stop, CORE_COUNTS.stop + COUNTED)
MEASURES = STEM_COUNTS.stop + 3
LOG_SCALE = 0.25  # brings logarithms near 1
ABSENT = 0
POSSIBLE = 0.02  # a part of speech counts as possible from this share of the leading reading

# What a reading's currency owes to its stem's other inflections, and to no count at all.
STEM_CURRENCY, LEAST_CURRENCY = 0.1, 0.5
UNLISTED_CURRENCY = 0.001  # the factor for a stem that is only derived or guessed

_NO_COUNTS = (0.0,) * COUNTED
_KEPT_IN_SHAPE = trie_key(ALIF + WAW + YA + TA + MIM + NUN + HA)
_SHAPE = bytes(
    byte if byte in _KEPT_IN_SHAPE or byte not in trie_key(LETTERS) else ord("*")
    for byte in range(256)
)


def word_hash(skeleton: str) -> int:
    return zlib.crc32(trie_key(skeleton))


class Clusters:
    """Classes of words by the company that they keep in unvocalized text, on each side."""

    def __init__(self, arrays: Arrays) -> None:
        self._words = view(arrays["cluster.words"])
        self._classes = view(arrays["cluster.classes"])

    def of(self, word: int) -> tuple[int, int]:
        """Numbers from 1, or zeros for a word too rare to be classed."""
        at = bisect_left(self._words, word)
        if at == len(self._words) or self._words[at] != word:
            return 0, 0
        return self._classes[2 * at], self._classes[2 * at + 1]


def _numbered(values: Sequence[int]) -> list[int]:
    return [mix(value, number + 1) for number, value in enumerate(values)]


def class_features(kind: int) -> list[int]:
    """Those of a token that is not a word."""
    return [mix(kind, 0)] + [ABSENT] * (len(WORD_FEATURES) - 1)


def _currency(candidate: Candidate) -> float:
    """How likely a reading is by unvocalized text. Vocalized counts would tell the scorer,
    while it trains, the very word that it is asked about."""
    _, _, _, prefix, stem, suffix, slip, guess = candidate.analysis
    family = stem.family
    uses = family.cores.get(suffix.inflection, _NO_COUNTS)[-1]
    uses += (STEM_CURRENCY * family.counts[-1] + LEAST_CURRENCY) * suffix.share
    if family.origin >= Origin.PATTERN:
        uses *= UNLISTED_CURRENCY
    return uses * prefix.probability[family.pos] * suffix.probability[prefix.article] * slip * guess


def word_features(skeleton: str, candidates: Sequence[Candidate], clusters: Clusters) -> list[int]:
    currencies = [_currency(candidate) for candidate in candidates]
    most = max(currencies)
    _, _, _, prefix, stem, suffix, _, _ = candidates[currencies.index(most)].analysis
    family = stem.family
    possible = 0
    for candidate, currency in zip(candidates, currencies, strict=True):
        if currency >= POSSIBLE * most:
            possible |= 1 << candidate.analysis.stem.family.pos
    letters, word = skeleton.encode(ONE_BYTE_ARABIC), word_hash(skeleton)
    parts = letters[:2], letters[:3], letters[-1:], letters[-2:], letters[-3:]
    return _numbered(
        (
            *(word, family.key, family.lemma, mix(family.pattern, family.pos)),
            *map(zlib.crc32, parts),
            zlib.crc32(trie_key(skeleton).translate(_SHAPE)),
            possible,
            mix(prefix.key, family.pos),
            family.pos << 16 | suffix.inflection << 8 | len(suffix.letters),
            *clusters.of(word),
        )
    )


def candidate_features(candidate: Candidate) -> list[int]:
    _, marks, spelling, prefix, stem, suffix, _, _ = candidate.analysis
    family = stem.family
    closing = mix(suffix.closing, prefix.article)
    return _numbered(
        (
            zlib.crc32(spelling.encode(ONE_BYTE_ARABIC) + marks),
            mix(family.key, suffix.inflection),
            family.key,
            mix(family.key, closing),
            mix(family.pattern, family.pos),
            mix(closing, marks[-1]),
            mix(closing, family.pos << 8 | suffix.inflection),
            mix(closing, family.pos << 8 | family.origin),
            mix(prefix.key, family.pos),
        )
    )


def candidate_measures(candidate: Candidate) -> list[float]:
    _, _, _, prefix, stem, suffix, slip, guess = candidate.analysis
    family = stem.family
    affixes = prefix.probability[family.pos] * suffix.probability[prefix.article] * suffix.share
    return [
        *candidate.form.counts,
        *family.cores.get(suffix.inflection, _NO_COUNTS),
        *family.counts,
        math.log(affixes),
        math.log(slip),
        math.log(guess),
    ]
