"""`python -m hybrid_diac.cli.export`: writes files for KenLM and other n-gram toolkits."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..decoding.model import Model
from ..model.container import DEFAULT_MODEL, ModelFile
from ..text.atomic import atomic_write
from ..training.arpa import arpa_lines, token_lines, vocabulary
from .main import INTERRUPTED, describe_error
from .train import check_output, read_corpus, text_encoding


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    try:
        lines = _lines(options)
        with atomic_write(options.output) as file:
            file.writelines(map(str.encode, lines))
    except KeyboardInterrupt:
        return INTERRUPTED
    except (ValueError, OSError) as error:
        print(f"{parser.prog}: error: {describe_error(error)}", file=sys.stderr)
        return 1
    return 0


def _lines(options: argparse.Namespace) -> Iterator[str]:
    model = Model(ModelFile(options.model))
    check_output(options.output, [options.model])
    if options.kind == "text":
        return token_lines(read_corpus(options.corpus, options.encoding, model, options.output))
    return arpa_lines(model.file.section(f"{options.register} words"), vocabulary(model.dictionary))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m hybrid_diac.cli.export",
        description="Write files for KenLM and other n-gram toolkits.",
    )
    kinds = parser.add_subparsers(dest="kind", required=True)
    arpa = kinds.add_parser("arpa", help="a model's word trigrams, as ARPA", allow_abbrev=False)
    arpa.add_argument("--model", type=Path, default=DEFAULT_MODEL, metavar="FILE")
    arpa.add_argument("--register", choices=("modern", "classical"), default="modern")
    text = kinds.add_parser("text", help="vocalized text, as tokens", allow_abbrev=False)
    text.add_argument("corpus", nargs="+", type=Path, metavar="CORPUS")
    text.add_argument("--encoding", type=text_encoding, metavar="NAME")
    text.set_defaults(model=DEFAULT_MODEL)
    for each in arpa, text:
        each.add_argument("--output", type=Path, required=True, metavar="FILE")
    return parser


if __name__ == "__main__":
    sys.exit(main())
