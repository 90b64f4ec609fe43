"""What the papers' experiments share: their arguments, their test text, and their output."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from hybrid_diac.evaluation.references import read_reference
from hybrid_diac.evaluation.tables import Table, format_table
from hybrid_diac.evaluation.words import find_entries
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile
from hybrid_diac.morphology.reading import Choice
from hybrid_diac.speech.linking import linked_marks
from hybrid_diac.text.atomic import atomic_write
from hybrid_diac.text.sentences import Sentence
from hybrid_diac.text.writing import write_sentence
from hybrid_diac.training.build import no_garbage_collection

DOCS = Path(__file__).resolve().parents[1] / "docs"


def build_parser(description: str | None, plot: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    add = parser.add_argument
    add("reference", type=Path, metavar="SET", help="the vocalized test text")
    add("--words", type=int, metavar="N", help="test on about N of its words (default: all)")
    add("--model", type=Path, default=DEFAULT_MODEL, metavar="FILE")
    add("--plot", type=Path, default=DOCS / plot, metavar="SVG", help=f"(default: docs/{plot})")
    return parser


def run(parser: argparse.ArgumentParser, experiment: Callable[[argparse.Namespace], None]) -> int:
    options = parser.parse_args()
    if options.words is not None and options.words < 1:
        parser.error(f"--words must be at least 1, not {options.words}")
    if "plot" in options and not options.plot.parent.is_dir():
        parser.error(f"the folder of {options.plot} does not exist")
    try:
        with no_garbage_collection():
            experiment(options)
    except (ValueError, OSError) as error:
        print(f"{parser.prog}: error: {error}", file=sys.stderr)
        return 1
    return 0


def spread_sample(lines: Sequence[str], words: int | None) -> str:
    """Lines at even steps through the text, with about so many words in all."""
    sizes = [len(find_entries(line)) for line in lines]
    share = words / max(sum(sizes), 1) if words else 1
    sample, seen, taken = [], 0, 0
    for line, size in zip(lines, sizes, strict=True):
        seen += size
        if size and taken < share * seen:
            sample.append(line)
            taken += size
    return "\n".join(sample) + "\n"


def read_test_text(options: argparse.Namespace) -> str:
    return spread_sample(read_reference(options.reference).text.split("\n"), options.words)


def written(sentence: Sentence, choices: Sequence[Choice | None]) -> str:
    return write_sentence(sentence, linked_marks(sentence.tokens, choices))


def print_table(table: Table, name: str, text: str, model: Path) -> None:
    """With a line that says what was measured on what."""
    print(format_table(table))
    print(f"set:{name}|words:{len(find_entries(text))}|model:{ModelFile(model).checksum}")


def save_plot(path: Path, svg: str) -> None:
    with atomic_write(path) as file:
        file.write(f"{svg}\n".encode())
