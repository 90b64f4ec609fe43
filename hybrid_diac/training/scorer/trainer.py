"""Runs the stages of the scorer's training, in rounds, with a checkpoint after each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from tqdm import tqdm

from ...model.packing import Array, text_hash
from ...text.atomic import atomic_write
from ...text.token import Kind
from .batches import Batch, Batcher, Sentence, by_length
from .examples import Examples
from .network import Network, loss_of

ROUND_TOKENS = 400_000
_DENSE_RATE, _SPARSE_RATE, _WEIGHT_DECAY = 3e-3, 0.12, 0.03
_ALONE = 0.4  # the weight in the loss of the scores that assume nothing of the word before
_WARM_UP = 60  # steps


@dataclass(frozen=True)
class Stage:
    """Over its rounds, the learning rate and each pool's share go from one value to another."""

    name: str
    rounds: int
    rate: tuple[float, float]
    shares: Mapping[str, tuple[float, float]]
    is_rounded: bool = False  # whether the feature vectors are read in four bits


def _between(ends: tuple[float, float], progress: float) -> float:
    return ends[0] + (ends[1] - ends[0]) * progress


def _draw(stage: Stage, number: int, texts: list[Examples]) -> list[Sentence]:
    """A round's sentences. Each text is walked in an order of its own, fixed for the stage."""
    sizes = [int(text.sentences[:, 1].sum()) for text in texts]
    sentences: list[Sentence] = []
    for pool, ends in stage.shares.items():
        members = [at for at, text in enumerate(texts) if text.pool == pool and sizes[at]]
        total = sum(texts[at].weight * sizes[at] for at in members)
        shares = [_between(ends, (n + 0.5) / stage.rounds) for n in range(number + 1)]
        for at in members:
            text, count = texts[at], len(texts[at].sentences)
            a_share = ROUND_TOKENS * text.weight * count / total
            places = np.arange(int(sum(shares[:-1]) * a_share), int(sum(shares) * a_share))
            order = np.random.default_rng([text_hash(stage.name), at]).permutation(count)
            starts, lengths = text.sentences[order[places % count]].T
            # Headlines and short phrases have no full stop, and must be read as ended all the same.
            stops = (text.columns[starts + lengths - 1] == Kind.STOP) & (places % 3 == 0)
            spans = zip(starts.tolist(), (lengths - stops).tolist(), strict=True)
            sentences += [(text, start, length) for start, length in spans]
    return sentences


class Trainer:
    def __init__(self, network: Network, batcher: Batcher, texts: list[Examples]) -> None:
        self.network, self.batcher, self.texts = network, batcher, texts
        self.held_back: dict[str, list[Examples]] = {}

    def run(self, stage: Stage, folder: Path) -> None:
        """Resumes from the stage's checkpoint in `folder`, if there is one."""
        path = folder / f"{stage.name}.pt"
        optimizer = torch.optim.AdamW(
            self.network.parameters(), betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True
        )
        done = 0
        if path.exists():
            saved = torch.load(path, weights_only=True)
            self.network.adopt(saved["network"])
            optimizer.load_state_dict(saved["optimizer"])
            done = saved["rounds"]
        for table in (self.network.word, self.network.candidate):
            table.set_rounding(stage.is_rounded)
        for number in tqdm(range(done, stage.rounds), stage.name, disable=None):
            loss = self._round(stage, number, optimizer)
            state = {"network": self.network.state_dict(), "optimizer": optimizer.state_dict()}
            with atomic_write(path) as file:
                torch.save({**state, "rounds": number + 1}, file)
            if number % 10 == 9 or number + 1 == stage.rounds:
                errors = {name: round(self.error(e), 2) for name, e in self.held_back.items()}
                tqdm.write(f"{stage.name} {number + 1}: loss {loss:.3f}, held-back errors {errors}")

    def _round(self, stage: Stage, number: int, optimizer: torch.optim.Optimizer) -> float:
        random = np.random.default_rng([text_hash(stage.name), number, 1])
        torch.manual_seed(int(random.integers(1 << 31)))
        sentences = _draw(stage, number, self.texts)
        groups = by_length([sentences[at] for at in random.permutation(len(sentences))])
        self.network.train()
        total, words = 0.0, 0
        for step, at in enumerate(random.permutation(len(groups))):
            batch = self.batcher.batch(groups[at], random)
            if not len(batch.asked):
                continue
            rate = _between(stage.rate, (number + step / len(groups)) / stage.rounds)
            rate *= 1 if number else min(1, (step + 1) / _WARM_UP)
            alone, given = self.network(batch)
            loss = _ALONE * loss_of(alone, batch) + (1 - _ALONE) * loss_of(given, batch)
            optimizer.zero_grad()
            torch.autograd.backward(loss)
            optimizer.param_groups[0]["lr"] = _DENSE_RATE * rate
            optimizer.step()
            self.network.word.step(_SPARSE_RATE * rate)
            self.network.candidate.step(_SPARSE_RATE * rate)
            total, words = total + loss.item(), words + len(batch.asked)
        return total / max(words, 1)

    def predictions(
        self, text: Examples, ask_all: bool
    ) -> Iterator[tuple[list[Sentence], Batch, Array]]:
        """Batches of the text, each with its candidates' probabilities."""
        self.network.eval()
        for group in by_length([(text, start, size) for start, size in text.sentences.tolist()]):
            if group and len((batch := self.batcher.batch(group, None, ask_all)).asked):
                with torch.no_grad():
                    probabilities = self.network(batch)[0].exp().numpy()
                yield group, batch, probabilities

    def error(self, texts: list[Examples]) -> float:
        """The percentage of wrong choices, among the words that offer one."""
        wrong = words = 0
        for text in texts:
            for _, batch, probabilities in self.predictions(text, ask_all=False):
                wrong += int((~batch.right[likeliest(batch, probabilities)]).sum())
                words += len(batch.asked)
        return 100 * wrong / max(words, 1)


def likeliest(batch: Batch, probabilities: Array) -> Array:
    """For each word asked about, the place in the batch of its likeliest candidate."""
    order = np.lexsort((-probabilities, batch.owner))
    return np.asarray(order[np.diff(batch.owner, prepend=-1) > 0])
