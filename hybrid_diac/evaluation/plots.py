"""Draws line and bar plots as SVG, which can be a file or go inside a page."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

Point = tuple[float, float]

_WIDTH, _RIGHT, _TOP = 520, 496, 40
_LINE_LEFT, _LINE_BOTTOM = 60, 270
_BAR_LEFT, _BAR_HEIGHT, _BAR_GAP = 130, 14, 10
_MAX_LABEL = 18  # characters of a group's name
_MAX_DOTTED_POINTS = 30
_CHARACTER_WIDTH = 7  # roughly
_INK, _GRID = "#222", "#ddd"
# Okabe and Ito's colours, which colour-blind readers can tell apart; the dashes help in print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("none", "7 4", "2 3", "9 3 2 3")


class Axis(NamedTuple):
    """An axis spans the data, and also `low` and `high` if they are given."""

    label: str
    low: float | None = None
    high: float | None = None
    log: bool = False


class Bar(NamedTuple):
    value: float
    interval: tuple[float, float] | None = None


def line_plot(title: str, lines: Mapping[str, Sequence[Point]], x: Axis, y: Axis) -> str:
    """Draw each named list of points as a line. There is a legend if there are several."""
    points = [point for line in lines.values() for point in line]
    across = _Scale(x, [point[0] for point in points], _LINE_LEFT, _RIGHT)
    up = _Scale(y, [point[1] for point in points], _LINE_BOTTOM, _TOP)
    svg = _open(title)
    _draw_x_axis(svg, across, _LINE_BOTTOM)
    for tick in up.ticks:
        _add(svg, "line", x1=_LINE_LEFT, x2=_RIGHT, y1=up(tick), y2=up(tick), stroke=_GRID)
        _write(svg, _format_tick(tick), _LINE_LEFT - 6, up(tick) + 4, "end")
    _write(svg, y.label, -(_TOP + _LINE_BOTTOM) / 2, 16, "middle").set("transform", "rotate(-90)")
    for line, colour, dash in zip(lines.values(), cycle(_COLOURS), cycle(_DASHES)):
        places = [(across(a), up(b)) for a, b in line]
        path = " ".join(f"{a:.1f},{b:.1f}" for a, b in places)
        pen = {"stroke": colour, "stroke_dasharray": dash, "stroke_width": 2}
        _add(svg, "polyline", points=path, fill="none", **pen)
        for a, b in places if len(places) <= _MAX_DOTTED_POINTS else ():
            _add(svg, "circle", cx=a, cy=b, r=3, fill=colour)
    return _close(svg, [*lines], _LINE_BOTTOM, _DASHES, 2)


def bar_plot(title: str, bars: Mapping[str, Mapping[str, Bar]], x: Axis) -> str:
    """Draw level bars from zero, given by series and then by group, with their intervals."""
    groups = [*dict.fromkeys(group for series in bars.values() for group in series)]
    every = [bar for series in bars.values() for bar in series.values()]
    values = [value for bar in every for value in (0, bar.value, *(bar.interval or ()))]
    across = _Scale(x, values, _BAR_LEFT, _RIGHT)
    pitch = len(bars) * _BAR_HEIGHT + _BAR_GAP
    bottom = _TOP + len(groups) * pitch
    svg = _open(title)
    _draw_x_axis(svg, across, bottom)
    for row, group in enumerate(groups):
        label = group if len(group) <= _MAX_LABEL else f"{group[: _MAX_LABEL - 1]}…"
        _write(svg, label, _BAR_LEFT - 6, _TOP + (row + 0.5) * pitch + 4, "end")
        for index, (series, colour) in enumerate(zip(bars.values(), cycle(_COLOURS))):
            if group in series:
                middle = _TOP + row * pitch + _BAR_GAP / 2 + (index + 0.5) * _BAR_HEIGHT
                _draw_bar(svg, series[group], across, middle, colour)
    return _close(svg, [*bars], bottom, _DASHES[:1], _BAR_HEIGHT - 2)


class _Scale:
    """Maps values to pixels, between round ticks."""

    def __init__(self, axis: Axis, values: list[float], start: float, end: float) -> None:
        if not values or not all(map(math.isfinite, values)):
            raise ValueError(f"{axis.label}: a plot needs values, and finite ones")
        values = [*values, *(limit for limit in (axis.low, axis.high) if limit is not None)]
        if axis.log and min(values) <= 0:
            raise ValueError(f"{axis.label}: a logarithmic axis needs values above zero")
        self.axis, self.start, self.end = axis, start, end
        self.ticks = (_log_ticks if axis.log else _linear_ticks)(min(values), max(values))

    def __call__(self, value: float) -> float:
        low, here, high = (
            math.log(each) if self.axis.log else each
            for each in (self.ticks[0], value, self.ticks[-1])
        )
        return self.start + (self.end - self.start) * (here - low) / (high - low)


def _linear_ticks(low: float, high: float) -> list[float]:
    span = high - low or abs(high) or 1
    power = 10.0 ** math.floor(math.log10(span / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 6)
    first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
    return [step * n for n in range(first, max(last, first + 1) + 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    return [10.0**n for n in range(first, max(last, first + 1) + 1)]


def _format_tick(tick: float) -> str:
    for unit, size in ("M", 1e6), ("k", 1e3):
        if abs(tick) >= size:
            return f"{tick / size:g}{unit}"
    return f"{tick:g}"


def _open(title: str) -> Element:
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    svg.attrib |= {"font-family": "sans-serif", "font-size": "12"}
    _add(svg, "title").text = title
    _add(svg, "rect", width="100%", height="100%", fill="#fff")  # legible on a dark page too
    _write(svg, title, _WIDTH / 2, 22, "middle").attrib |= {"font-size": "14", "font-weight": "600"}
    return svg


def _close(svg: Element, names: list[str], bottom: int, dashes: Sequence[str], width: int) -> str:
    """Add the legend under the axis, and size the picture to hold it."""
    x, y = _LINE_LEFT, bottom + 36
    for name, colour, dash in zip(names if names[1:] else (), cycle(_COLOURS), cycle(dashes)):
        length = 44 + _CHARACTER_WIDTH * len(name)
        if x == _LINE_LEFT or x + length > _WIDTH:
            x, y = _LINE_LEFT, y + 20
        pen = {"stroke": colour, "stroke_dasharray": dash, "stroke_width": width}
        _add(svg, "line", x1=x, x2=x + 24, y1=y - 4, y2=y - 4, **pen)
        _write(svg, name, x + 30, y, "start")
        x += length
    height = y + 14
    svg.attrib |= {"viewBox": f"0 0 {_WIDTH} {height}", "width": f"{_WIDTH}", "height": f"{height}"}
    return tostring(svg, encoding="unicode")


def _draw_x_axis(svg: Element, scale: _Scale, bottom: int) -> None:
    for tick in scale.ticks:
        _add(svg, "line", x1=scale(tick), x2=scale(tick), y1=_TOP, y2=bottom, stroke=_GRID)
        _write(svg, _format_tick(tick), scale(tick), bottom + 16, "middle")
    _write(svg, scale.axis.label, (scale.start + scale.end) / 2, bottom + 36, "middle")


def _draw_bar(svg: Element, bar: Bar, scale: _Scale, y: float, colour: str) -> None:
    pen = {"stroke": colour, "stroke_width": _BAR_HEIGHT - 2}
    _add(svg, "line", x1=scale(0), x2=scale(bar.value), y1=y, y2=y, **pen)
    if bar.interval:
        low, high = map(scale, bar.interval)
        whiskers = f"M{low:.1f},{y - 3}v6m0,-3H{high:.1f}m0,-3v6"
        _add(svg, "path", d=whiskers, stroke=_INK, fill="none")


def _write(svg: Element, text: str, x: float, y: float, anchor: str) -> Element:
    element = _add(svg, "text", x=x, y=y, text_anchor=anchor, fill=_INK)
    element.text = text
    return element


def _add(svg: Element, tag: str, **attributes: object) -> Element:
    written = {
        name.replace("_", "-"): f"{value:.1f}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }
    return SubElement(svg, tag, written)
