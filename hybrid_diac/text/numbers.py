"""Classes a number, in any digits, by what it does to the noun that it counts."""

import re

from .token import Kind

_DECIMAL_POINT, _THOUSANDS_SIGN, _COMMA = "\u066b\u066c\u060c"

NUMBER_PATTERN = (
    rf"\d{{1,64}}(?:[.,:/{_DECIMAL_POINT}{_THOUSANDS_SIGN}]\d{{1,64}}|{_COMMA}\d{{3}}(?!\d)){{0,8}}"
)

# 1.500 is taken for a decimal; 1.000 and 1.500.000 are not.
_GROUPED = re.compile(
    rf"\d{{1,3}}(?:(?:[,{_THOUSANDS_SIGN}{_COMMA}]\d{{3}})+|(?:\.\d{{3}}){{2,}}|\.[0\u0660\u06f0]{{3}})"
)


def classify_number(number: str) -> Kind:
    """The kind of a match of `NUMBER_PATTERN`."""
    if number.isdecimal():
        value = int(number)
        if len(number) == 4 and 1300 <= value <= 2099:
            return Kind.YEAR
    elif _GROUPED.fullmatch(number):
        value = int("".join(filter(str.isdecimal, number)))
    else:
        return Kind.NUMBER
    if value % 100 > 10:
        return Kind.TENS
    if value % 100 > 2:
        return Kind.FEW
    return Kind.HUNDREDS if value >= 100 else Kind.NUMBER
