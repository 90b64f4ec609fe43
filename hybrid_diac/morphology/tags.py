"""The tags of `Factors.tags`: each one's group, and its plain name in English and Arabic."""

from pathlib import Path

from ..text.tables import read_rows


def read_tags() -> list[dict[str, str]]:
    return read_rows(Path(__file__).with_name("tags.tsv"))
