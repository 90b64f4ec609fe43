"""What `hybrid-diac train` gains on a domain that the base model never counted.

The shipped model has seen every source, so the base is retrained without the domain. Every tenth
run of 100 lines of the domain is the test text, and the training text comes from the others.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from experiment import print_table, run, spread_sample
from resampling import Resampler

from hybrid_diac import Diacritizer
from hybrid_diac.cli import train
from hybrid_diac.decoding.model import Model
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.tables import Table
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile, write_model
from hybrid_diac.training.manifest import read_corpus, read_manifest

DOMAIN = ("modern/bible-nav", "modern/bible-vandyck")  # two translations, which share their names
SIZES = (10_000, 100_000)
METHODS = ("two-layer", "rescored")
_RUN_LINES, _TEST_EVERY = 100, 10


def split_domain(lines: Sequence[str]) -> tuple[list[str], list[str]]:
    """The lines to train on, and those to test on. No line is in both."""
    test = [line for n, line in enumerate(lines) if n // _RUN_LINES % _TEST_EVERY == 0]
    tested = set(test)
    return [line for line in lines if line not in tested], test


def write_base(resampler: Resampler, held_back: Sequence[str], path: Path) -> None:
    texts = [text for text in resampler.corpus.texts if text.name not in held_back]
    write_model(path, resampler.arrays(texts, 1, plain=True), resampler.model.file.metadata)


def measure(
    base: Path, lines: Sequence[str], sizes: Sequence[int], text: str
) -> Iterator[list[str]]:
    """A row for the base, and for each model that the command trains."""

    def rates(model: Path) -> list[str]:
        outputs = [Diacritizer(model, method=m).diacritize(strip_marks(text)) for m in METHODS]
        scores = [score(text, output) for output in outputs]
        return [f"{each[rate]:.2f}" for each in scores for rate in ("wer", "core_wer")]

    yield ["base", "0", *rates(base), ""]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for size in sizes:
            corpus, model = Path(scratch, "corpus.txt"), Path(scratch, f"{size}.hdm")
            corpus.write_text(spread_sample(lines, size), encoding="utf-8")
            started = time.process_time()
            train.run([str(corpus), "--base", str(base), "--output", str(model)])
            seconds = time.process_time() - started
            yield ["adapted", f"{size:,}", *rates(model), f"{seconds:.0f}"]


def report(rows: list[list[str]], text: str, options: argparse.Namespace) -> None:
    rates = [f"{method} {rate}" for method in METHODS for rate in ("WER", "core WER")]
    table = Table("Adaptation", ["model", "domain words", *rates, "CPU seconds"], rows)
    print_table(table, options.domain[0], text, options.model)


def experiment(options: argparse.Namespace) -> None:
    sources = {source.name: source for source in read_manifest(options.data)}
    if unknown := [name for name in options.domain if name not in sources]:
        raise ValueError(f"lm/manifest.tsv has no source {unknown[0]}; one is {DOMAIN[0]}")
    training, test = split_domain([line.strip() for line in sources[options.domain[0]].lines()])
    text = spread_sample(test, options.words)
    resampler = Resampler(Model(ModelFile(options.model)), read_corpus([*sources.values()]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        base = Path(scratch, "base.hdm")
        write_base(resampler, options.domain, base)
        report([*measure(base, training, options.sizes, text)], text, options)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="DIR", help="the training data")
    add("--domain", nargs="+", default=DOMAIN, metavar="SOURCE", help="then its kin, also left out")
    add("--sizes", type=int, nargs="+", default=SIZES, metavar="N", help="words to adapt on")
    add("--words", type=int, default=20_000, metavar="N", help="words to test on")
    add("--model", type=Path, default=DEFAULT_MODEL, metavar="FILE")
    return run(parser, experiment)


if __name__ == "__main__":
    sys.exit(main())
