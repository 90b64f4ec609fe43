"""Writes a report as one HTML page that loads nothing and runs no script."""

from collections.abc import Iterator
from html import escape
from itertools import groupby

from .plots import Axis, Bar, bar_plot, line_plot
from .report import Confidence, Mistake, Report, System
from .tables import Table, report_tables
from .words import WORD

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
  max-width: 1080px; margin: 2em auto; padding: 0 1em }
code { overflow-wrap: anywhere }
svg { max-width: 100%; height: auto }
.wrap { display: flex; flex-wrap: wrap; gap: 1.5em 2.5em; align-items: flex-start }
.wrap > div { max-width: 100%; overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; padding: .3em 0; white-space: nowrap }
th, td { padding: .2em .7em; border-bottom: 1px solid #ddd; text-align: right; white-space: nowrap }
th { background: #f3f3f3 }
.label { text-align: left }
summary { cursor: pointer; padding: .3em 0 }
[lang=ar] { font: 24px/1.8 "Noto Naskh Arabic", Amiri, "Traditional Arabic", serif }
p[lang=ar] { margin: 0; padding: .4em 0; border-bottom: 1px solid #ddd; overflow-wrap: anywhere }
.core, .ending { display: inline-flex; flex-direction: column; text-align: center;
  padding: 0 .25em; margin: .1em 0; border-radius: 4px }
.core { background: #fde4d8; border: 1px solid #b34700 }
.ending { background: #fff6d1; border: 1px dashed #7a6400 }
ins { text-decoration: none; color: #00563f; border-top: 1px solid #0003 }
"""
_KEY = (
    "<p>In each box the output stands above the reference. A <span class=core>solid</span> box "
    "is wrong in the core, a <span class=ending>dashed</span> one only in the ending. "
    "Point at a box for what is known of the cause.</p>"
)


def format_page(report: Report, reference: str) -> str:
    """`reference` is the text that the report's mistakes point into."""
    title = escape(f"Diacritization of {report.reference}")
    parts = [
        "<!doctype html><html lang=en><head><meta charset=utf-8>",
        '<meta name=viewport content="width=device-width, initial-scale=1">',
        "<meta http-equiv=Content-Security-Policy "
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>{title}</title><style>{_STYLE}</style></head><body>",
        f"<h1>{title}</h1><p><code>{escape(report.signature)}</code></p>",
        "<div class=wrap>",
        *_plots(report),
        "</div><h2>Figures</h2><div class=wrap>",
        *map(_table, report_tables(report)),
        f"</div><h2>Wrong words</h2>{_KEY}",
        *(part for system in report.systems for part in _wrong_words(system, reference)),
        "</body></html>\n",
    ]
    return "\n".join(parts)


def _plots(report: Report) -> Iterator[str]:
    bars = {
        system.name: {
            domain: Bar(figures.rates["wer"], figures.intervals.get("wer"))
            for domain, figures in system.domains.items()
        }
        for system in report.systems
    }
    yield bar_plot("Word error rate by domain", bars, Axis("WER, % (95% interval)"))
    if report.confidence:
        yield from _confidence_plots(report.confidence)


def _confidence_plots(confidence: Confidence) -> Iterator[str]:
    calibration = confidence.calibration
    yield line_plot(
        "Calibration",
        {
            "measured": [(each.probability, each.accuracy) for each in calibration.bins],
            "ideal": [(0, 0), (1, 1)],
        },
        Axis("Probability of the chosen reading"),
        Axis("Share right"),
    )
    yield line_plot(
        "Error among the surest words",
        {"WER": [*calibration.wer_of_surest.items()]},
        Axis("Words kept, surest first, %", low=0),
        Axis("WER, %", low=0),
    )
    if confidence.levels:
        yield line_plot(
            "Error against diacritization level",
            {"WER": [(each.level, each.marked_wer) for each in confidence.levels]},
            Axis("Diacritization level, %", high=100),
            Axis("WER of the marks written, %", low=0),
        )


def _table(table: Table) -> str:
    def row(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(_cell(cell, tag, i < table.labels) for i, cell in enumerate(cells))

    rows = "\n".join([row(table.header, "th"), *(row(cells, "td") for cells in table.rows)])
    return f"<div><table><caption>{escape(table.title)}</caption>{rows}</table></div>"


def _cell(text: str, tag: str, is_label: bool) -> str:
    attributes = " class=label" * is_label + " lang=ar" * bool(WORD.match(text))
    return f"<{tag}{attributes}>{escape(text)}</{tag}>"


def _wrong_words(system: System, reference: str) -> Iterator[str]:
    yield f"<h3>{escape(system.name)}</h3>"
    if not system.mistakes:
        yield "<p>None.</p>"
    for domain, group in groupby(system.mistakes, lambda mistake: mistake.domain):
        mistakes = [*group]
        yield f"<details><summary><bdi>{escape(domain)}</bdi>: {len(mistakes):,}</summary>"
        for start, line in groupby(mistakes, lambda m: reference.rfind("\n", 0, m.start) + 1):
            yield _sentence(reference, start, [*line])
        yield "</details>"


def _sentence(reference: str, position: int, mistakes: list[Mistake]) -> str:
    """The line that starts at `position`, with a box for each of its mistakes."""
    pieces = []
    for mistake in mistakes:
        pieces += [escape(reference[position : mistake.start]), _box(mistake)]
        position = mistake.end
    end = reference.find("\n", position)
    pieces.append(escape(reference[position : end if end >= 0 else None]))
    return f"<p lang=ar dir=rtl>{''.join(pieces)}</p>"


def _box(mistake: Mistake) -> str:
    cause = f"wrong {mistake.place}" if mistake.found else "dropped or respelled"
    if mistake.layer:
        choice = "wrong choice" if mistake.offered else "right reading not offered"
        cause += f"; {choice}; layer: {mistake.layer}; probability {mistake.probability:.2f}"
    return (
        f'<span class={mistake.place} title="{escape(cause)}">'
        f"<span>{escape(mistake.found or '—')}</span><ins>{escape(mistake.expected)}</ins></span>"
    )
