"""The one marking convention used inside the package.

Every consonant has a vowel or a sukun. Long vowels, alifs and the article's lam before a sun
letter are bare. Fathatan stands before its alif. A word is stored without the helping vowel
that it takes before hamzat al-wasl.
"""

import re

from .letters import (
    ALIF,
    ALIF_HAMZA_BELOW,
    ALIF_MADDA,
    ALIF_MAQSURA,
    ALIFS,
    LAM,
    SIN,
    SUN_LETTERS,
    WAW,
    YA,
)
from .marks import BARE, DAMMA, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, TANWEEN, VOWEL

_LONG = {WAW: DAMMA, YA: KASRA}
# The article's lam, after any of wa, fa, bi, ka, li and the question's hamza.
_ARTICLE = re.compile("أ?[وف]?(?:[بكت]?ا|ل)ل(?=.)|آل(?=.)")
_GOD = re.compile("أ?[وف]?(?:[بت]?ال|ل)(ل)هم?")  # Allah, whose second lam is often left bare
_MIN = re.compile("[وفلأ]?من")  # "from"
_PLURAL_PRONOUN = re.compile("[هكت]م$")  # -hum, -kum, -tum
_SILENT_WAW = re.compile("[وفبلك]*(?:عمرو|[هأ]?أولئك.*|أول[وي]|أولا[تء])")  # Amr, "those", "owners"


def helping_vowel(skeleton: str, marks: bytes) -> int:
    """The vowel that replaces a word's final sukun before hamzat al-wasl."""
    if _MIN.fullmatch(skeleton) and marks[-2] == KASRA:
        return FATHA
    if _PLURAL_PRONOUN.search(skeleton) and marks[-2] in (DAMMA, KASRA, DAMMA | SHADDA):
        return DAMMA
    return KASRA


def _may_be_bare(skeleton: str, marks: bytes | bytearray, i: int) -> bool:
    letter = skeleton[i]
    if letter in ALIFS:
        return True
    if letter in _LONG:
        lengthens = i > 0 and marks[i - 1] & VOWEL == _LONG[letter]
        return lengthens or (letter == WAW and bool(_SILENT_WAW.fullmatch(skeleton)) and i > 0)
    may_be_article = letter == LAM and i > 0 and skeleton[i - 1] in ALIFS + LAM
    return may_be_article and i + 1 < len(marks) and bool(marks[i + 1] & SHADDA)


def unmarked_letters(skeleton: str, marks: bytes | bytearray) -> list[int]:
    """The letters that the convention marks and this word does not."""
    return [
        i
        for i, code in enumerate(marks)
        if code == SHADDA or (code == BARE and not _may_be_bare(skeleton, marks, i))
    ]


def is_fully_marked(skeleton: str, marks: bytes) -> bool:
    return any(marks) and not unmarked_letters(skeleton, marks)


def conventional(skeleton: str, given: bytes) -> bytes:
    """Bring a word's marks from any house style to ours, adding those that spelling implies."""
    marks = bytearray(given)
    marks[0] &= VOWEL  # a shadda here only records the previous word's last sound
    _clear_alifs(skeleton, marks)
    _mark_article(skeleton, marks)
    for i in range(len(skeleton) - 1, -1, -1):
        letter = skeleton[i]
        if letter == ALIF_HAMZA_BELOW and not marks[i]:
            marks[i] = KASRA
        if i == 0:
            break
        before = marks[i - 1] & VOWEL
        if letter in _LONG:
            if marks[i] == SUKUN and before == _LONG[letter]:
                marks[i] = BARE
            elif not marks[i] and not before and skeleton[i - 1] not in ALIFS:
                marks[i - 1] |= _LONG[letter]
        elif letter in (ALIF, ALIF_MAQSURA) and not before and _takes_fatha(skeleton, marks, i):
            marks[i - 1] |= FATHA
    return bytes(marks)


def _clear_alifs(skeleton: str, marks: bytearray) -> None:
    """Move what was written on an alif to the letter that it belongs to."""
    for i, letter in enumerate(skeleton):
        if letter not in ALIFS or not marks[i]:
            continue
        if i and letter != ALIF_MADDA:
            vowel, before = marks[i] & VOWEL, marks[i - 1] & VOWEL
            if vowel == FATHATAN or (vowel == FATHA and not before):
                marks[i - 1] = marks[i - 1] & SHADDA | vowel
            elif vowel == KASRA and skeleton[i - 1] == LAM and before in (BARE, SUKUN):
                marks[i - 1] = KASRA
            if i > 1:
                marks[i - 1] |= marks[i] & SHADDA
        marks[i] = BARE


def _mark_article(skeleton: str, marks: bytearray) -> None:
    if god := _GOD.fullmatch(skeleton):
        lam = god.start(1)
        if marks[lam] & VOWEL in (BARE, FATHA) and marks[lam - 1] in (BARE, KASRA):
            marks[lam] = SHADDA | FATHA
            if not any(alif in skeleton for alif in ALIFS):  # the first lam is li- (to)
                marks[lam - 1] = KASRA
    elif (article := _ARTICLE.match(skeleton)) and _is_article(skeleton, marks, article.end() - 1):
        lam = article.end() - 1
        following = skeleton[lam + 1]
        if following in SUN_LETTERS and marks[lam + 1] & SHADDA:
            marks[lam] = BARE
        elif following == ALIF and (marks[lam] == SUKUN or _opens_cluster(marks, lam + 2)):
            marks[lam] = KASRA
        elif following not in SUN_LETTERS + ALIF and not marks[lam]:
            marks[lam] = SUKUN


def _opens_cluster(marks: bytearray, i: int) -> bool:
    return i < len(marks) and (marks[i] == SUKUN or bool(marks[i] & SHADDA))


def _is_article(skeleton: str, marks: bytearray, lam: int) -> bool:
    """A bare lam before a long vowel is the root's own, as in والِي (governor)."""
    before_long_vowel = skeleton[lam + 1] in (WAW, YA, ALIF_MAQSURA) and not marks[lam + 1]
    return marks[lam] in (BARE, SUKUN) and not before_long_vowel


def _takes_fatha(skeleton: str, marks: bytearray, alif: int) -> bool:
    """Whether the unmarked letter before this alif can only have a fatha."""
    before = skeleton[alif - 1]
    if before in ALIFS:
        return False
    if alif == len(skeleton) - 1:
        # The plural's silent alif, as in كتبوا (they wrote), follows a long vowel.
        return before != WAW or bool(marks[alif - 1]) or (alif > 1 and marks[alif - 2] == SUKUN)
    opens_cluster = marks[alif + 1] == SUKUN or (skeleton[alif + 1] == LAM and not marks[alif + 1])
    return alif > 3 or not opens_cluster or before not in "بل"  # bi- and li- before a wasl alif


def open_clusters(skeleton: str, marks: bytes) -> bytes:
    """Say a foreign word as Arabic allows: with no cluster at the start, and none of three
    consonants. A kasra opens them, as in Kilinton for Clinton. An initial s keeps its cluster."""
    opened = bytearray(marks)
    for i in range(len(marks) - 1):
        in_cluster = opened[i - 1] == SUKUN if i else skeleton[0] != SIN
        if opened[i] == SUKUN and in_cluster and skeleton[i - 1 : i] not in _LONG:
            opened[i] = KASRA
    return bytes(opened)


def is_well_formed(skeleton: str, marks: bytes) -> bool:
    """Fully marked, and free of the slips that editors make most."""
    if not is_fully_marked(skeleton, marks):
        return False
    if skeleton[0] == ALIF and len(marks) > 1 and marks[1] in (FATHA, DAMMA, KASRA):
        # A wasl alif opens a cluster, so this one lost its hamza, unless it is the article's.
        return skeleton[1:3] == LAM + ALIF and marks[1] == KASRA
    for i, code in enumerate(marks[:-1]):
        vowel, following = code & VOWEL, skeleton[i + 1]
        if vowel in TANWEEN and (i < len(marks) - 2 or following not in (ALIF, ALIF_MAQSURA, WAW)):
            return False
        if following == ALIF_MAQSURA and vowel not in (FATHA, FATHATAN):
            return False
        ends_in_aw = skeleton[i:] == WAW + ALIF and vowel == SUKUN  # as in رَأَوْا (they saw)
        if following == ALIF and vowel in (SUKUN, DAMMA) and not ends_in_aw:
            return False
    return True
