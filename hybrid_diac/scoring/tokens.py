"""The tokens that stand for a reading in the morpheme and tag language models."""

from bisect import bisect_left

from ..model.packing import Arrays, view
from ..morphology.analysis import Analysis
from ..text.token import Kind

UNKNOWN_TAG = len(Kind)  # lower tokens are the boundary and the context classes


def tag_keys(analysis: Analysis) -> tuple[int, int]:
    """A reading's tag, with its ending: by its word class, and more roughly by part of speech."""
    family = analysis.stem.family
    affixes = analysis.prefix.group << 24 | analysis.suffix.group << 12
    return affixes | family.word_class, affixes | family.pos


class Tags:
    def __init__(self, arrays: Arrays) -> None:
        self._keys = view(arrays["keys"])

    def token(self, analysis: Analysis) -> int:
        for key in tag_keys(analysis):
            at = bisect_left(self._keys, key)
            if at < len(self._keys) and self._keys[at] == key:
                return UNKNOWN_TAG + 1 + at
        return UNKNOWN_TAG


# Prefixes, groups of suffixes and stems each have a range of tokens, in that order.
_FIRST_PREFIX, _FIRST_SUFFIX, FIRST_STEM = len(Kind), 1024, 2048


def morpheme_tokens(analysis: Analysis) -> tuple[int, ...]:
    prefix = analysis.prefix.id
    rest = FIRST_STEM + analysis.stem.family.id, _FIRST_SUFFIX + analysis.suffix.group
    # Leaving the empty prefix out lets a trigram reach from one stem to the next.
    return (_FIRST_PREFIX + prefix, *rest) if prefix else rest
