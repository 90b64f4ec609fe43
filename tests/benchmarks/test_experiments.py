"""The papers' experiments, on a corpus of a few sentences."""

import argparse
from types import SimpleNamespace
from xml.etree import ElementTree

import adaptation
import ladder
import learning_curve
import pytest
import search
from experiment import spread_sample
from letter_rules import LetterRules
from resampling import Resampler
from rungs import Rungs, model_of_order

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.model import Model
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile, write_model
from hybrid_diac.morphology.morphemes import Origin
from hybrid_diac.text.marks import join
from hybrid_diac.text.tokenizer import tokenize
from hybrid_diac.training.corpus import Corpus

SCHOOL = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ."  # the boy went to school
CITY = "زَارَ زُرْقَمُوشُ الْمَدِينَةَ."  # Zurqamush, an invented name, visited the city
TEXT = f"{SCHOOL}\n\n{CITY}\n"


@pytest.fixture(scope="module")
def corpus():
    corpus = Corpus()
    corpus.add("school", [SCHOOL] * 400, genre=0)
    corpus.add("city", [CITY], genre=2)
    return corpus


def labels(svg):
    return {element.text for element in ElementTree.parse(svg).iter()}


def test_a_sample_is_spread_over_the_text():
    lines = [f"{number} {SCHOOL}" for number in range(100)]
    assert [line.split()[0] for line in spread_sample(lines, 16).splitlines()] == [
        *("0", "25", "50", "75")
    ]
    assert spread_sample(lines, None).splitlines() == lines


@pytest.mark.parametrize("order", [1, 2, 3])
def test_a_model_of_an_order_sees_only_so_far_back(order, shipped):
    def tokens(text):
        return [next(iter(shipped.dictionary.forms(w).values())).token for w in text.split()]

    def last_score(words, history):
        state = words.empty
        for token in history:
            score, state = words.step(state, token)
        return score

    trigram = tokens("صلى الله عليه")  # God bless him
    full = [last_score(shipped.word_models[1], trigram[-n:]) for n in (1, 2, 3)]
    assert len({*full}) == 3
    assert (
        last_score(model_of_order(DEFAULT_MODEL, order).word_models[1], trigram) == full[order - 1]
    )


def test_the_exact_search_at_order_three_is_the_two_layers():
    results = {(each.order, each.width): each for each in search.measure(DEFAULT_MODEL, TEXT)}
    output = Diacritizer(method="two-layer").diacritize(strip_marks(TEXT))
    assert results[3, None].rates == score(TEXT, output)
    assert results[3, 1].expanded == results[1, None].expanded < results[3, None].expanded


def test_the_search_command_prints_a_table_and_draws_a_plot(run_script, tmp_path):
    (tmp_path / "set.txt").write_text(TEXT, "utf-8")
    result = run_script("search.py", "set.txt", "--plot", "plot.svg")
    assert result.stdout.endswith(
        f"set:set.txt|words:7|model:{ModelFile(DEFAULT_MODEL).checksum}\n"
    )
    assert result.stdout.count("A*") == 3
    assert "order 3" in labels(tmp_path / "plot.svg")


def test_the_rungs_differ_in_what_they_do_with_an_unknown_word(corpus):
    verdicts = ladder.measure(Rungs(DEFAULT_MODEL, LetterRules(ladder.mine_corpus(corpus))), TEXT)
    names = {rung: each[5].found.marks for rung, each in verdicts.items()}
    assert not any(names["look-up"] + names["Shaalan"])
    assert all(names[rung][0] for rung in ("Darwish", "Rashwan", "ours"))
    assert (
        any(names["Shaaban"]) and not names["Shaaban"][0]
    )  # the corpus has that letter too seldom
    for rung, method in ("look-up", "lookup"), ("Rashwan", "two-layer"), ("ours", "rescored"):
        output = Diacritizer(method=method).diacritize(strip_marks(TEXT)).replace(".", "")
        assert [verdict.found.text for verdict in verdicts[rung]] == output.split()


def test_a_rule_overrules_the_scorer():
    corpus = Corpus()
    corpus.add("passive", ["كُتِبَ"] * 100, genre=1)  # it was written
    rungs = Rungs(DEFAULT_MODEL, LetterRules(ladder.mine_corpus(corpus)))
    choices = rungs.read([*tokenize("كتب الولد درسه")])  # the boy wrote his lesson
    found = [join("كتب", choices[rung][0].marks) for rung in ("ours", "ours + rules", "Shaaban")]
    assert found == ["كَتَبَ", "كُتِبَ", "كُتِبَ"]


def test_the_ladder_needs_the_data_only_until_its_rules_are_kept(run_script, tmp_path, corpus):
    (tmp_path / "set.txt").write_text(TEXT, "utf-8")
    arguments = "ladder.py", "set.txt", "--cache", ".", "--plot", "plot.svg"
    assert "give --data" in run_script(*arguments).stderr
    write_model(tmp_path / ladder.RULES_FILE, ladder.mine_corpus(corpus), {})
    assert "As a filter on ours" in run_script(*arguments).stdout
    assert {"look-up", "Shaaban", "ours + rules"} <= labels(tmp_path / "plot.svg")


def test_the_curve_ends_on_all_the_words(shipped, corpus, tmp_path, capsys):
    points = [*learning_curve.measure(Resampler(shipped, corpus), [100, 10**6], TEXT)]
    assert [(point.words, point.unknown) for point in points] == [(100, 42.86), (1603, 0)]
    assert points[0].rates["two-layer"]["wer"] > points[1].rates["two-layer"]["wer"] == 0
    options = argparse.Namespace(reference=tmp_path, model=DEFAULT_MODEL, plot=tmp_path / "p.svg")
    learning_curve.report(points, TEXT, options)
    assert "42.86" in capsys.readouterr().out
    assert "out of vocabulary" in labels(options.plot)


def test_the_base_never_counted_the_domain_and_adapting_teaches_it(shipped, corpus, tmp_path):
    path = tmp_path / "base.hdm"
    adaptation.write_base(Resampler(shipped, corpus), ["city"], path)
    base = Model(ModelFile(path))
    assert {*base.dictionary} == {*strip_marks(SCHOOL[:-1]).split()}
    stems = [c.analysis.stem for c in base.proposer.all_readings("المدينة")]
    assert not any(any(s.family.counts[:-1]) or s.family.origin == Origin.MINED for s in stems)
    before, after = adaptation.measure(path, [CITY] * 5, [15], CITY)
    assert float(before[4]) > float(after[4]) == 0


def test_no_line_of_the_domain_is_both_trained_and_tested_on():
    training, test = adaptation.split_domain([*map(str, range(1100)), "5"])
    assert (training, test) == (
        [*map(str, range(100, 1000))],
        [*map(str, [*range(100), *range(1000, 1100)])],
    )


@pytest.mark.parametrize(
    ("script", "arguments", "row"),
    [
        (learning_curve, "set.txt --sizes 1000 --plot p.svg", "0.0M"),
        (ladder, "set.txt --cache rules --plot p.svg", "ours + rules"),
        (adaptation, "--domain city --sizes 10", "adapted"),
    ],
)
def test_a_command_runs_from_the_data_folder(
    script, arguments, row, corpus, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "set.txt").write_text(TEXT, "utf-8")
    city = SimpleNamespace(name="city", lines=lambda: [f"{n} {CITY}" for n in range(110)])
    monkeypatch.setattr(script, "read_manifest", lambda data: [city])
    monkeypatch.setattr(script, "read_corpus", lambda sources: corpus)
    monkeypatch.setattr("sys.argv", ["script", "--data", "data", *arguments.split()])
    assert script.main() == 0
    assert f"\n{row} " in capsys.readouterr().out
