"""Finds the end of an HTML, SSML or subtitle tag, so that the tokenizer can step over it."""

import re

MAX_TAG_LENGTH = 8192

TAG_OPENING_PATTERN = r"<(?=/?[A-Za-z]|[!?])|\{(?=\\)"

_TAG = re.compile(
    r"""
      <!-- (?:(?!<!--).)*? -->
    | <(script|style)[\s>] (?:(?!<\1).)*? </\1\s*>
    | <(?!!--|(?:script|style)[\s>]) (?: =\s*"[^"<]*" | =\s*'[^'<]*' | =(?!\s*["']) | [^<>=] )* >
    | \{ [^{}]* \}
    """,
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_BLOCK_TAG = re.compile(
    r"</?(?:p|s|div|h[1-6]|li|[ou]l|d[dlt]|t[dhr]|table|title|caption|figcaption|blockquote"
    r"|section|article|header|footer|nav|option|button|hr|speak)[\s/>]",
    re.IGNORECASE,
)


def find_tag_end(text: str, start: int) -> int | None:
    """Where the tag that opens at `start` ends. More text never changes an end once found."""
    match = _TAG.match(text, start, start + MAX_TAG_LENGTH)
    return match.end() if match else None


def is_block_tag(text: str, start: int) -> bool:
    """Whether the tag sets text apart, as that of a paragraph, heading or table cell does."""
    return _BLOCK_TAG.match(text, start) is not None
