"""Evaluates on a set of several domains, as the papers do on TST_DB; by default, on `sample/`.

It is `hybrid-diac evaluate`, with error against diacritization level reported unasked.
"""

import sys
from pathlib import Path

from hybrid_diac.cli.evaluate import build_parser, run_with

SAMPLE = Path(__file__).with_name("sample")
THRESHOLDS = (0.5, 0.7, 0.8, 0.9, 0.95, 0.99)


def main() -> int:
    parser = build_parser("tst_db.py", SAMPLE)
    parser.set_defaults(thresholds=THRESHOLDS)
    if parser.parse_intermixed_args().reference == SAMPLE:
        print("The sample is small and model-labelled: see its README.md.", file=sys.stderr)
    try:
        return run_with(parser, sys.argv[1:])
    except (ValueError, OSError) as error:
        parser.exit(1, f"{parser.prog}: error: {error}\n")


if __name__ == "__main__":
    sys.exit(main())
