"""Cuts text into tokens with offsets. White space and markup give no token.

No pattern here looks past white space or further than `LOOKAHEAD`, tags apart. That keeps time
linear, and tells which tokens of an unfinished text are settled.
"""

import html
import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from .letters import LETTERS, TATWEEL
from .markup import MAX_TAG_LENGTH, TAG_OPENING_PATTERN, find_tag_end, is_block_tag
from .numbers import NUMBER_PATTERN, classify_number
from .spelling import INVISIBLE, WORD_CHARACTERS, read_word
from .token import Kind, Token

MAX_WORD_LETTERS = 32
LOOKAHEAD = 4096
LINE_ENDS = "\n\r\x85\u2028"

_MAX_WORD_CHARACTERS = 256  # with marks, tatweel and invisible characters
_PUNCTUATION = {
    char: kind
    for kind, chars in {
        Kind.STOP: ".!…\u06d4\u06dd",
        Kind.QUESTION: "?؟",
        Kind.COMMA: ",;،؛",
        Kind.COLON: ":",
        Kind.QUOTE: "\"'«»“”„‘’‹›",
        Kind.OPEN: "([{\ufd3f",
        Kind.CLOSE: ")]}\ufd3e",
        Kind.DASH: "-‐‑‒–—―",
    }.items()
    for char in chars
}

_PLAIN_WORD = f"[{LETTERS}]{{1,{MAX_WORD_LETTERS}}}"
_IN_WORD = f"[{WORD_CHARACTERS}]"
_IN_NAME = rf"[\w{WORD_CHARACTERS}]"
_PHRASE_SIGNS = "\ufdf0-\ufdff"  # each stands for a whole phrase, such as "peace be upon him"
_OTHER_LETTER = rf"(?:[^\W\d_{WORD_CHARACTERS}{_PHRASE_SIGNS}]|[\u0300-\u036f])"
# A comma before Arabic is the end of a clause or of a CSV cell, not a part of the address.
_PATH = r"""(?:[^\s<>"«»“”,،]|[,،](?=[!-~])){0,2000}[^\s<>"«»“”,،.;؛:!?؟'’)\]}]"""
_ALTERNATIVES = {
    # The first two are the fast path: they take nearly all of ordinary text.
    "words": rf"{_PLAIN_WORD}(?: {_PLAIN_WORD}){{0,63}}(?![{WORD_CHARACTERS}@\d]|[._+-]\w)",
    "punctuation": r"""[،؛؟:«»"()]|\.(?= )""",
    "line": rf"\r\n|[{LINE_ENDS}]",
    "block": r"[\t\v\f\u2029]",
    "tag": TAG_OPENING_PATTERN,
    "address": (
        rf"(?:[A-Za-z]{{2,16}}://|www\.|mailto:){_PATH}"
        rf"|\w[\w{WORD_CHARACTERS}.+-]{{0,63}}@\w{_IN_NAME}{{0,63}}(?:[.-]\w{{1,63}}){{1,8}}"
        rf"|(?:[A-Za-z0-9-]{{1,63}}\.){{1,8}}[A-Za-z]{{2,24}}(?:[/?#]{_PATH})?"
        rf"|[#@]{_IN_NAME}{{1,256}}"
    ),
    # An endless word is taken in pieces, of which even the last is too long to be read.
    "spelled": (
        f"{_IN_WORD}{{{_MAX_WORD_CHARACTERS}}}(?={_IN_WORD}{{{_MAX_WORD_CHARACTERS}}})|{_IN_WORD}+"
    ),
    "number": NUMBER_PATTERN,
    "foreign": rf"{_OTHER_LETTER}(?:['’.-]?(?:{_OTHER_LETTER}|\d)){{0,256}}",
    "entity": r"&(?:[A-Za-z]{2,16}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});",
    "sign": r"(?P<first>[^\s\ufe0f])(?:(?![<{#@&])(?P=first)){0,63}",
}
_TOKEN = re.compile(
    " ?(?:" + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _ALTERNATIVES.items()) + ")"
)
_UP_TO_LAST_SPACE = re.compile(r".*(?:[^\S\r]|\r(?=.))", re.DOTALL)


class Break(Enum):
    """What, other than a token, may end a sentence."""

    LINE = auto()
    BLOCK = auto()  # a tab, a page break, the tag of a paragraph or a cell
    END = auto()  # of the text, or of the part of it that is settled


class Gap(NamedTuple):
    """A break, and where it is."""

    start: int
    end: int
    kind: Break


def tokenize(text: str) -> list[Token]:
    """All the tokens of a text."""
    return [token for found in scan(text) if isinstance(found, list) for token in found]


def scan(
    text: str, start: int = 0, offset: int = 0, finished: bool = True
) -> Iterator[list[Token] | Gap]:
    """Yield runs of tokens and the breaks between them, and last a `Break.END`.

    `text` begins at `offset` in a longer text, in which `start` and all results are counted.
    Unless it is `finished`, the scan ends where more text could change a token.
    """
    position = start - offset
    settled = len(text) if finished else _settled_length(text, position)
    # A run of words must not reach into the unfinished word after the last space.
    limit = settled if text[settled - 1 : settled].isspace() else len(text)
    while match := _TOKEN.search(text, position, limit):
        group = match.lastgroup or ""
        if (begin := match.start(group)) >= settled:
            break
        typed, position = match[group], match.end()
        if group == "words":
            yield _plain_words(typed, begin + offset)
        elif group == "punctuation":
            yield [Token(begin + offset, position + offset, _PUNCTUATION[typed])]
        elif group == "line" or group == "block":
            yield Gap(begin + offset, position + offset, Break[group.upper()])
        elif group == "tag" and (end := find_tag_end(text, begin)):
            position = end
            if is_block_tag(text, begin):
                yield Gap(begin + offset, end + offset, Break.BLOCK)
        elif group == "tag" and not finished and len(text) < begin + MAX_TAG_LENGTH:
            position = settled = begin
        elif token := _other_token(group, typed, begin + offset):
            yield [token]
    end = max(position, settled) + offset
    yield Gap(end, end, Break.END)


def _settled_length(text: str, position: int) -> int:
    """No token that starts before this depends on text yet to come."""
    position = max(position, len(text) - LOOKAHEAD)
    match = _UP_TO_LAST_SPACE.match(text, position)
    return match.end() if match else position


def _plain_words(words: str, start: int) -> list[Token]:
    """The fast path: bare words, one space apart."""
    tokens = []
    new, kind = tuple.__new__, Kind.WORD  # a third of the cost of calling Token
    for word in words.split():
        end = start + len(word)
        tokens.append(new(Token, (start, end, kind, word, b"")))
        start = end + 1
    return tokens


def _other_token(group: str, typed: str, start: int) -> Token | None:
    if group == "spelled":
        return _spelled_word(typed, start)
    end = start + len(typed)
    if group == "number":
        return Token(start, end, classify_number(typed))
    if group == "address" or group == "foreign":
        return Token(start, end, Kind.FOREIGN)
    sign = html.unescape(typed)[:1] if group == "entity" else typed[0]
    if sign.isspace() or sign in INVISIBLE:
        return None
    return Token(start, end, _PUNCTUATION.get(sign, Kind.SYMBOL))


def _spelled_word(typed: str, start: int) -> Token | None:
    if len(typed) >= _MAX_WORD_CHARACTERS:
        return Token(start, start + len(typed), Kind.FOREIGN)
    word = typed.strip(INVISIBLE)
    start += typed.index(word)
    end = start + len(word)
    spelling = read_word(word)
    if spelling is None or len(spelling[0]) > MAX_WORD_LETTERS:
        return Token(start, end, Kind.FOREIGN)
    if not spelling[0]:
        return Token(start, end, Kind.DASH) if TATWEEL in word else None
    return Token(start, end, Kind.WORD, *spelling)
