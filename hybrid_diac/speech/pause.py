"""Where a speaker pauses, and what a pause does to the end of a word."""

from ..text.letters import ALIF, ALIF_MAQSURA, LAM, WAW, YA
from ..text.marks import BARE, DAMMA, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, TANWEEN, VOWEL
from ..text.sentences import Sentence
from ..text.token import Kind, Token

_PAUSES = (Kind.STOP, Kind.QUESTION, Kind.COMMA, Kind.COLON, Kind.OPEN, Kind.CLOSE, Kind.DASH)
_UNSPOKEN = (Kind.QUOTE, Kind.SYMBOL)
_LONG_VOWELS = ((DAMMA, WAW), (KASRA, YA))


def find_pauses(sentence: Sentence) -> set[int]:
    """The indexes of the words that come before punctuation, or last."""
    pauses = set()
    pause_follows = not sentence.is_cut
    for index in reversed(range(len(sentence.tokens))):
        token = sentence.tokens[index]
        # A lone prefix belongs to what follows it, even across a bracket.
        if pause_follows and len(token.skeleton) > 1 and token.skeleton != ALIF + LAM:
            pauses.add(index)
        if token.kind not in _UNSPOKEN:
            pause_follows = token.kind in _PAUSES
    return pauses


def pause_form(token: Token, marks: bytes) -> bytes:
    """Drop the last short vowel, unless it was given. Fathatan and its alif give a long a."""
    skeleton = token.skeleton
    last = len(marks) - 1
    if skeleton[-1] in (ALIF, ALIF_MAQSURA, WAW) and marks[-2] & VOWEL in TANWEEN:
        last -= 1
        if marks[last] & VOWEL == FATHATAN:
            return with_vowel(token, marks, last, FATHA)
    return silenced(token, marks, last)


def silenced(token: Token, marks: bytes, letter: int) -> bytes:
    """The marks with no vowel on one letter: a sukun, where the convention writes one."""
    if not marks[letter] & VOWEL:
        return marks
    is_long = letter > 0 and (marks[letter - 1] & VOWEL, token.skeleton[letter]) in _LONG_VOWELS
    return with_vowel(token, marks, letter, BARE if is_long or marks[letter] & SHADDA else SUKUN)


def with_vowel(token: Token, marks: bytes, letter: int, vowel: int) -> bytes:
    """Change one letter's vowel, unless the user wrote it. A shadda stays."""
    if token.given and token.given[letter] & VOWEL:
        return marks
    return marks[:letter] + bytes([marks[letter] & SHADDA | vowel]) + marks[letter + 1 :]
