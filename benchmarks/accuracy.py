"""WER / core WER of each method on each reference, as a Markdown table.

python benchmarks/accuracy.py REFERENCE... [--methods M...] [--no-hamza] [--model FILE]
"""

import argparse
from pathlib import Path

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.decoder import METHODS
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile
from hybrid_diac.text.letters import without_hamzas
from hybrid_diac.text.marks import CODES


def without_hamzas_output(diacritizer: Diacritizer, bare: str) -> str:
    """The marks found for the text typed without hamzas, put on the right letters: a vowel on a
    bare alif is not scored, so the output would otherwise get no credit for it."""
    letters = iter(bare)
    output = diacritizer.diacritize(without_hamzas(bare))
    return "".join(char if char in CODES else next(letters) for char in output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("references", nargs="+", type=Path)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--no-hamza", action="store_true", help="type every alif without hamza")
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL)
    arguments = parser.parse_args()
    print(f"| model {ModelFile(arguments.model).checksum} |", end=" ")
    print(*(f"{path.stem} |" for path in arguments.references))
    print("|---" * (len(arguments.references) + 1) + "|")
    for method in arguments.methods:
        diacritizer = Diacritizer(arguments.model, method=method)
        cells = []
        for path in arguments.references:
            reference = path.read_text("utf-8")
            bare = strip_marks(reference)
            if arguments.no_hamza:
                rates = score(reference, without_hamzas_output(diacritizer, bare))
            else:
                rates = score(reference, diacritizer.diacritize(bare))
            cells.append(f"{rates['wer']:.2f} / {rates['core_wer']:.2f} |")
        print(f"| `{method}` |", *cells, flush=True)


if __name__ == "__main__":
    main()
