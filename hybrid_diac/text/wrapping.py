"""Tells a line that was wrapped in mid-sentence from a headline, an item or a whole sentence.

Wrapped lines are full: the first word of the next line would not have fitted. Marks take no
width, so a text is split the same way before and after it is diacritized.
"""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .language import UNFINISHED_WORDS
from .token import Kind, Token
from .tokenizer import LINE_ENDS

LOOKBEHIND = 1000  # characters: enough for two fully marked lines

_MIN_WIDTH, _MAX_WIDTH = 20, 132
_MIN_WIDTH_OF_TWO_LINES = 60  # one narrow line above a sentence is a headline
_MAX_LINES = 6  # so many full lines in a row are no accident
_RAGGEDNESS = 0.1  # lines of a proportional font differ in their number of letters

_LINE = re.compile(rf"([^{LINE_ENDS}]{{0,{LOOKBEHIND}}})(\r\n|[{LINE_ENDS}])?")
_MARKS = re.compile("[\u064b-\u0652]+")
_ITEM = re.compile(r"[-–—*•·▪◦●#|]|\(?\d{1,3} ?[-.,;)](?!\d)|\(?\w[-)] ")
_FULL_STOP = re.compile(r"[.!?؟…](?!\w)")


class _Line(NamedTuple):
    width: int
    first_word: int  # its width
    is_item: bool
    has_stop: bool


def is_wrapped(text: str, start: int, end: int, last: Token, finished: bool) -> bool | None:
    """Whether a sentence goes on past the line end `text[start:end]`, after the token `last`.

    None if that depends on text yet to come.
    """
    *_, above, this = ["", "", *text[max(start - LOOKBEHIND, 0) : start].splitlines()]
    lines = [_measure(this)]
    is_unfinished = last.kind is Kind.COMMA or last.skeleton in UNFINISHED_WORDS
    if lines[0].width > _MAX_WIDTH or (lines[0].width < _MIN_WIDTH and not is_unfinished):
        return False
    while len(lines) < _MAX_LINES:
        match = _LINE.match(text, end)
        assert match  # the pattern matches the empty string
        line, end = _measure(match[1]), match.end()
        if line.width > _MAX_WIDTH or len(match[1]) == LOOKBEHIND:
            return False
        if not match[2] and not finished:
            return None
        if not line.width or line.is_item:
            return False
        lines.append(line)
        if is_unfinished or not _are_full(lines):
            return is_unfinished
        if line.has_stop:
            return len(lines) > 2 or _is_last_break(_measure(above), *lines)
    return True


def _is_last_break(above: _Line, this: _Line, below: _Line) -> bool:
    """With only two lines to go by, ask for a wide opening line, or for a full line above."""
    if not above.width:
        return this.width >= _MIN_WIDTH_OF_TWO_LINES
    is_open = not above.has_stop or this.has_stop
    return is_open and above.width >= _MIN_WIDTH and _are_full([above, this, below])


def _are_full(lines: list[_Line]) -> bool:
    margin = max(line.width for line in lines) * (1 - _RAGGEDNESS)
    return all(line.width + 1 + below.first_word > margin for line, below in pairwise(lines))


@lru_cache(maxsize=2 * _MAX_LINES)
def _measure(line: str) -> _Line:
    bare = _MARKS.sub("", line).strip()
    first_word = len(bare.partition(" ")[0])
    return _Line(len(bare), first_word, bool(_ITEM.match(bare)), bool(_FULL_STOP.search(bare)))
