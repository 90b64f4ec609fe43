from xml.etree.ElementTree import fromstring

import pytest

from hybrid_diac.evaluation.plots import Axis, Bar, bar_plot, line_plot

X, Y = Axis("x"), Axis("y")


def find(svg, tag):
    return fromstring(svg).findall(f"{{http://www.w3.org/2000/svg}}{tag}")


def places(svg):
    return [(float(dot.get("cx")), float(dot.get("cy"))) for dot in find(svg, "circle")]


def texts(svg):
    return [text.text for text in find(svg, "text")]


def test_points_are_placed_in_proportion_with_y_going_up():
    (x0, y0), (x1, y1), (x2, y2) = places(line_plot("t", {"a": [(0, 0), (1, 3), (4, 4)]}, X, Y))
    assert (x1 - x0) / (x2 - x0) == pytest.approx(1 / 4, abs=0.01)
    assert (y1 - y0) / (y2 - y0) == pytest.approx(3 / 4, abs=0.01)
    assert x0 < x2 and y0 > y2


def test_a_logarithmic_axis_spaces_decades_evenly():
    svg = line_plot("t", {"a": [(1e5, 1), (1e6, 2), (1e7, 3)]}, Axis("x", log=True), Y)
    (x0, _), (x1, _), (x2, _) = places(svg)
    assert x1 - x0 == pytest.approx(x2 - x1, abs=0.2)
    assert texts(svg)[1:4] == ["100k", "1M", "10M"]


def test_ticks_are_round_and_reach_the_limits_given():
    svg = line_plot("t", {"a": [(0.13, 1), (0.29, 2)]}, Axis("x", low=0), Y)
    assert texts(svg)[1:9] == ["0", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3", "x"]


@pytest.mark.parametrize("point", [(0, 0), (100, -3)])
def test_a_single_point_lands_inside_the_picture(point):
    ((x, y),) = places(line_plot("t", {"a": [point]}, X, Y))
    assert 0 < x < 520 and 0 < y < 300


def test_several_lines_get_a_legend_and_different_dashes():
    svg = line_plot("a & b", {"<one>": [(0, 1)], "two": [(1, 2)]}, X, Y)
    assert {"a & b", "<one>", "two"} <= {*texts(svg)}
    assert len({line.get("stroke-dasharray") for line in find(svg, "polyline")}) == 2


def test_bars_start_from_zero():
    svg = bar_plot("t", {"a": {"news": Bar(10, (8, 12)), "sport": Bar(20)}}, X)
    bars = [line for line in find(svg, "line") if line.get("stroke-width")]
    short, long = (float(bar.get("x2")) - float(bar.get("x1")) for bar in bars)
    assert long == pytest.approx(2 * short, abs=0.2)
    assert len(find(svg, "path")) == 1


@pytest.mark.parametrize(
    ("points", "cause"), [([], "needs values"), ([(1, float("nan"))], "finite"), ([(0, 1)], "zero")]
)
def test_what_cannot_be_drawn_is_refused(points, cause):
    with pytest.raises(ValueError, match=cause):
        line_plot("t", {"a": points}, Axis("x", log=True), Y)
