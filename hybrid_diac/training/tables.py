"""Reads tab-separated tables: our own in `lexicon/` and `lm/`, and those of the data folder."""

import csv
from pathlib import Path

Row = dict[str, str]


def checkout() -> Path:
    """The folder that holds `lexicon/` and `lm/`, which are not installed with the package."""
    for folder in (Path(__file__).resolve().parents[2], Path.cwd()):
        if (folder / "lexicon" / "tags.tsv").is_file():
            return folder
    raise FileNotFoundError("lexicon/ and lm/ not found: run this in a checkout of hybrid-diac")


def read_rows(path: Path) -> list[Row]:
    """The rows under the header. Lines that start with `#` are comments."""
    with path.open(encoding="utf-8", newline="") as file:
        lines = (line for line in file if not line.startswith("#"))
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


def read_table(name: str) -> list[Row]:
    return read_rows(checkout() / "lexicon" / f"{name}.tsv")
