"""The learning curve: the two layers against the factorizer alone, from 0.1M words to all."""

import argparse
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from experiment import build_parser, print_table, read_test_text, run, save_plot
from resampling import Resampler, size_in_words

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.model import Model
from hybrid_diac.evaluation.plots import Axis, line_plot
from hybrid_diac.evaluation.rates import percent, score
from hybrid_diac.evaluation.tables import Table
from hybrid_diac.evaluation.words import find_entries, strip_marks
from hybrid_diac.model.container import ModelFile, write_model
from hybrid_diac.training.manifest import read_corpus, read_manifest

SIZES = (100_000, 300_000, 1_000_000, 3_000_000, 10_000_000)
METHODS = {"two-layer": "hybrid", "factorized": "factorizer"}
_LAYER_ONE = ("dictionary/", "classical words/", "modern words/")


class Point(NamedTuple):
    words: int
    unknown: float  # the share of test words that the dictionary lacks, in percent
    layer_one_bytes: int
    layer_two_bytes: int
    rates: dict[str, dict[str, float]]  # by method


def measure(resampler: Resampler, sizes: Sequence[int], text: str) -> Iterator[Point]:
    texts, bare = resampler.corpus.texts, strip_marks(text)
    skeletons = [entry.forms[0].skeleton for entry in find_entries(text)]
    everything = size_in_words(texts)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for size in (*sorted({size for size in sizes if size < everything}), everything):
            arrays = resampler.arrays(texts, size / everything, plain=False)
            arrays = {name: a for name, a in arrays.items() if not name.startswith("scorer/")}
            path = Path(scratch, f"{size}.hdm")
            write_model(path, arrays, resampler.model.file.metadata)
            dictionary = Model(ModelFile(path)).dictionary
            first = sum(a.nbytes for name, a in arrays.items() if name.startswith(_LAYER_ONE))
            yield Point(
                size,
                percent(sum(skeleton not in dictionary for skeleton in skeletons), len(skeletons)),
                first,
                path.stat().st_size - first,
                {m: score(text, Diacritizer(path, method=m).diacritize(bare)) for m in METHODS},
            )


def report(points: Sequence[Point], text: str, options: argparse.Namespace) -> None:
    rates = {"wer": "WER", "core_wer": "core WER"}
    names = {(m, rate): f"{METHODS[m]} {rates[rate]}" for m in METHODS for rate in rates}
    rows = [
        [
            f"{point.words / 1e6:.1f}M",
            *(f"{point.rates[method][rate]:.2f}" for method, rate in names),
            f"{point.unknown:.2f}",
            *(f"{size / 1e6:.1f}" for size in (point.layer_one_bytes, point.layer_two_bytes)),
        ]
        for point in points
    ]
    header = ["words", *names.values(), "OOV", "layer 1 MB", "layer 2 MB"]
    print_table(Table("Learning curve", header, rows), options.reference.name, text, options.model)
    lines = {
        name: [(point.words, point.rates[method][rate]) for point in points]
        for (method, rate), name in names.items()
    }
    lines["out of vocabulary"] = [(point.words, point.unknown) for point in points]
    axes = Axis("training words", log=True), Axis("% of test words", low=0)
    save_plot(options.plot, line_plot("Learning curve", lines, *axes))


def experiment(options: argparse.Namespace) -> None:
    if min(options.sizes) < 1000:
        raise ValueError("each of --sizes must be at least 1000 words")
    text, model = read_test_text(options), Model(ModelFile(options.model))
    resampler = Resampler(model, read_corpus(read_manifest(options.data)))
    report([*measure(resampler, options.sizes, text)], text, options)


def main() -> int:
    parser = build_parser(__doc__, "learning-curve.svg")
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="DIR", help="the training data")
    add("--sizes", type=int, nargs="+", default=SIZES, metavar="N", help="before all the words")
    return run(parser, experiment)


if __name__ == "__main__":
    sys.exit(main())
