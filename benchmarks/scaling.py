"""Shows that the command takes linear time and constant memory, whatever shape its input has.

    python benchmarks/scaling.py TEXT_FILE --words 1000000 10000000

The file's text is stripped of marks and repeated up to each size. It needs a POSIX system.
"""

import argparse
import itertools
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

SHAPES = ("prose", "endless-line", "endless-word")

_MARKS = re.compile("[\u064b-\u0652]")
_WORD = re.compile("[\u0621-\u064a]+")


def units(text: str, shape: str) -> list[bytes]:
    """The text in one shape, as a list with one word in each item."""
    bare = _MARKS.sub("", text)
    if shape == "prose":
        pieces = re.findall(f"{_WORD.pattern}[^\u0621-\u064a]*", bare + "\n")
    else:
        pieces = [word + " " * (shape == "endless-line") for word in _WORD.findall(bare)]
    return [piece.encode() for piece in pieces]


def blocks(pieces: list[bytes], words: int) -> Iterator[bytes]:
    repeats, rest = divmod(words, len(pieces))
    yield from itertools.repeat(b"".join(pieces), repeats)
    yield b"".join(pieces[:rest])


def measure(data: Iterator[bytes], options: list[str]) -> tuple[float, float]:
    """The seconds that the command takes, and the peak memory in MB of its largest process."""
    command = [sys.executable, "-m", "hybrid_diac", *options]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    assert process.stdin
    with process.stdin:
        process.stdin.writelines(data)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"the command failed with status {process.returncode}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, peak_bytes / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(
        description="Time the command. Options not listed here are passed on to it."
    )
    parser.add_argument("text", type=Path, help="a UTF-8 file of Arabic prose")
    parser.add_argument("--words", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=SHAPES)
    arguments, options = parser.parse_known_args()
    text = arguments.text.read_text(encoding="utf-8")
    if not _WORD.search(text):
        parser.error(f"{arguments.text} has no Arabic words")
    print("| Input | Words | Seconds | Microseconds a word | Peak MB |\n|---|--:|--:|--:|--:|")
    for shape in arguments.shapes:
        pieces = units(text, shape)
        for words in arguments.words:
            seconds, peak = measure(blocks(pieces, words), options)
            figures = f"{words:,} | {seconds:.1f} | {seconds / words * 1e6:.1f} | {peak:.0f}"
            print(f"| {shape} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
