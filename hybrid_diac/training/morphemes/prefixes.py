"""Builds every chain of proclitics from `lexicon/proclitics.tsv`."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..tables import Row, read_table
from .features import bits

_NONE: Row = {"form": "", "after lam": "", "tag": "", "needs": "", "slot": "nothing"}


class PrefixChain(NamedTuple):
    form: str  # in Latin spelling; a final ~ doubles the stem's first letter
    needs: int
    tags: str
    group: str  # what of it matters to the word's neighbours


def prefix_chains() -> Iterator[PrefixChain]:
    """The empty prefix comes first."""
    slots: dict[str, list[Row]] = defaultdict(list, nothing=[_NONE])
    for row in read_table("proclitics"):
        slots[row["slot"]].append(row)
    particles = [{**_NONE, "before": "nothing article person"}, *slots["particle"]]
    for question, conjunction, particle in product(
        [_NONE, *slots["question"]], [_NONE, *slots["conjunction"]], particles
    ):
        if particle["form"].endswith("o") and conjunction is _NONE:
            continue  # no word starts with a sukun
        for inner in (row for slot in particle["before"].split() for row in slots[slot]):
            form = inner["form"]
            if inner["slot"] == "article" and particle["form"].startswith("l"):
                form = inner["after lam"]
            rows = (question, conjunction, particle, inner)
            yield PrefixChain(
                question["form"] + conjunction["form"] + particle["form"] + form,
                _needs(particle, inner),
                " ".join(row["tag"] for row in rows if row["tag"]),
                " ".join(
                    (
                        conjunction["slot"],
                        particle["needs"] or particle["tag"],
                        "article" if inner["slot"] == "article" else "",
                    )
                ),
            )


def _needs(particle: Row, inner: Row) -> int:
    if inner["slot"] == "person":
        return bits(*particle["needs"].split(), *inner["needs"].split())
    if inner["slot"] == "article":
        return bits("genitive-article" if particle["needs"] else "article", inner["needs"])
    return bits(particle["needs"] or "free")
