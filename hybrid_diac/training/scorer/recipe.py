"""The context scorer's training from start to end, as `lm/recipe.tsv` lays it out."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from ...model.packing import GENRES, Array
from ...morphology.candidates import Proposer
from ...scoring.features import Clusters
from ...text.atomic import atomic_write
from ...text.tables import read_rows
from ..corpus import Corpus, sample_sentences
from ..manifest import LABELS
from ..tables import checkout
from .batches import Batcher
from .clusters import cluster_words
from .examples import Examples
from .material import CARELESS, PLAIN, Material, Passage, held_back, prepare, vocalized_passages
from .network import Network
from .self_training import evaluation_runs, self_labelled, without_runs
from .trainer import Stage, Trainer

CLASSICAL_TOKENS = 60_000_000
PLAIN_TOKENS = {"plain/khaleej-news": 3e6, "plain/ant-news": 1e6, "plain/wikipedia": 3e6}


def read_stages() -> list[Stage]:
    def ends(cell: str) -> tuple[float, float]:
        values = cell.split()
        return float(values[0]), float(values[-1])

    return [
        Stage(
            row["stage"],
            int(row["rounds"]),
            ends(row["rate"]),
            {pool: ends(row[pool]) for pool in (*GENRES, CARELESS, PLAIN) if row[pool] != "0"},
            row["bits"] == "4",
        )
        for row in read_rows(checkout() / "lm" / "recipe.tsv")
    ]


def plain_passages(plain: Corpus, evaluation_sets: Sequence[Path]) -> list[Passage]:
    if not evaluation_sets:
        raise FileNotFoundError("dev/ is empty, so its sentences cannot be kept out of training")
    runs, passages = evaluation_runs(evaluation_sets), []
    for text in plain.texts:
        if size := PLAIN_TOKENS.get(text.name):
            tokens = sample_sentences(without_runs(text.tokens, plain.spellings, runs), size)
            passages.append(Passage(PLAIN, text.weight, tokens, plain.spellings, in_plain=True))
    return passages


def with_plain_labelled(text: Examples, trainer: Trainer, path: Path) -> Examples:
    """The labels are kept at `path`, since making them again would slow a resumed run."""
    if text.pool != PLAIN:
        return text
    if not path.exists():
        with atomic_write(path) as file:
            np.save(file, self_labelled(text, trainer).labels)
    return replace(text, labels=np.load(path))


def run_stages(stages: Iterable[Stage], material: Material, folder: Path) -> Network:
    keys = material.feature_keys()
    torch.manual_seed(0)
    torch.set_flush_denormal(True)  # arithmetic on them is slow
    trainer = Trainer(Network(*keys), Batcher(material.columns, *keys), material.texts)
    for name in (*GENRES, LABELS):
        trainer.held_back[name] = [text for text in material.texts if text.pool == held_back(name)]
    folder.mkdir(parents=True, exist_ok=True)
    for stage in stages:
        if PLAIN in stage.shares:
            trainer.texts = [
                with_plain_labelled(text, trainer, folder / f"{stage.name}-labels-{at}.npy")
                for at, text in enumerate(material.texts)
            ]
        trainer.run(stage, folder)
    return trainer.network


def train_scorer(
    corpus: Corpus, plain: Corpus, proposer: Proposer, evaluation_sets: Sequence[Path], folder: Path
) -> dict[str, Array]:
    """`folder` holds the checkpoints, from which an interrupted run resumes."""
    clusters = cluster_words(plain)
    passages = vocalized_passages(corpus, CLASSICAL_TOKENS, LABELS)
    passages += plain_passages(plain, evaluation_sets)
    material = prepare(passages, proposer, Clusters(clusters))
    return {**run_stages(read_stages(), material, folder).export(), **clusters}
