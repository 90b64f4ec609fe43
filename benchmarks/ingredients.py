"""What `rescored` loses when one of its parts is switched off, with no retraining.

python benchmarks/ingredients.py REFERENCE... [--model FILE]
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hybrid_diac import Diacritizer
from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile, write_model
from hybrid_diac.model.packing import Arrays
from hybrid_diac.scoring.context import CLASSES


def zeroed(arrays: Arrays, names: list[str], rows: slice = slice(None)) -> Arrays:
    copies = {name: arrays[name].copy() for name in names}
    for copy in copies.values():
        copy[rows] = 0
    return {**arrays, **copies}


def variants(file: ModelFile) -> Iterator[tuple[str, Arrays, dict[str, Any]]]:
    arrays, metadata = file.arrays, file.metadata
    head, agreement = ["scorer/head.scales", "scorer/head.bias"], slice(-CLASSES * CLASSES, None)
    yield "nothing", arrays, metadata
    yield "agreement with the word before", zeroed(arrays, head, agreement), metadata
    yield "word trigrams", arrays, {"weights": {**metadata["weights"], "rescored_words": 0}}
    yield "word clusters from plain text", zeroed(arrays, ["scorer/cluster.classes"]), metadata


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("references", nargs="+", type=Path)
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL)
    arguments = parser.parse_args()
    references = [path.read_text("utf-8") for path in arguments.references]
    print("| Switched off |", *(f"{path.stem} |" for path in arguments.references))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name, arrays, metadata in variants(ModelFile(arguments.model)):
            write_model(Path(folder, name), arrays, metadata)
            diacritizer = Diacritizer(Path(folder, name))
            rates = [score(text, diacritizer.diacritize(strip_marks(text))) for text in references]
            print(f"| {name} |", *(f"{r['wer']:.2f} / {r['core_wer']:.2f} |" for r in rates))


if __name__ == "__main__":
    main()
