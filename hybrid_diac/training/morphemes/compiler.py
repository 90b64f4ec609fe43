"""From the lexicons and the corpus's counts to the factorizer's finished tables."""

from pathlib import Path

from ...model.packing import Array
from ..word_counts import WordCounts
from .mining import mine_stems
from .packing import pack
from .slips import measure_slips
from .sources import build_inventory
from .statistics import Estimator


def compile_morphemes(lexicons: Path, words: WordCounts) -> dict[str, Array]:
    inventory = build_inventory(lexicons)
    estimator = Estimator(pack(inventory), words)
    explained = estimator.learn_vocalized()
    for family in mine_stems(estimator.packed, estimator.factorizer(), words, explained):
        inventory.add(family)
    estimator = Estimator(pack(inventory), words)
    estimator.learn_vocalized()
    estimator.arrays["slips"] = measure_slips(words)
    estimator.learn_plain()
    return estimator.arrays
