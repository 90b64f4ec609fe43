"""A* against beams of several widths, at n-gram orders 1 to 3: error, nodes expanded and time.

It runs the two layers in the reference decoder. The time is the search's alone, as each word's
readings are found once, beforehand.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from experiment import build_parser, print_table, read_test_text, run, save_plot, written
from rungs import chosen, model_of_order

from hybrid_diac.decoding.decoder import Decoder
from hybrid_diac.decoding.search import Stats
from hybrid_diac.evaluation.plots import Axis, line_plot
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.tables import Table
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.text.sentences import split_sentences

ORDERS = (1, 2, 3)
WIDTHS = (1, 2, 4, 8, None)  # None is A*


class Result(NamedTuple):
    order: int
    width: int | None
    rates: dict[str, float]
    expanded: float  # nodes a word
    microseconds: float  # a word


def measure(model: Path, text: str) -> Iterator[Result]:
    sentences = [*split_sentences([strip_marks(text)])]
    reader = Decoder(model_of_order(model, max(ORDERS)), "two-layer")
    lattices = [reader.sentence(sentence.tokens) for sentence in sentences]
    for order in ORDERS:
        decoder = Decoder(model_of_order(model, order), "two-layer")
        models = decoder.model.word_models
        lattices = [s._replace(model=decoder.model, words=models[s.register]) for s in lattices]
        for width in WIDTHS:
            stats = Stats()
            decoder.beam_width, decoder.stats = width, stats
            started = time.process_time()
            best = [decoder.run(each, 1)[0][0][0] if each.slots else () for each in lattices]
            seconds = time.process_time() - started
            rates = score(text, "".join(map(written, sentences, map(chosen, lattices, best))))
            words = rates["words"]
            yield Result(order, width, rates, stats.expanded / words, 1e6 * seconds / words)


def experiment(options: argparse.Namespace) -> None:
    text = read_test_text(options)
    results = [*measure(options.model, text)]
    rows = [
        [
            *(str(each.order), f"beam {each.width}" if each.width else "A*"),
            *(f"{each.rates[rate]:.2f}" for rate in ("wer", "core_wer")),
            *(f"{each.expanded:.1f}", f"{each.microseconds:.0f}"),
        ]
        for each in results
    ]
    header = ["order", "search", "WER", "core WER", "nodes a word", "microseconds a word"]
    print_table(Table("Search", header, rows, 2), options.reference.name, text, options.model)
    lines = {
        f"order {order}": [(r.expanded, r.rates["wer"]) for r in results if r.order == order]
        for order in ORDERS
    }
    title = f"Beams of {', '.join(map(str, WIDTHS[:-1]))}, then A* at the right"
    save_plot(options.plot, line_plot(title, lines, Axis("nodes expanded a word"), Axis("WER, %")))


if __name__ == "__main__":
    sys.exit(run(build_parser(__doc__, "search.svg"), experiment))
