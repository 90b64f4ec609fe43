"""What the native scanner asks the text layers: it knows only plain words and punctuation."""

import re
from functools import lru_cache

from ..text import tokenizer, wrapping
from ..text.letters import LETTERS, TATWEEL
from ..text.marks import CODES
from ..text.numbers import NUMBER_PATTERN, classify_number
from ..text.spelling import INVISIBLE, WORD_CHARACTERS
from ..text.token import Kind, Token

BLOCK_ENDS = "".join(re.findall(tokenizer._ALTERNATIVES["block"], "\t\v\f\u2029"))

_LONGEST_CHUNK = 256
_NUMBER = re.compile(NUMBER_PATTERN)
_ORDINARY = LETTERS + "".join(CODES) + TATWEEL + INVISIBLE
# A tag can reach across spaces. Ligatures, Persian letters and Quranic signs need `spelling`.
_ODD = re.compile(f"[<{{\u06d4]|(?![{_ORDINARY}])[{WORD_CHARACTERS}]")


def plain_punctuation() -> dict[str, Kind]:
    return {sign: kind for sign, kind in tokenizer._PUNCTUATION.items() if not _ODD.match(sign)}


def cut_chunk(chunk: str) -> list[Token] | None:
    """The tokens of what lies between two spaces; None if the whole text needs the reference."""
    return None if len(chunk) > _LONGEST_CHUNK else _cut_chunk(chunk)


@lru_cache(maxsize=1 << 9)
def _cut_chunk(chunk: str) -> list[Token] | None:
    if _NUMBER.fullmatch(chunk):  # most chunks are, and this is several times faster
        return [Token(0, len(chunk), classify_number(chunk))]
    return None if _ODD.search(chunk) else tokenizer.tokenize(chunk)


def is_wrapped(text: str, start: int, end: int, last_kind: int, last_skeleton: str) -> bool:
    last = Token(0, 0, Kind(last_kind), last_skeleton)
    return bool(wrapping.is_wrapped(text, start, end, last, finished=True))
