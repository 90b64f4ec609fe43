"""Tells Persian and Urdu sentences, which share Arabic's script, from Arabic ones."""

import re
from operator import attrgetter
from pathlib import Path

from .letters import (
    ALIF,
    ALIF_HAMZA,
    ALIF_HAMZA_BELOW,
    BA,
    FA,
    KAF,
    LAM,
    MIM,
    NUN,
    PERSIAN_KAF,
    PERSIAN_YA,
    TA_MARBUTA,
    WAW,
)
from .tables import read_rows
from .token import Kind, Token

_ROWS = read_rows(Path(__file__).with_name("telling_words.tsv"))
UNFINISHED_WORDS = frozenset(row["word"] for row in _ROWS if row["tells"] == "unfinished")
_FOREIGN_WORDS = frozenset(row["word"] for row in _ROWS if row["tells"] == "foreign")
_ARABIC_WORDS = UNFINISHED_WORDS - {WAW, MIM + NUN}  # Persian has these two: "and", "I"

# Persian pe, che, zhe and gaf; Urdu's retroflex letters, nasal nun, ha and ya; Pashto and Kurdish.
_FOREIGN_LETTER = re.compile(
    "[\u0679-\u069a\u06ab\u06af\u06b5\u06ba\u06bc\u06c0-\u06c6\u06cd-\u06d5]"
)
_PERSIAN_VERB_PREFIX = re.compile(f"{MIM}{PERSIAN_YA}\u200c")  # mi-, then a half space
_ARABIC_SHAPE = re.compile(
    f"^[{WAW}{FA}{BA}{KAF}]{{0,2}}(?:{ALIF}{LAM}|{LAM}{LAM})..|[{TA_MARBUTA}{ALIF_HAMZA}{ALIF_HAMZA_BELOW}]"
)
_SKELETON = attrgetter("skeleton")
_WORDS_PER_CLUE = 8  # one loanword in a long sentence does not make it foreign


def is_persian_or_urdu(text: str, start: int, tokens: list[Token]) -> bool:
    """Weigh the clues in a sentence whose `text` begins at `start`."""
    if (
        _FOREIGN_WORDS.isdisjoint(map(_SKELETON, tokens))
        and PERSIAN_YA not in text
        and not _FOREIGN_LETTER.search(text)
    ):
        return False
    foreign = arabic = 0
    for token in tokens:
        typed = text[token.start - start : token.end - start]
        if token.kind is Kind.FOREIGN:
            foreign += bool(_FOREIGN_LETTER.search(typed))
        elif token.skeleton in _FOREIGN_WORDS or _PERSIAN_VERB_PREFIX.search(typed):
            foreign += 1
        elif _ARABIC_SHAPE.search(token.skeleton) or token.skeleton in _ARABIC_WORDS:
            arabic += 1
    # Without Persian ya or kaf the keyboard was Arabic, and a single clue is likely a name.
    needed = 1 if PERSIAN_YA in text or PERSIAN_KAF in text else 2
    return foreign >= max(needed, arabic + 1, len(tokens) / _WORDS_PER_CLUE)
