"""Finds our own tables, in `lexicon/` and `lm/`."""

from pathlib import Path

from ..text.tables import read_rows

Row = dict[str, str]


def checkout() -> Path:
    """The folder that holds `lexicon/` and `lm/`, which are not installed with the package."""
    for folder in (Path(__file__).resolve().parents[2], Path.cwd()):
        if (folder / "lexicon" / "joints.tsv").is_file():
            return folder
    raise FileNotFoundError("lexicon/ and lm/ not found: run this in a checkout of hybrid-diac")


def read_table(name: str) -> list[Row]:
    return read_rows(checkout() / "lexicon" / f"{name}.tsv")
