import re

import pytest

from hybrid_diac.cli.explain import run
from hybrid_diac.text.marks import split


def test_each_word_has_one_chosen_line_with_layer_factors_and_tags(capsys):
    assert run(["في المكتبة"]) == 0
    chosen = [line for line in capsys.readouterr().out.splitlines() if line.startswith("*")]
    assert len(chosen) == 2
    form = re.search(r"layer 1 +(\S+) +\(regular: \S+ كتب, .*genitive", chosen[1])[1]
    assert split(form) == split("الْمَكْتَبَةِ")


def test_the_graph_draws_the_chosen_path_heavier(tmp_path):
    run(["ذهب الولد إلى البيت", "--dot", str(tmp_path / "lattice.dot")])
    graph = (tmp_path / "lattice.dot").read_text("utf-8")
    heavy = re.findall(r"(\w+) -> (\w+) \[color=black", graph)
    assert graph.startswith("digraph")
    assert heavy == [(f"n0_{at}_0", f"n0_{at + 1}_0") for at in range(3)]


def test_a_text_with_no_arabic_is_refused():
    with pytest.raises(ValueError, match="no Arabic word"):
        run(["hello"])
