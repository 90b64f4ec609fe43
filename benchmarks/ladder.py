"""A ladder of ablations, from look-up to our default, whose rungs stand for published systems."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from experiment import build_parser, print_table, read_test_text, run, save_plot, written
from letter_rules import LetterRules, mine
from rungs import Rungs

from hybrid_diac.evaluation.comparison import Verdict, compare
from hybrid_diac.evaluation.plots import Axis, Bar, bar_plot
from hybrid_diac.evaluation.rates import count, rates
from hybrid_diac.evaluation.significance import bootstrap, number_blocks, permutation_test
from hybrid_diac.evaluation.tables import Table
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import ModelFile, write_model
from hybrid_diac.model.packing import Array
from hybrid_diac.text.sentences import split_sentences
from hybrid_diac.training.corpus import Corpus, sample_sentences
from hybrid_diac.training.language_models import CLASSICAL_SAMPLE, split_registers
from hybrid_diac.training.manifest import read_corpus, read_manifest

RULES_FILE = "letter-rules.hdm"
_RATES = {
    "wer": "WER",
    "core_wer": "core WER",
    "der": "DER",
    "level": "letters marked",
    "marked_wer": "wrongly marked",
}


def mine_corpus(corpus: Corpus) -> dict[str, Array]:
    """From the text that the tag and morpheme trigrams learn from."""
    classical, modern = split_registers(corpus)
    tokens = np.concatenate((sample_sentences(classical, CLASSICAL_SAMPLE), modern))
    return mine(tokens, corpus.spellings)


def letter_rules(cache: Path, data: Path | None) -> LetterRules:
    """They depend on the corpus and not on the model, so they are mined once."""
    path = cache / RULES_FILE
    if not path.exists():
        if data is None:
            raise ValueError(f"{cache} holds no rules yet: give --data, to mine them")
        cache.mkdir(parents=True, exist_ok=True)
        write_model(path, mine_corpus(read_corpus(read_manifest(data))), {})
    return LetterRules(ModelFile(path).arrays)


def measure(rungs: Rungs, text: str) -> dict[str, list[Verdict]]:
    outputs: dict[str, list[str]] = defaultdict(list)
    gap = ""  # a piece without tokens goes with the next sentence
    for sentence in split_sentences([strip_marks(text)]):
        if sentence.tokens:
            for name, choices in rungs.read(sentence.tokens).items():
                outputs[name] += gap, written(sentence, choices)
        gap = "" if sentence.tokens else gap + sentence.text
    return {name: compare(text, "".join(pieces)) for name, pieces in outputs.items()}


def _effect_of_rules(verdicts: Mapping[str, list[Verdict]], rules: int) -> str:
    before, after = (
        np.array([bool(verdict.wrong) for verdict in verdicts[name]], dtype=np.int64)
        for name in ("ours", "ours + rules")
    )
    p = permutation_test(after - before, number_blocks([v.line for v in verdicts["ours"]]))
    mended, broken = np.sum(after < before), np.sum(after > before)
    return (
        f"As a filter on ours, {rules:,} rules mend {mended} words and break {broken}: p = {p:.3f}"
    )


def experiment(options: argparse.Namespace) -> None:
    text, letters = read_test_text(options), letter_rules(options.cache, options.data)
    verdicts = measure(Rungs(options.model, letters), text)
    rows, bars = [], dict[str, dict[str, Bar]]()
    for name, each in verdicts.items():
        counts = count(each)
        figures = rates(counts)
        intervals = bootstrap(counts, number_blocks([verdict.line for verdict in each]))
        rows.append([name, *(f"{figures[rate]:.2f}" for rate in _RATES)])
        for rate in ("wer", "core_wer"):
            bars.setdefault(_RATES[rate], {})[name] = Bar(figures[rate], intervals.get(rate))
    table = Table("The ladder", ["rung", *_RATES.values()], rows)
    print_table(table, options.reference.name, text, options.model)
    print(_effect_of_rules(verdicts, len(letters)))
    save_plot(options.plot, bar_plot("The ladder", bars, Axis("% of words, with 95% intervals")))


def main() -> int:
    parser = build_parser(__doc__, "ladder.svg")
    add = parser.add_argument
    add("--cache", type=Path, required=True, metavar="DIR", help="where the mined rules are kept")
    add("--data", type=Path, metavar="DIR", help="the training data, unless the rules are kept")
    return run(parser, experiment)


if __name__ == "__main__":
    sys.exit(main())
