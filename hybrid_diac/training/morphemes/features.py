"""The feature bits by which a prefix chooses its stems and suffixes."""

from ...text.letters import ALIF, LAM, SUN_LETTERS

_NAMES = (
    *("a", "u", "merged-a", "merged-u"),  # the vowel of an imperfect's prefix; stems offer these
    *("moon", "sun", "lam", "wasl"),  # the stem's first letter
    *("free", "article", "genitive", "genitive-article"),  # what may stand before it
    *("indicative", "dependent", "jussive"),
    *("C", "n", "t", "y"),  # the letter of an imperfect's prefix
)


def bits(*names: str) -> int:
    return sum({1 << _NAMES.index(name) for name in names})


def initial_features(letter: str) -> int:
    if letter in (ALIF, LAM):
        return bits("wasl" if letter == ALIF else "lam")
    return bits("sun" if letter in SUN_LETTERS else "moon")
