"""Reads the data folder as `lm/manifest.tsv` describes it."""

import bz2
import hashlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from ..model.packing import GENRES
from ..text.marks import join
from ..text.tables import read_rows
from ..text.token import Kind
from ..text.tokenizer import tokenize
from .corpus import Corpus
from .tables import checkout

LABELS = "labels"  # the name of the text that lm/labels.tsv makes
_LABELS_WEIGHT = 4.0
_HELD_BACK = {"classical": 0.001, "modern": 0.01, "news": 0.04}


class Source(NamedTuple):
    path: Path
    name: str
    genre: str
    weight: float

    def lines(self) -> Iterator[str]:
        with bz2.open(self.path, "rt", encoding="utf-8") as file:
            yield from file


def read_manifest(data: Path) -> list[Source]:
    """The sources, each checked against its checksum."""
    sources = []
    for row in read_rows(checkout() / "lm" / "manifest.tsv"):
        path = data / row["path"]
        if not path.is_file():
            raise FileNotFoundError(f"{path} is missing; it comes from {row['origin']}")
        if hashlib.sha256(path.read_bytes()).hexdigest() != row["sha256"]:
            raise ValueError(f"{path} is not the file that lm/manifest.tsv names: checksums differ")
        name = row["path"].removesuffix(".txt.bz2")
        sources.append(Source(path, name, row["genre"], float(row["weight"])))
    return sources


def labelled_sentences(sources: list[Source]) -> Iterator[str]:
    """`lm/labels.tsv` holds marks alone, with the place in the plain text that they belong to."""
    rows = read_rows(checkout() / "lm" / "labels.tsv")
    wanted: dict[str, set[int]] = defaultdict(set)
    for row in rows:
        wanted[row["source"]].add(int(row["line"]))
    lines = {
        (source.name, number): line
        for source in sources
        if source.name in wanted
        for number, line in enumerate(source.lines())
        if number in wanted[source.name]
    }
    for row in rows:
        text = lines[row["source"], int(row["line"])][int(row["start"]) : int(row["end"])]
        words = (token for token in tokenize(text) if token.kind == Kind.WORD)
        for word, codes in reversed(list(zip(words, row["marks"].split(), strict=True))):
            marks = bytes(int(code, 16) for code in codes)
            text = text[: word.start] + join(word.skeleton, marks) + text[word.end :]
        yield text


def read_corpus(sources: list[Source]) -> Corpus:
    """All the vocalized text."""
    corpus = Corpus()
    for source in tqdm([s for s in sources if s.genre in GENRES], "vocalized text", disable=None):
        genre = GENRES.index(source.genre)
        corpus.add(source.name, source.lines(), genre, source.weight, _HELD_BACK[source.genre])
    news = GENRES.index("news")
    corpus.add(LABELS, labelled_sentences(sources), news, _LABELS_WEIGHT, _HELD_BACK["news"])
    prose = (checkout() / "lm" / "prose.txt").read_text("utf-8").splitlines()
    corpus.add("prose", (line for line in prose if line[:1] != "#"), news, _LABELS_WEIGHT)
    corpus.drop_helping_vowels()
    return corpus


def read_plain(sources: list[Source]) -> Corpus:
    """The unvocalized text, with whatever marks its authors wrote."""
    corpus = Corpus()
    for source in tqdm([s for s in sources if s.genre == "plain"], "plain text", disable=None):
        corpus.add(source.name, source.lines(), GENRES.index("news"), source.weight)
    return corpus
