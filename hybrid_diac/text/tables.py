"""Reads tab-separated tables."""

from pathlib import Path


def read_rows(path: Path) -> list[dict[str, str]]:
    """The rows under the header. Lines that start with `#` are comments."""
    lines = path.read_text(encoding="utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [dict(zip(header, row, strict=True)) for row in rows]
