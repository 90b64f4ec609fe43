"""What the tokenizer hands to the decoder."""

from enum import IntEnum
from typing import NamedTuple


class Kind(IntEnum):
    """A token's class. Model files store these numbers, so they never change."""

    WORD = 0
    STOP = 1  # full stop, exclamation mark, ellipsis
    QUESTION = 2
    COMMA = 3  # and semicolon
    COLON = 4
    QUOTE = 5
    OPEN = 6  # brackets
    CLOSE = 7
    DASH = 8
    SYMBOL = 9  # anything else that is not a letter or a digit
    FOREIGN = 10  # a word in another script, an address, a word past the length limit
    # A number is classed by what it does to the noun that it counts.
    NUMBER = 11  # 0, 1, 2, decimals, times, and whatever is not below
    FEW = 12  # ends in 3 to 10: a genitive plural follows
    TENS = 13  # ends in 11 to 99: an accusative singular follows
    HUNDREDS = 14  # ends in 00, 01 or 02, from 100 up: a genitive singular follows
    YEAR = 15  # four digits with no separator, from 1300 to 2099


class Token(NamedTuple):
    """A span of the user's text. Only a `WORD` has a skeleton and marks."""

    start: int
    end: int
    kind: Kind
    skeleton: str = ""  # plain letters, whatever way they were typed
    given: bytes = b""  # the marks that the user wrote, a code a letter; empty if none
