"""Writes another diacritizer's output for a test set, for `hybrid-diac evaluate` to score.

`speed.py` times the same adapters, so nothing heavy is imported at the top of this file.
"""

import argparse
import os
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

Vocalize = Callable[[str], str]


class Peer(NamedTuple):
    module: str
    load: Callable[[], Vocalize]

    @property
    def is_installed(self) -> bool:
        return find_spec(self.module) is not None


# Left alone, ONNX Runtime starts a thread for each core and pins it there, outside our pinning.
def _load_text2tashkeel() -> Vocalize:
    os.environ["TT_ORT_THREADS"] = "1"
    from text2tashkeel import Diacritizer

    vocalize: Vocalize = Diacritizer("rawi-v3-int8").diacritize
    return vocalize


def _load_piper() -> Vocalize:
    import onnxruntime
    from piper import tashkeel

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Piper takes no options for its session.
    vars(tashkeel)["InferenceSession"] = partial(onnxruntime.InferenceSession, sess_options=options)
    vocalize: Vocalize = tashkeel.TashkeelDiacritizer().diacritize
    return vocalize


def _load_mishkal() -> Vocalize:
    from mishkal.tashkeel import TashkeelClass

    mishkal = TashkeelClass()
    mishkal.set_limit(sys.maxsize)  # or it drops the words after the thousandth
    vocalize: Vocalize = mishkal.tashkeel
    return vocalize


# By the name of the package to install.
PEERS = {
    "text2tashkeel": Peer("text2tashkeel", _load_text2tashkeel),
    "piper-tts": Peer("piper", _load_piper),
    "mishkal": Peer("mishkal", _load_mishkal),
}


def check_installed(name: str) -> None:
    if not PEERS[name].is_installed:
        raise ValueError(f"{name} is not installed: pip install '.[peers]'")


def vocalize_line(vocalize: Vocalize, line: str, number: int) -> str:
    """Always one line. If the peer fails on it, it stays bare, and so counts against the peer."""
    try:
        return " ".join(vocalize(line).split()) if line.strip() else ""
    except Exception as error:
        print(f"line {number} stays bare: {type(error).__name__}: {error}", file=sys.stderr)
        return line


def print_output(name: str, reference: Path, encoding: str | None) -> None:
    from tqdm import tqdm

    from hybrid_diac.evaluation.references import read_reference
    from hybrid_diac.evaluation.words import strip_marks

    lines = strip_marks(read_reference(reference, encoding).text).rstrip().split("\n")
    check_installed(name)
    output = sys.stdout.buffer
    with redirect_stdout(sys.stderr):  # Mishkal prints its complaints
        vocalize = PEERS[name].load()
        for number, line in enumerate(tqdm(lines, unit="line", disable=None, leave=False), 1):
            output.write(f"{vocalize_line(vocalize, line, number)}\n".encode())


def main() -> None:
    parser = argparse.ArgumentParser(description="Print a peer's output for a test set.")
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("reference", type=Path, metavar="SET", help="a vocalized file or folder")
    parser.add_argument("--encoding", metavar="NAME", help="the set's (default: detect it)")
    options = parser.parse_args()
    try:
        print_output(options.peer, options.reference, options.encoding)
    except (ValueError, OSError, ImportError) as error:
        parser.exit(1, f"{parser.prog}: error: {error}\n")


if __name__ == "__main__":
    main()
