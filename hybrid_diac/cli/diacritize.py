"""The main command: streams an argument, a file or standard input through the pipeline."""

import argparse
import io
import json
import os
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

from ..decoding.decoder import DEFAULT_METHOD, METHODS, SEARCHES
from ..dictionary.user_lexicon import read_lexicon
from ..native import implementation
from ..pipeline import Pipeline, Settings
from ..speech.styles import STYLES
from ..text.atomic import atomic_write
from ..text.encoding import BOM, TextReader
from ..text.sentences import Sentence, split_sentences
from .extras import add_extras, extras_of
from .jobs import map_in_order
from .main import SUBCOMMANDS

_PROGRESS_DELAY = 1.0  # seconds: a short file shows no bar


def run(argv: list[str]) -> int:
    options = _parse(argv)
    user_words = tuple(read_lexicon(options.lexicon)) if options.lexicon else ()
    settings = Settings(options.model, options.method, options.search, user_words)
    pipeline = Pipeline(settings, extras_of(options))
    # The output closes last: Windows cannot replace a file that is still open as the input.
    with _open_output(options.output) as sink, ExitStack() as stack:
        if options.text:
            reader = None
            chunks: Iterable[str] = [" ".join(options.text) + "\n"]
        else:
            source = stack.enter_context(_open_input(options.file))
            reader = TextReader(source, options.file or "standard input", options.encoding)
            chunks = stack.enter_context(closing(_watched(reader, source, sink)))
        convert = (
            partial(_json_words, pipeline)
            if options.json
            else partial(pipeline.write, style=options.style, min_confidence=options.min_confidence)
        )
        pieces = stack.enter_context(
            closing(map_in_order(convert, split_sentences(chunks), options.jobs))
        )
        if options.json:
            _write(_json_array(pieces), sink, None)
        else:
            _write(pieces, sink, reader if options.output else None)
    return 0


def _parser() -> argparse.ArgumentParser:
    others = "".join(f"\n  hybrid-diac {name:10}{job}" for name, job in SUBCOMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="hybrid-diac",
        description="Restore the vowel marks of Arabic text.",
        epilog=f"other commands, each with its own --help:{others}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("text", nargs="*", metavar="TEXT", help="the text; by default, standard input")
    add("--file", metavar="FILE", help="read this file")
    add("--encoding", metavar="NAME", help="the input's encoding (default: detect it)")
    add("--output", metavar="FILE", help="write this file, which may be the input")
    add("--style", choices=STYLES, default="full", help="what to mark (default: full)")
    add("--min-confidence", type=float, default=0.0, metavar="P", help="leave less sure marks out")
    add("--json", action="store_true", help="write each word's readings as JSON")
    add("--lexicon", type=Path, metavar="FILE", help="your own vocalized words, one a line")
    add("--model", type=Path, metavar="FILE", help="another model than the installed one")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="(default: %(default)s)")
    add("--search", choices=SEARCHES, default="astar", help="(default: %(default)s)")
    add_extras(parser)
    add("--jobs", type=int, default=1, metavar="N", help="use up to N cores (default: 1)")
    add("--version", action="store_true", help="print the version and exit")
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_intermixed_args(argv)
    if options.version:
        from importlib.metadata import version  # slow to import

        print(parser.prog, version("hybrid-diac"), f"({implementation()})")
        parser.exit()
    if options.text and (options.file is not None or options.encoding):
        parser.error("--file and --encoding cannot go with TEXT")
    if len(options.text) == 1 and "." in options.text[0] and os.path.isfile(options.text[0]):
        parser.error(f"{options.text[0]} is a file: read it with --file")
    if not options.text and options.file is None and (not sys.stdin or sys.stdin.isatty()):
        parser.error("give TEXT or --file, or pipe text in")
    if "" in (options.file, options.output):
        parser.error("the name of a file cannot be empty")
    if options.jobs < 1:
        parser.error(f"--jobs must be at least 1, not {options.jobs}")
    if not 0 <= options.min_confidence <= 1:
        parser.error(f"--min-confidence must be from 0 to 1, not {options.min_confidence}")
    if options.json and (options.style != "full" or options.min_confidence):
        parser.error("--json gives every reading in full: drop --style and --min-confidence")
    if options.output == "-":
        options.output = None
    return options


def _open_input(path: str | None) -> AbstractContextManager[io.BufferedIOBase]:
    if path is None or path == "-":
        return nullcontext(cast(io.BufferedIOBase, sys.stdin.buffer))
    return open(path, "rb")


def _open_output(path: str | None) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if path is None else atomic_write(path)


def _watched(
    reader: TextReader, source: io.BufferedIOBase, sink: BinaryIO
) -> Generator[str, None, None]:
    """Pass the chunks on. Between them, flush the output and move the progress bar."""
    with ExitStack() as stack:
        bar = None
        if sys.stderr.isatty() and not sink.isatty():
            from tqdm import tqdm

            size = os.fstat(source.fileno()).st_size or None
            bar = tqdm(total=size, unit="B", unit_scale=True, delay=_PROGRESS_DELAY, leave=False)
            stack.enter_context(bar)
        for chunk in reader:
            yield chunk
            sink.flush()  # the next read may wait on a program that waits on us
            if bar is not None:
                bar.update(reader.bytes_read - bar.n)


def _write(pieces: Iterable[str], sink: BinaryIO, like: TextReader | None) -> None:
    """Write in the encoding of the input `like`, with its BOM; with none, in plain UTF-8."""
    if like is None:
        for piece in pieces:
            sink.write(piece.encode("utf-8", "surrogateescape"))
        return
    for index, piece in enumerate(pieces):
        bom = BOM if index == 0 and like.has_bom else ""
        sink.write((bom + piece).encode(like.encoding or "ascii"))


def _json_words(pipeline: Pipeline, sentence: Sentence) -> str:
    """Each word as a line of an array, with the comma before it."""
    lines = (
        json.dumps(word, ensure_ascii=False, default=_fields) for word in pipeline.analyze(sentence)
    )
    return "".join(f",\n{line}" for line in lines)


def _fields(result: object) -> dict[str, object]:
    """Like `dataclasses.asdict`, without its deep copy."""
    return {name: getattr(result, name) for name in result.__slots__}  # type: ignore[attr-defined]


def _json_array(pieces: Iterable[str]) -> Iterator[str]:
    items = filter(None, pieces)
    yield "[" + next(items, "").removeprefix(",")
    yield from items
    yield "\n]\n"
