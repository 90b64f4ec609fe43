"""Gathers every figure on a test set into one report. Its fields are the keys of the JSON."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..diacritizer import Diacritizer
from .calibration import Calibration, measure_calibration
from .comparison import Verdict, compare
from .confusions import Confusion, confused_marks, confused_words, place_of_error
from .diagnosis import Finding, count_causes, diagnose, find_offers
from .house_style import CONVENTION
from .rates import Counts, count, rates, score
from .references import Reference
from .significance import RESAMPLES, SEED, Interval, bootstrap, number_blocks, permutation_test
from .words import strip_marks

OURS = "hybrid-diac"
_TESTED_RATES = ("wer", "core_wer", "der", "core_der")


@dataclass(frozen=True, slots=True)
class Figures:
    """The rates on some words, in percent, and their 95% intervals."""

    words: int
    unaligned: int
    rates: dict[str, float]
    intervals: dict[str, Interval]


@dataclass(frozen=True, slots=True)
class Difference:
    """A system's rate less the first system's, in points."""

    points: float
    interval: Interval | None
    p: float


@dataclass(frozen=True, slots=True)
class Mistake:
    """A wrong word, at `[start:end]` of the reference. The last three are known only for ours."""

    domain: str
    start: int
    end: int
    expected: str
    found: str | None
    place: str
    layer: str | None
    probability: float | None
    offered: bool | None


@dataclass(frozen=True, slots=True)
class System:
    name: str
    overall: Figures
    domains: dict[str, Figures]
    layers: dict[str, Figures]
    differences: dict[str, Difference]
    confused_words: list[Confusion]
    confused_marks: list[Confusion]
    mistakes: list[Mistake]


@dataclass(frozen=True, slots=True)
class Level:
    """What comes of one value of `min_confidence`."""

    threshold: float
    level: float
    marked_wer: float


@dataclass(frozen=True, slots=True)
class Confidence:
    """What our probabilities are worth."""

    candidates: float  # readings a word
    calibration: Calibration
    levels: list[Level]


@dataclass(frozen=True, slots=True)
class Report:
    reference: str
    signature: str
    systems: list[System]  # ours first, if it ran
    confidence: Confidence | None


class _Run(NamedTuple):
    """One system's results, word by word."""

    name: str
    verdicts: list[Verdict]
    counts: Counts
    findings: Sequence[Finding] = ()


def evaluate(
    reference: Reference,
    diacritizer: Diacritizer | None,
    outputs: Mapping[str, str],
    *,
    settings: Mapping[str, str] | None = None,
    thresholds: Sequence[float] = (),
    on_pass: Callable[[], object] = lambda: None,
) -> Report:
    """Score the diacritizer, if there is one, and other systems' `outputs`, by name.

    `settings` go into the signature. The diacritizer passes over the text twice, and once more
    for each of the confidence `thresholds`.
    """
    runs, confidence = [], None
    if diacritizer is not None:
        runs.append(_run_ours(reference, diacritizer, on_pass))
        overall = rates(runs[0].counts)
        levels = [Level(0.0, overall["level"], overall["marked_wer"])] if thresholds else []
        for threshold in sorted({*thresholds} - {0}):
            levels.append(_level(reference, diacritizer, threshold))
            on_pass()
        confidence = _confidence(runs[0], levels)
    for name, output in outputs.items():
        verdicts = compare(reference.text, output)
        runs.append(_Run(name, verdicts, count(verdicts)))
    systems = [_system(reference, run, runs[0]) for run in runs]
    signature = sign(reference, {**(settings or {}), "resamples": RESAMPLES, "seed": SEED})
    return Report(reference.name, signature, systems, confidence)


def _run_ours(
    reference: Reference, diacritizer: Diacritizer, on_pass: Callable[[], object]
) -> _Run:
    bare = strip_marks(reference.text)
    verdicts = compare(reference.text, diacritizer.diacritize(bare))
    on_pass()
    offers = find_offers(bare, diacritizer.analyze(bare))
    findings = [diagnose(*pair) for pair in zip(verdicts, offers, strict=True)]
    on_pass()
    return _Run(OURS, verdicts, count(verdicts) | count_causes(verdicts, findings), findings)


def _level(reference: Reference, diacritizer: Diacritizer, threshold: float) -> Level:
    output = diacritizer.diacritize(strip_marks(reference.text), min_confidence=threshold)
    figures = score(reference.text, output)
    return Level(threshold, figures["level"], figures["marked_wer"])


def _confidence(run: _Run, levels: list[Level]) -> Confidence:
    candidates = sum(finding.candidates for finding in run.findings) / len(run.findings)
    calibration = measure_calibration(
        [finding.probability for finding in run.findings],
        [not verdict.wrong for verdict in run.verdicts],
    )
    return Confidence(round(candidates, 2), calibration, levels)


def _system(reference: Reference, run: _Run, first: _Run) -> System:
    blocks = number_blocks([verdict.line for verdict in run.verdicts])
    domains = [reference.domain(verdict.line) for verdict in run.verdicts]
    layers = _figures_by([finding.layer for finding in run.findings], run, blocks)
    return System(
        name=run.name,
        overall=_figures(run, blocks, range(len(blocks))),
        domains=_figures_by(domains, run, blocks),
        layers=dict(sorted(layers.items(), key=lambda layer: -layer[1].words)),
        differences={} if run is first else _differences(run.counts, first.counts, blocks),
        confused_words=confused_words(run.verdicts),
        confused_marks=confused_marks(run.verdicts),
        mistakes=[_mistake(run, i, domains[i]) for i, v in enumerate(run.verdicts) if v.wrong],
    )


def _figures_by(labels: list[str], run: _Run, blocks: NDArray[np.int64]) -> dict[str, Figures]:
    groups: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        groups.setdefault(label, []).append(index)
    return {label: _figures(run, blocks, words) for label, words in groups.items()}


def _figures(run: _Run, blocks: NDArray[np.int64], words: Sequence[int]) -> Figures:
    indices = np.array(words)
    counts = {name: rows[indices] for name, rows in run.counts.items()}
    unaligned = sum(run.verdicts[index].found is None for index in words)
    return Figures(len(words), unaligned, rates(counts), bootstrap(counts, blocks[indices]))


def _differences(counts: Counts, first: Counts, blocks: NDArray[np.int64]) -> dict[str, Difference]:
    # The denominators come from the reference alone, so the two systems share them.
    excess = {name: counts[name] - first[name] * (1, 0) for name in _TESTED_RATES}
    points, intervals = rates(excess), bootstrap(excess, blocks)
    p = {name: round(permutation_test(rows[:, 0], blocks), 4) for name, rows in excess.items()}
    return {name: Difference(points[name], intervals.get(name), p[name]) for name in excess}


def _mistake(run: _Run, index: int, domain: str) -> Mistake:
    verdict = run.verdicts[index]
    finding = run.findings[index] if run.findings else None
    return Mistake(
        domain=domain,
        start=verdict.entry.start,
        end=verdict.entry.end,
        expected=verdict.expected.text,
        found=verdict.found.text if verdict.found else None,
        place=place_of_error(verdict),
        layer=finding.layer if finding else None,
        probability=round(finding.probability, 4) if finding else None,
        offered=finding.offered if finding else None,
    )


def sign(reference: Reference, settings: Mapping[str, object]) -> str:
    """All that it takes to get the same figures again."""
    checksum = zlib.crc32(reference.text.encode("utf-8", "replace"))
    fields = {"set": f"{checksum:08x}", "scoring": CONVENTION, **settings}
    return "|".join(f"{name}:{value}" for name, value in fields.items())
