"""The `hybrid-diac` command: picks the subcommand, and turns failures into one line."""

import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

SUBCOMMANDS = {
    "train": "build a model from vocalized text",
    "evaluate": "score against a vocalized reference",
    "explain": "show each word's readings, and why one was chosen",
    "serve": "review a text in the browser",
}

# What a shell reports for a process that SIGINT or SIGPIPE ended.
INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    name = arguments.pop(0) if arguments and arguments[0] in SUBCOMMANDS else "diacritize"
    if argv is None:
        # Unwind on `kill` as on Ctrl-C, so that no draft file or worker is left behind.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        status: int = import_module(f".{name}", __package__).run(arguments)
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except (ValueError, OSError, ImportError) as error:
        print(f"hybrid-diac: error: {describe_error(error)}", file=sys.stderr)
        try:
            if sys.stdout:
                sys.stdout.flush()
        except OSError:
            _discard_output()
        return 1
    return status


def describe_error(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return " ".join(str(error).splitlines())


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would report the same failure again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
