"""Lays a report out as tables of strings, for the terminal and the HTML page alike."""

import unicodedata
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .confusions import Confusion
from .report import Confidence, Figures, Report, System
from .significance import Interval

_LEFT_TO_RIGHT_MARK = "\u200e"
_LABELS = {
    "wer": "WER",
    "core_wer": "Core WER",
    "der": "DER",
    "core_der": "Core DER",
    "strict_wer": "Strict WER",
    "strict_core_wer": "Strict core WER",
    "strict_der": "Strict DER",
    "strict_core_der": "Strict core DER",
    "morphological": "Morphological errors",
    "syntactic": "Syntactic errors",
    "level": "Diacritization level",
    "wrong_choice": "Wrong choice",
    "not_offered": "Right reading not offered",
    "out_of_vocabulary": "Out of vocabulary",
}
_BRIEF_LABELS = {
    "morphological": "Morph.",
    "syntactic": "Synt.",
    "der": "DER",
    "strict_wer": "Strict WER",
    "level": "Level",
    "not_offered": "Not offered",
    "out_of_vocabulary": "OOV",
}


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    labels: int = 1  # the columns before the figures


def report_tables(report: Report) -> Iterator[Table]:
    first, *others = report.systems
    yield _overall(report)
    if others:
        yield _differences(first, others)
    for system in report.systems:
        if len(system.domains) > 1:
            yield _parts(f"{system.name}, by domain", "Domain", system.domains)
    if first.layers:
        yield _parts(f"{first.name}, by layer", "Layer", first.layers)
    if report.confidence:
        yield from _confidence(first.name, report.confidence)
    for system in report.systems:
        for things, confusions in (
            ("marks", system.confused_marks),
            ("words", system.confused_words),
        ):
            if confusions:
                yield _confusions(f"{system.name}, {things} most confused", confusions)


def format_table(table: Table) -> str:
    """As plain text, with the figures aligned to the right."""
    widths = [max(map(_width, column)) for column in zip(table.header, *table.rows, strict=True)]
    lines = [
        "  ".join(
            _pad(cell, width, i < table.labels)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in (table.header, ["-" * width for width in widths], *table.rows)
    ]
    return "\n".join([table.title, *lines]) + "\n"


def format_report(report: Report) -> str:
    return "\n".join([*map(format_table, report_tables(report)), f"{report.signature}\n"])


def _overall(report: Report) -> Table:
    figures = [system.overall for system in report.systems]
    rows = [
        [label, *(_rate(each, name) for each in figures)]
        for name, label in _LABELS.items()
        if name in figures[0].rates
    ]
    rows.append(["Words dropped or respelled", *(f"{each.unaligned:,}" for each in figures)])
    title = f"{report.reference}, {figures[0].words:,} words: percent, with 95% intervals"
    return Table(title, ["Rate", *(system.name for system in report.systems)], rows)


def _differences(first: System, others: list[System]) -> Table:
    rows = [
        [system.name, _LABELS[name], _ranged(gap.points, gap.interval, "+.2f"), f"{gap.p:.3f}"]
        for system in others
        for name, gap in system.differences.items()
    ]
    title = f"Against {first.name}: points more, and the p-value of a paired test"
    return Table(title, ["System", "Rate", "Difference", "p"], rows, labels=2)


def _parts(title: str, kind: str, parts: Mapping[str, Figures]) -> Table:
    names = [name for name in _BRIEF_LABELS if name in next(iter(parts.values())).rates]
    rows = [
        [part, f"{each.words:,}", _rate(each, "wer"), *(f"{each.rates[n]:.2f}" for n in names)]
        for part, each in parts.items()
    ]
    return Table(title, [kind, "Words", "WER", *(_BRIEF_LABELS[name] for name in names)], rows)


def _confidence(name: str, confidence: Confidence) -> Iterator[Table]:
    calibration = confidence.calibration
    rows = [
        ["Expected calibration error", f"{calibration.expected_error:.4f}"],
        ["WER of the surest 80% of words", f"{calibration.wer_of_surest[80]:.2f}"],
        ["Candidates a word", f"{confidence.candidates:.2f}"],
    ]
    yield Table(f"{name}, confidence", ["Measure", "Value"], rows)
    if confidence.levels:
        rows = [
            [f"{each.threshold:g}", f"{each.level:.2f}", f"{each.marked_wer:.2f}"]
            for each in confidence.levels
        ]
        header = ["min_confidence", "Level", "WER of the marks written"]
        yield Table(f"{name}, error against diacritization level", header, rows)


def _confusions(title: str, confusions: list[Confusion]) -> Table:
    rows = [[each.expected, each.found, each.place, f"{each.count:,}"] for each in confusions]
    return Table(title, ["Reference", "Output", "Place", "Count"], rows, labels=3)


def _rate(figures: Figures, name: str) -> str:
    if name not in figures.rates:
        return ""
    return _ranged(figures.rates[name], figures.intervals.get(name), ".2f")


def _ranged(value: float, interval: Interval | None, style: str) -> str:
    bounds = f" ({interval[0]:{style}}, {interval[1]:{style}})" if interval else ""
    return f"{value:{style}}{bounds}"


def _width(cell: str) -> int:
    return sum(not unicodedata.combining(char) for char in cell)


def _pad(cell: str, width: int, to_left: bool) -> str:
    padding = " " * (width - _width(cell))
    if any(unicodedata.bidirectional(char) in ("AL", "R") for char in cell):
        cell = f"{_LEFT_TO_RIGHT_MARK}{cell}{_LEFT_TO_RIGHT_MARK}"  # or the columns change places
    return cell + padding if to_left else padding + cell
