"""Times hybrid-diac and each installed peer on the same text, a sentence a call. Linux only.

Each run is a fresh process, pinned to one core, that meets each sentence for the first time.
"""

import argparse
import bz2
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
from peers import PEERS, check_installed
from speed_worker import FIRST_SENTENCE
from tqdm import tqdm

from hybrid_diac.decoding.decoder import DEFAULT_METHOD, METHODS
from hybrid_diac.evaluation.tables import Table, format_table
from hybrid_diac.evaluation.words import WORD, strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile
from hybrid_diac.text.atomic import atomic_write
from hybrid_diac.text.encoding import TextReader
from hybrid_diac.text.sentences import split_sentences

DEFAULT_METHODS = [*dict.fromkeys([DEFAULT_METHOD, "two-layer"])]
_WORKER = Path(__file__).with_name("speed_worker.py")
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Setup(NamedTuple):
    system: str
    threads: int = 1  # on one instance, with as many cores
    pure_python: bool = False

    @property
    def label(self) -> str:
        return self.system + ", Python" * self.pure_python + ", 2 threads" * (self.threads == 2)


class Timing(NamedTuple):
    words_per_second: float
    median_ms: float
    p99_ms: float
    first_result_s: float  # from before the process starts
    peak_mb: float


_HEADER = ["System", "Words a second", "Median, ms", "99th, ms", "First result, s", "Peak, MB"]
_STYLES = (",.0f", ".2f", ".2f", ".2f", ".0f")


def choose_sentences(chunks: Iterable[str], words: int) -> list[str]:
    """The first sentences that make up this many Arabic words, bare, and none of them twice."""
    chosen: dict[str, None] = {}
    for sentence in split_sentences(chunks):
        text = " ".join(strip_marks(sentence.text).split())
        if text not in chosen and text != FIRST_SENTENCE and (found := WORD.findall(text)):
            chosen[text] = None
            words -= len(found)
            if words <= 0:
                break
    return [*chosen]


def read_sentences(path: Path, words: int, encoding: str | None) -> list[str]:
    with bz2.BZ2File(path) if path.suffix == ".bz2" else path.open("rb") as file:
        try:
            sentences = choose_sentences(TextReader(file, str(path), encoding), words)
        except (EOFError, OSError) as error:  # the decompressor does not name the file
            raise ValueError(f"{path} cannot be read: {error}") from None
    if not sentences:
        raise ValueError(f"{path} holds no Arabic sentence")
    return sentences


def choose_setups(systems: Sequence[str], pure_python: bool, cores: int) -> list[Setup]:
    ours = [system for system in systems if system not in PEERS]
    setups = [Setup(system) for system in systems]
    setups += [Setup(method, pure_python=True) for method in ours if pure_python]
    return setups + [Setup(method, threads=2) for method in ours if cores > 1]


def run_once(setup: Setup, sentences: Path, words: int) -> Timing:
    cores = sorted(os.sched_getaffinity(0))
    environment = (
        os.environ | _ONE_THREAD | ({"HYBRID_DIAC_NATIVE": "0"} if setup.pure_python else {})
    )
    command = [sys.executable, str(_WORKER), setup.system, str(setup.threads), str(sentences)]
    os.sched_setaffinity(0, cores[-setup.threads :])  # the worker inherits this
    try:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as worker:
            assert worker.stdout is not None
            worker.stdout.readline()
            first_result = time.perf_counter() - start
            answer = worker.stdout.read()
    finally:
        os.sched_setaffinity(0, cores)
    if worker.returncode:
        raise ValueError(f"{setup.label} failed; leave it out with --systems")
    found = json.loads(answer)
    middle, slowest = (1000 * np.percentile(found["latencies"], (50, 99))).tolist()
    megabytes = found["peak_memory"] / 1e6
    return Timing(words / found["seconds"], middle, slowest, first_result, megabytes)


def measure(setups: list[Setup], sentences: list[str], runs: int) -> dict[Setup, Timing]:
    """The median of each figure. The systems take turns, so that a busy spell hits them alike."""
    # pip gave the peers their bytecode, which an editable install may lack.
    compileall.compile_dir(DEFAULT_MODEL.parents[1], quiet=2)
    words = count_words(sentences)
    timings: dict[Setup, list[Timing]] = {setup: [] for setup in setups}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sentences.json")
        path.write_text(json.dumps(sentences), "ascii")
        for setup in tqdm(setups * runs, unit="run", disable=None, leave=False):
            timings[setup].append(run_once(setup, path, words))
    return {setup: Timing(*map(median, zip(*each, strict=True))) for setup, each in timings.items()}


def count_words(sentences: list[str]) -> int:
    return sum(len(WORD.findall(sentence)) for sentence in sentences)


def tables(timings: dict[Setup, Timing]) -> list[Table]:
    """The figures, their ratios to the fastest peer's (or the first system's), and the threads."""
    alone = {setup: timing for setup, timing in timings.items() if setup.threads == 1}
    peers = [setup for setup in alone if setup.system in PEERS]
    base = max(peers, key=lambda peer: alone[peer].words_per_second, default=next(iter(alone)))
    figures = [[setup.label, *map(format, timing, _STYLES)] for setup, timing in alone.items()]
    ratios = [
        [setup.label, *(f"{a / b:.2f}" for a, b in zip(timing, alone[base], strict=True))]
        for setup, timing in alone.items()
    ]
    gains = [
        [
            setup.system,
            f"{speed:,.0f}",
            f"{speed / alone[Setup(setup.system)].words_per_second:.2f}",
        ]
        for setup, (speed, *_) in timings.items()
        if setup.threads > 1
    ]
    every = [
        Table("On one core", _HEADER, figures),
        Table(f"As a ratio to {base.label}", [name.split(",")[0] for name in _HEADER], ratios),
        Table("Two threads on one instance, on two cores", [*_HEADER[:2], "Gain"], gains),
    ]
    return [table for table in every if table.rows]


def _signature(systems: Sequence[str], sentences: list[str], runs: int) -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    fields = {
        "words": count_words(sentences),
        "sentences": len(sentences),
        "runs": runs,
        "model": ModelFile(DEFAULT_MODEL).checksum,
        **{name: version(name) for name in systems if name in PEERS},
        "python": sys.version.split()[0],
        "cpu": next(models, os.uname().machine),
    }
    return "|".join(f"{name}:{value}" for name, value in fields.items())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("text", type=Path, metavar="TEXT", help="a file of Arabic text, plain or .bz2")
    add("--encoding", metavar="NAME", help="its encoding (default: detect it)")
    add("--words", type=int, default=30_000, metavar="N", help="(default: %(default)s)")
    add("--runs", type=int, default=3, metavar="N", help="take the median of N (default: 3)")
    add(
        "--systems",
        nargs="+",
        choices=[*METHODS, *PEERS],
        metavar="NAME",
        help=f"methods and peers (default: {', '.join(DEFAULT_METHODS)} and the peers installed)",
    )
    add("--pure-python", action="store_true", help="also time ours without the native code")
    add("--json", type=Path, metavar="FILE", help="write the figures as JSON too")
    return parser


def _run(options: argparse.Namespace) -> None:
    if options.json and options.json.exists() and options.json.samefile(options.text):
        raise ValueError(f"{options.json} is an input: the report would replace it")
    installed = [name for name, peer in PEERS.items() if peer.is_installed]
    systems = [*dict.fromkeys(options.systems or [*DEFAULT_METHODS, *installed])]
    for name in PEERS.keys() & systems:
        check_installed(name)
    sentences = read_sentences(options.text, options.words, options.encoding)
    signature = _signature(systems, sentences, options.runs)
    setups = choose_setups(systems, options.pure_python, len(os.sched_getaffinity(0)))
    timings = measure(setups, sentences, options.runs)
    print(*map(format_table, tables(timings)), signature, sep="\n")
    if options.json:
        figures = {setup.label: timing._asdict() for setup, timing in timings.items()}
        with atomic_write(options.json) as file:
            file.write(json.dumps({"signature": signature, "systems": figures}, indent=1).encode())


def main() -> None:
    parser = _parser()
    options = parser.parse_args()
    if min(options.words, options.runs) < 1:
        parser.error("--words and --runs must be at least 1")
    if not sys.platform.startswith("linux"):
        parser.error("pinning a process to a core needs Linux")
    try:
        _run(options)
    except (ValueError, OSError) as error:
        parser.exit(1, f"{parser.prog}: error: {error}\n")


if __name__ == "__main__":
    main()
