"""`hybrid-diac evaluate`: scores our output, and other systems', against a vocalized reference."""

import argparse
import json
import sys
import zlib
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from tqdm import tqdm

from ..decoding.decoder import DEFAULT_METHOD, METHODS, SEARCHES
from ..diacritizer import Diacritizer
from ..evaluation.page import format_page
from ..evaluation.references import Reference, printable, read_output, read_reference
from ..evaluation.report import OURS, Report, evaluate
from ..evaluation.tables import format_report
from ..evaluation.words import strip_marks
from ..model.container import DEFAULT_MODEL, ModelFile
from ..text.atomic import atomic_write
from .extras import add_extras, extras_of

_STANDARD_OUTPUT = "-"


def run(argv: list[str]) -> int:
    return run_with(build_parser("hybrid-diac evaluate"), argv)


def build_parser(prog: str, default_set: Path | None = None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Score hybrid-diac, and other systems beside it, against vocalized text.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "reference",
        type=Path,
        nargs="?" if default_set else None,
        default=default_set,
        metavar="SET",
        help="a vocalized file whose # lines open domains, or a folder with a .txt file for each",
    )
    add("outputs", type=Path, nargs="*", default=[], metavar="OUTPUT", help="another system's text")
    add("--outputs-only", action="store_true", help="score the OUTPUTs without running hybrid-diac")
    add("--strip", action="store_true", help="print the bare text to feed a system, and stop")
    add("--encoding", metavar="NAME", help="the encoding of the files (default: detect it)")
    add("--json", metavar="FILE", help="write the report as JSON; - is standard output")
    add("--html", metavar="FILE", help="write it as a page, with plots and the wrong words")
    add(
        "--thresholds",
        type=_thresholds,
        default=(),
        metavar="P,P,...",
        help="report error against diacritization level at these values of min_confidence",
    )
    add("--lexicon", type=Path, metavar="FILE", help="your own vocalized words, one a line")
    add("--model", type=Path, metavar="FILE", help="another model than the installed one")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="(default: %(default)s)")
    add("--search", choices=SEARCHES, default="astar", help="(default: %(default)s)")
    add_extras(parser)
    return parser


def run_with(parser: argparse.ArgumentParser, argv: Sequence[str]) -> int:
    options = _parse(parser, argv)
    reference = read_reference(options.reference, options.encoding)
    if options.strip:
        sys.stdout.buffer.write(_encode(strip_marks(reference.text)))
        return 0
    outputs = _read_outputs(options.outputs, reference, options.encoding)
    targets = {kind: path for kind in ("json", "html") if (path := getattr(options, kind))}
    _protect_inputs(options, reference, [Path(path) for path in targets.values()])
    with ExitStack() as stack:
        # Opened first, so that a bad path is known before the long part.
        files = {
            kind: stack.enter_context(atomic_write(path))
            for kind, path in targets.items()
            if path != _STANDARD_OUTPUT
        }
        report = _evaluate(options, reference, outputs)
        for kind, file in files.items():
            file.write(_encode(_format(kind, report, reference)))
    printed = next((kind for kind in targets if kind not in files), "table")
    sys.stdout.buffer.write(_encode(_format(printed, report, reference)))
    return 0


def _thresholds(argument: str) -> tuple[float, ...]:
    with suppress(ValueError):
        thresholds = tuple(float(each) for each in argument.split(",") if each)
        if all(0 <= threshold <= 1 for threshold in thresholds):
            return thresholds
    raise argparse.ArgumentTypeError(f"give numbers from 0 to 1, as in 0.5,0.9; not {argument!r}")


def _parse(parser: argparse.ArgumentParser, argv: Sequence[str]) -> argparse.Namespace:
    options = parser.parse_intermixed_args(argv)
    if options.outputs_only and not options.outputs:
        parser.error("--outputs-only needs an OUTPUT")
    if options.strip and (options.outputs or options.json or options.html):
        parser.error("--strip scores nothing: drop OUTPUT, --json and --html")
    if "" in (options.json, options.html):
        parser.error("the name of a file cannot be empty")
    if (
        options.json
        and options.html
        and Path(options.json).resolve() == Path(options.html).resolve()
    ):
        parser.error("--json and --html need different files")
    return options


def _read_outputs(paths: list[Path], reference: Reference, encoding: str | None) -> dict[str, str]:
    """By the file's stem; or by its number and path, where stems would be alike."""
    names = [printable(path.stem) for path in paths]
    if len({OURS, "", *names}) < len(names) + 2:
        names = [f"{number}. {printable(str(path))}" for number, path in enumerate(paths, 1)]
    texts = [read_output(path, reference, encoding) for path in paths]
    return dict(zip(names, texts, strict=True))


def _protect_inputs(options: argparse.Namespace, reference: Reference, targets: list[Path]) -> None:
    in_folders = [path / file.name for path in options.outputs for file in reference.files]
    model = options.model or DEFAULT_MODEL
    inputs = [*reference.files, *options.outputs, *in_folders, options.lexicon, model]
    inputs += extras_of(options)
    for target in targets:
        if target.is_file() and any(p and p.is_file() and p.samefile(target) for p in inputs):
            raise ValueError(f"{target} is an input: the report would replace it")


def _evaluate(options: argparse.Namespace, reference: Reference, outputs: dict[str, str]) -> Report:
    if options.outputs_only:
        return evaluate(reference, None, outputs)
    diacritizer = Diacritizer(
        options.model,
        lexicon=options.lexicon,
        method=options.method,
        search=options.search,
        **extras_of(options)._asdict(),
    )
    passes = 2 + len({*options.thresholds} - {0})
    with tqdm(total=passes, unit="pass", disable=None, leave=False) as progress:
        return evaluate(
            reference,
            diacritizer,
            outputs,
            settings=_settings(options),
            thresholds=options.thresholds,
            on_pass=progress.update,
        )


def _settings(options: argparse.Namespace) -> dict[str, str]:
    model = ModelFile(options.model or DEFAULT_MODEL).checksum
    settings = {"model": model, "method": options.method, "search": options.search}
    if options.lexicon:
        settings["lexicon"] = f"{zlib.crc32(options.lexicon.read_bytes()):08x}"
    for name, path in extras_of(options)._asdict().items():
        if path:  # too large to checksum on every run
            settings[name] = f"{printable(path.name)},{path.stat().st_size}"
    with suppress(PackageNotFoundError):  # a checkout that was never installed has no version
        settings["version"] = version("hybrid-diac")
    return settings


def _format(kind: str, report: Report, reference: Reference) -> str:
    if kind == "json":
        return json.dumps(asdict(report), ensure_ascii=False, indent=1) + "\n"
    return format_page(report, reference.text) if kind == "html" else format_report(report)


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "replace")
