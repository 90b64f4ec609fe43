"""`hybrid-diac train`: trains or adapts a model on the user's text, or rebuilds the shipped one."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ..decoding.model import Model
from ..evaluation.references import printable
from ..model.container import DEFAULT_MODEL, ModelFile, write_model
from ..training.adaptation import adapt, train_own
from ..training.build import build_model, no_garbage_collection
from ..training.corpus import Corpus
from ..training.user_corpus import drop_helping_vowels, find_files, read_files, word_totals

_DEFAULT_BASE = "default"


def run(argv: list[str]) -> int:
    options = _parse(argv)
    if options.data:
        check_output(options.output, [])
        build_model(options.data, options.output, options.checkpoints)
    else:
        base = Model(ModelFile(base_path(options.base)))
        with no_garbage_collection():
            corpus = read_corpus(options.corpus, options.encoding, base, options.output)
            arrays = adapt(base, corpus) if options.base else train_own(base, corpus)
        write_model(options.output, arrays, base.file.metadata)
    model = ModelFile(options.output) if options.output.is_file() else None
    _tell(f"wrote {options.output}" + (f", model {model.checksum}" if model else ""))
    return 0


def base_path(name: str | None) -> Path:
    return DEFAULT_MODEL if name is None or name == _DEFAULT_BASE else Path(name)


def read_corpus(paths: Sequence[Path], encoding: str | None, base: Model, output: Path) -> Corpus:
    """Read the user's files, and tell what was skipped."""
    files, skipped = find_files(paths)
    check_output(output, files)
    corpus, unusable = read_files(files, encoding)
    for reason in (*skipped, *unusable):
        _tell(f"skipped: {reason}")
    if not corpus.texts:
        raise ValueError("there is no vocalized text to train on")
    drop_helping_vowels(corpus, base.dictionary)
    counted, uncounted = word_totals(corpus)
    for reason, words, examples in uncounted:
        _tell(f"skipped: {_count(words, 'word')} with {reason}, such as {' '.join(examples)}")
    _tell(f"read {_count(counted, 'fully marked word')} in {_count(len(corpus.texts), 'file')}")
    return corpus


def check_output(output: Path, inputs: Sequence[Path]) -> None:
    """Refuse a bad path before the long part."""
    if output.is_dir():
        raise ValueError(f"{output} is a folder: --output names a file")
    if output.is_file() and any(path.samefile(output) for path in inputs):
        raise ValueError(f"{output} is an input: the output would replace it")
    folder = output.resolve().parent
    if not folder.is_dir():
        raise ValueError(f"{output} cannot be written: its folder does not exist")
    is_stream = output.exists() and not output.is_file()
    if not is_stream and not os.access(folder, os.W_OK):
        raise ValueError(f"{output} cannot be written: its folder is read-only")


def text_encoding(name: str) -> str:
    try:
        "".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"unknown encoding: {name}") from None
    return name


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="hybrid-diac train",
        description="Train a model on your own vocalized text, or adapt one to it.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("corpus", nargs="*", type=Path, metavar="CORPUS", help="a file, or a folder of .txt files")
    add("--output", type=Path, required=True, metavar="MODEL", help="the model file to write")
    add(
        "--base",
        metavar="default|FILE",
        help="add the corpus to this model; without it, the dictionary is the corpus's alone",
    )
    add("--encoding", type=text_encoding, metavar="NAME", help="(default: detect each file's)")
    add = parser.add_argument_group("to rebuild the shipped model, in a clone").add_argument
    add("--data", type=Path, metavar="DIR", help="the folder that lm/manifest.tsv describes")
    add("--checkpoints", type=Path, metavar="DIR", help="train the context scorer too (PyTorch)")
    options = parser.parse_intermixed_args(argv)
    if "" in argv:
        parser.error("the name of a file cannot be empty")
    if options.data and (options.corpus or options.base or options.encoding):
        parser.error("--data cannot go with CORPUS, --base or --encoding")
    if not options.data and options.checkpoints:
        parser.error("--checkpoints needs --data")
    if not options.data and not options.corpus:
        parser.error("give CORPUS, or --data")
    return options


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr)
