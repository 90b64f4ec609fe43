"""`hybrid-diac explain`: each word's candidates, and the path that was chosen through them."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path

from ..decoding.decoder import DEFAULT_METHOD, METHODS, SEARCHES, open_decoder
from ..dictionary.user_lexicon import read_lexicon
from ..morphology.reading import Alternative
from ..text.atomic import atomic_write
from ..text.marks import join
from ..text.sentences import split_sentences

_LAYERS = {"dictionary": "layer 1", "factorizer": "layer 2", "letters": "layer 2, letters"}

Explained = tuple[str, Sequence[Alternative]]  # a skeleton, and its readings with the chosen first


def _layer(reading: Alternative) -> str:
    return _LAYERS.get(reading.source, reading.source)


def _table(words: Sequence[Explained]) -> Iterator[str]:
    for skeleton, readings in words:
        yield skeleton
        for rank, reading in enumerate(readings):
            cells = [
                " " if rank else "*",
                f"{reading.probability:.3f}",
                f"{reading.score:7.2f}",
                f"{_layer(reading):16}",
                join(skeleton, reading.choice.marks),
            ]
            if factors := reading.factors:
                parts = factors.prefix, factors.root, factors.pattern, factors.suffix
                cells.append(f"({factors.type}: {', '.join(part or '-' for part in parts)})")
                cells.append(" ".join(factors.tags))
            yield "  ".join(cells)


def _graph(sentences: Sequence[Sequence[Explained]]) -> Iterator[str]:
    """Labels hold only Arabic letters and our own words, so none needs escaping."""
    yield "digraph lattice {\n  rankdir=RL;\n  node [shape=box];\n  edge [color=gray80];"
    for number, words in enumerate(sentences):
        columns = [
            [f"n{number}_{at}_{rank}" for rank in range(len(readings))]
            for at, (_, readings) in enumerate(words)
        ]
        for names, (skeleton, readings) in zip(columns, words, strict=True):
            for name, reading in zip(names, readings, strict=True):
                form = join(skeleton, reading.choice.marks)
                label = rf"{form}\n{reading.probability:.3f}, {_layer(reading)}"
                yield f'  {name} [label="{label}"{", penwidth=3" if name == names[0] else ""}];'
        for left, right in pairwise(columns):
            for edge in product(left, right):
                style = " [color=black, penwidth=3]" if edge == (left[0], right[0]) else ""
                yield f"  {' -> '.join(edge)}{style};"
    yield "}"


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="hybrid-diac explain",
        description="Show each word's candidates: probability, own log score, layer, form, "
        "(type: prefix, root, pattern, suffix) and tags. A * marks the path chosen.",
    )
    parser.add_argument("text")
    parser.add_argument("--method", choices=METHODS, default=DEFAULT_METHOD)
    parser.add_argument("--search", choices=SEARCHES, default=SEARCHES[0])
    parser.add_argument("--model", type=Path, metavar="FILE")
    parser.add_argument("--lexicon", type=Path, metavar="FILE")
    parser.add_argument("--dot", type=Path, metavar="FILE", help="also write it as Graphviz DOT")
    arguments = parser.parse_args(argv)
    user_words = tuple(read_lexicon(arguments.lexicon)) if arguments.lexicon else ()
    decoder = open_decoder(arguments.model, arguments.method, arguments.search, user_words)
    sentences = [
        [
            (token.skeleton, readings)
            for token, readings in zip(each.tokens, decoder.alternatives(each.tokens), strict=True)
            if readings
        ]
        for each in split_sentences([arguments.text])
    ]
    if not any(sentences):
        raise ValueError("the text has no Arabic word that this method can read")
    table = "\n\n".join("\n".join(_table(words)) for words in sentences if words)
    sys.stdout.buffer.write(f"{table}\n".encode())
    if arguments.dot:
        with atomic_write(arguments.dot) as file:
            file.write("\n".join([*_graph(sentences), ""]).encode())
    return 0
