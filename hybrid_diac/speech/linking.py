"""Adds the helping vowel that joins a word to a hamzat al-wasl after it."""

from collections.abc import Sequence

from ..morphology.reading import Choice
from ..text.convention import helping_vowel
from ..text.letters import ALIF, LAM
from ..text.marks import BARE, FATHA, KASRA, SHADDA, SUKUN
from ..text.token import Token


def linked_marks(tokens: Sequence[Token], choices: Sequence[Choice | None]) -> list[bytes | None]:
    """The marks of each choice, as they are said in a run of speech."""
    marks = [choice and choice.marks for choice in choices]
    for index, choice in enumerate(choices):
        if choice and choice.marks[-1] == SUKUN:
            marks[index] = link(choice, index, tokens, choices)
    return marks


def link(
    choice: Choice, index: int, tokens: Sequence[Token], choices: Sequence[Choice | None]
) -> bytes:
    """The marks of one reading of `tokens[index]`, before the next word's choice."""
    token, marks = tokens[index], choice.marks
    if marks[-1] != SUKUN or choice.is_name or (token.given and token.given[-1]):
        return marks
    if index + 1 == len(tokens) or not _starts_with_wasl(tokens[index + 1], choices[index + 1]):
        return marks
    vowel = helping_vowel(token.skeleton, marks)
    if vowel == FATHA and tokens[index + 1].skeleton[1] != LAM:  # fatha is for the article alone
        vowel = KASRA
    return marks[:-1] + bytes([vowel])


def _starts_with_wasl(token: Token, choice: Choice | None) -> bool:
    """A typed alif may also be a hamza or a madda that was left out; the marks tell."""
    skeleton = token.skeleton
    if len(skeleton) < 2 or skeleton[0] != ALIF:
        return False
    if choice is None:
        return skeleton[1] == LAM
    first, second = choice.marks[:2]
    is_article = skeleton[1] == LAM and (
        second == BARE or (second == KASRA and skeleton[2:3] == ALIF)
    )
    return first == BARE and (is_article or second == SUKUN or bool(second & SHADDA))
