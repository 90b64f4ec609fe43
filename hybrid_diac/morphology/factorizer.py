"""Takes a skeleton apart into prefix, stem and suffix, in every way that the tables allow."""

from collections.abc import Iterator
from itertools import product
from operator import mul
from typing import NamedTuple

from ..text.letters import ALIF, HAMZA, MIM, NUN, SIN, TA, WAW, YA
from ..text.marks import SHADDA, VOWEL
from .analysis import RADICALS, Analysis, fill_radicals
from .morphemes import OPAQUE, WILDCARD, Morphemes, Prefix, Stem, trie_key

BACK_OFF = 0.1  # the weight of a stem's other inflections beside the counts of this one
LONGEST_PREFIX = 5
LONGEST_PATTERN = 8

# In the key of a pattern, a weak letter stands for itself and most others for a root letter.
# Those that patterns add may be either.
_STANDS_FOR = {
    **{trie_key(letter)[0]: (trie_key(letter),) for letter in (ALIF, WAW, YA, HAMZA)},
    **{trie_key(c)[0]: (trie_key(c), WILDCARD.encode()) for c in (TA, MIM, NUN, SIN)},
}
_ROOT_LETTER = (WILDCARD.encode(),)


class Split(NamedTuple):
    """Where a stem could lie: what is before it is a prefix, and what is after it a suffix."""

    start: int
    end: int
    prefixes: list[Prefix]
    suffix_number: int


class Factorizer:
    def __init__(self, morphemes: Morphemes) -> None:
        self.morphemes = morphemes

    def splits(self, skeleton: str) -> list[Split]:
        key, morphemes = trie_key(skeleton), self.morphemes
        ends = [(end, morphemes.suffix_number(key[end:])) for end in range(1, len(key) + 1)]
        return [
            Split(start, end, prefixes, number)
            for start in range(min(LONGEST_PREFIX + 1, len(key)))
            if (prefixes := morphemes.prefixes.get(key[:start]))
            for end, number in ends
            if number is not None and end > start
        ]

    def listed(self, skeleton: str, splits: list[Split]) -> list[Analysis]:
        """The analyses whose stem the model lists."""
        key, stems = trie_key(skeleton), self.morphemes.stems
        analyses: list[Analysis] = []
        for split in splits:
            for stem in stems(key[split.start : split.end]):
                analyses += self.attach(skeleton, split, stem)
        return analyses

    def derived(self, skeleton: str, splits: list[Split]) -> list[Analysis]:
        """The analyses that put a known root into a productive pattern."""
        analyses: list[Analysis] = []
        for split in splits:
            typed = skeleton[split.start : split.end]
            for stem in self._patterns(typed):
                if not self.morphemes.suffixes(split.suffix_number, stem.paradigm):
                    continue
                root = self.morphemes.text("family.root", stem.family.id)
                root = fill_radicals(root, stem.letters, typed)
                if trie_key(root) in self.morphemes.roots:
                    body = fill_radicals(stem.letters, stem.letters, typed)
                    analyses += self.attach(skeleton, split, stem, body)
        return analyses

    def _patterns(self, letters: str) -> Iterator[Stem]:
        if len(letters) > LONGEST_PATTERN:
            return
        for parts in product(*[_STANDS_FOR.get(code, _ROOT_LETTER) for code in trie_key(letters)]):
            key = b"".join(parts)
            if 0 < key.count(_ROOT_LETTER[0]) <= len(RADICALS) and key in self.morphemes.stem_trie:
                yield from self.morphemes.stems(key)

    def whole(self, skeleton: str, marks: bytes) -> Analysis:
        """A reading that has no analysis, dressed as one so that every reading can be scored."""
        morphemes = self.morphemes
        stem = morphemes.stems(OPAQUE.encode())[0]
        stem = stem._replace(letters=skeleton, marks=marks[:-1] + bytes([marks[-1] & SHADDA]))
        suffixes = morphemes.suffixes(morphemes.suffix_number(b"") or 0, stem.paradigm)
        suffix = next(s for s in suffixes if s.joint == marks[-1] & VOWEL)
        return Analysis(0.0, marks, skeleton, morphemes.prefixes[b""][0], stem, suffix, 1.0, 1.0)

    def attach(
        self, skeleton: str, split: Split, stem: Stem, body: str = "", guess: float = 1.0
    ) -> list[Analysis]:
        """Every word that this stem makes with the split's affixes. `body` fills a pattern."""
        morphemes = self.morphemes
        suffixes = morphemes.suffixes(split.suffix_number, stem.paradigm)
        if not suffixes:
            return []
        body = body or stem.letters
        family = stem.family
        stem_features = stem.features | morphemes.initial_features[body[0]]
        analyses = []
        for suffix in suffixes:
            core = BACK_OFF * family.weight * suffix.share
            if counts := family.cores.get(suffix.inflection):
                core += sum(map(mul, counts, morphemes.genre_scales))
            offered = stem_features | suffix.features
            for prefix in split.prefixes:
                if prefix.needs & ~offered:
                    continue
                spelling = prefix.letters + body + suffix.letters
                slip = 1.0 if spelling == skeleton else self._slip(spelling, skeleton)
                if not slip:
                    continue
                marks = bytearray(prefix.marks + stem.marks + suffix.marks)
                marks[split.start] |= prefix.doubles
                marks[split.end - 1] |= suffix.joint
                affixes = prefix.probability[family.pos] * suffix.probability[prefix.article]
                probability = core * affixes * slip * guess
                analyses.append(
                    Analysis(probability, bytes(marks), spelling, prefix, stem, suffix, slip, guess)
                )
        return analyses

    def _slip(self, intended: str, typed: str) -> float:
        probability = 1.0
        for pair in zip(intended, typed, strict=True):
            if pair[0] != pair[1]:
                probability *= self.morphemes.slips.get(pair, 0.0)
        return probability
