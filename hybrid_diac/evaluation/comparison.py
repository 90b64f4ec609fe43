"""Aligns a system's output with a reference, and says which letters of each word are wrong."""

import re
from bisect import bisect_right
from difflib import SequenceMatcher
from typing import NamedTuple

from ..text.letters import ALIF, ALIF_MAQSURA, TATWEEL
from ..text.marks import FATHATAN, SIGNS
from .house_style import differ_by_helping_vowel, essential_marks
from .words import Entry, Form, find_entries

_LINE_END = re.compile(r"\r\n|\r|\n")


class Verdict(NamedTuple):
    """How one word of the reference fared."""

    entry: Entry
    line: int  # of the reference, from 1
    before_wasl: bool
    expected: Form  # of the forms allowed, the nearest to the output
    found: Form | None  # None if the output dropped the word or spelled another
    wrong: tuple[int, ...]  # the wrong letters, house style aside
    strictly_wrong: tuple[int, ...]  # the letters that differ at all
    core: int  # how many letters come before the ending

    @property
    def wrong_in_core(self) -> bool:
        return any(letter < self.core for letter in self.wrong)

    def accepts(self, form: Form) -> bool:
        """Whether this form would have been right here."""
        return any(
            allowed.key == form.key and not _wrong_letters(allowed, form, self.before_wasl)
            for allowed in self.entry.forms
        )


def compare(reference: str, output: str) -> list[Verdict]:
    """A verdict on each word of the reference.

    Words are aligned line by line, or over the whole text if the counts of lines differ.
    """
    expected_lines, found_lines = _line_spans(reference), _line_spans(output)
    if len(expected_lines) != len(found_lines):
        expected_lines, found_lines = [(0, len(reference))], [(0, len(output))]
    line_starts = [0, *(match.end() for match in _LINE_END.finditer(reference))]
    verdicts = []
    for expected_line, found_line in zip(expected_lines, found_lines, strict=True):
        entries = find_entries(reference, *expected_line)
        partners = _align(entries, find_entries(output, *found_line))
        for i, (entry, found) in enumerate(zip(entries, partners, strict=True)):
            before_wasl = i + 1 < len(entries) and entries[i + 1].forms[0].skeleton[0] == ALIF
            line = bisect_right(line_starts, entry.start)
            verdicts.append(_judge(entry, found, line, before_wasl))
    return verdicts


def _line_spans(text: str) -> list[tuple[int, int]]:
    """Where each line is, but for the blank ones that open or close the text."""
    start, end = len(text) - len(text.lstrip()), len(text.rstrip())
    breaks = [offset for match in _LINE_END.finditer(text, start, end) for offset in match.span()]
    edges = [start, *breaks, end]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _align(expected: list[Entry], found: list[Entry]) -> list[Form | None]:
    """For each expected word, the output's form of it."""
    forms = [entry.forms[0] for entry in found]
    wanted, written = [entry.forms[0].key for entry in expected], [form.key for form in forms]
    if wanted == written:
        return [*forms]
    partners: list[Form | None] = [None] * len(expected)
    for run in SequenceMatcher(None, wanted, written).get_matching_blocks():
        partners[run.a : run.a + run.size] = forms[run.b : run.b + run.size]
    return partners


def _judge(entry: Entry, found: Form | None, line: int, before_wasl: bool) -> Verdict:
    expected = entry.forms[0]
    core = _core_length(expected)
    if found is None:
        wrong = differing = tuple(range(len(expected.skeleton)))
    else:
        attempts = [(_wrong_letters(form, found, before_wasl), form) for form in entry.forms]
        wrong, expected = min(attempts, key=lambda attempt: len(attempt[0]))
        differing = min((_differing_letters(form, found) for form in entry.forms), key=len)
    return Verdict(entry, line, before_wasl, expected, found, wrong, differing, core)


def _core_length(form: Form) -> int:
    """The ending is the last letter, or the last two if an alif follows fathatan."""
    after_last_letter = form.text.rpartition(form.skeleton[-1])[2]
    ends_in_alif = form.skeleton[-1] in (ALIF, ALIF_MAQSURA) and TATWEEL not in after_last_letter
    ending = 2 if ends_in_alif and SIGNS[FATHATAN] in form.text else 1
    return max(len(form.skeleton) - ending, 0)


def _wrong_letters(expected: Form, found: Form, before_wasl: bool) -> tuple[int, ...]:
    wanted = essential_marks(expected.skeleton, expected.marks)
    written = essential_marks(found.skeleton, found.marks)
    if wanted == written:
        return ()
    ending_is_free = before_wasl and differ_by_helping_vowel(expected, found)
    return tuple(i for i in range(len(wanted) - ending_is_free) if wanted[i] != written[i])


def _differing_letters(expected: Form, found: Form) -> tuple[int, ...]:
    return tuple(
        i
        for i, letter in enumerate(expected.skeleton)
        if letter != found.skeleton[i] or expected.marks[i] != found.marks[i]
    )
