"""The context scorer in PyTorch, and its export to the arrays that `scoring.context` reads."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ...model.packing import GENRES, Array
from ...scoring.context import CLASSES, LAYERS, UNKNOWN_CLASS
from ...scoring.features import MEASURES
from .batches import Batch
from .sparse_table import SparseTable

WORD_WIDTH, CANDIDATE_WIDTH, MEASURE_WIDTH, STATE_WIDTH = 96, 64, 48, 128
_QUERY_WIDTH = CANDIDATE_WIDTH + MEASURE_WIDTH
_DROPOUT = 0.1


class Network(nn.Module):
    def __init__(self, word_keys: Array, candidate_keys: Array) -> None:
        super().__init__()
        self.word = SparseTable(word_keys, WORD_WIDTH, 0.01)
        self.candidate = SparseTable(candidate_keys, CANDIDATE_WIDTH, 0.0)
        self.lstm = nn.ModuleList(
            nn.LSTM(width, STATE_WIDTH, batch_first=True, bidirectional=True)
            for width in (WORD_WIDTH, *[2 * STATE_WIDTH] * (LAYERS - 1))
        )
        self.measures = nn.Linear(MEASURES + len(GENRES), MEASURE_WIDTH)
        self.head = nn.Linear(2 * STATE_WIDTH, _QUERY_WIDTH + CLASSES * CLASSES)
        # bfloat16 doubles the speed where the processor has it, and is slow elsewhere.
        self.is_rough = torch.cpu._is_avx512_bf16_supported()

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        """Each candidate's log probability: alone, and given the class of the word before."""
        sentences, length, features = batch.words.shape
        states = self.word(batch.words.reshape(-1, features)).view(sentences, length, -1)
        with torch.autocast("cpu", torch.bfloat16, enabled=self.is_rough):
            outputs = self._read(states, torch.from_numpy(batch.asked)).float()
        owner = torch.from_numpy(batch.owner)
        hidden = self.measures(torch.from_numpy(batch.measures)).relu()
        vectors = torch.cat((self.candidate(batch.candidates), hidden), dim=1)
        alone = (vectors * outputs[:, :_QUERY_WIDTH].index_select(0, owner)).sum(dim=1)
        previous = batch.previous[batch.owner]
        cells = _QUERY_WIDTH + previous % CLASSES * CLASSES + batch.classes
        places = torch.from_numpy(batch.owner * outputs.shape[1] + cells)
        following = outputs.view(-1).index_select(0, places)
        given = alone + following * torch.from_numpy(previous != UNKNOWN_CLASS)
        return _log_softmax(alone, owner, len(outputs)), _log_softmax(given, owner, len(outputs))

    def _read(self, states: Tensor, asked: Tensor) -> Tensor:
        for layer in self.lstm:
            states, _ = layer(states)
            # One mask a sentence: drawing random numbers costs as much as the layer itself.
            kept = torch.ones(len(states), 1, states.shape[2], dtype=states.dtype)
            states = states * functional.dropout(kept, _DROPOUT, self.training)
        outputs: Tensor = self.head(states.flatten(0, 1).index_select(0, asked))
        return outputs

    def adopt(self, state: dict[str, Any]) -> None:
        """Load saved weights, matching the tables' rows by their keys."""
        tables = {"word": self.word, "candidate": self.candidate}
        for name, table in tables.items():
            _, own, saved = np.intersect1d(table.keys, state[f"{name}.keys"], return_indices=True)
            table.vectors[own] = state[f"{name}.vectors"][saved]
            table.squares[own] = state[f"{name}.squares"][saved]
        dense = {name: value for name, value in state.items() if name.split(".")[0] not in tables}
        self.load_state_dict(dense, strict=False)

    def export(self) -> dict[str, Array]:
        arrays: dict[str, Array] = {}
        for name, table in (("word", self.word), ("candidate", self.candidate)):
            arrays |= {f"{name}.{part}": array for part, array in table.export().items()}
        for name, linear in (("measures", self.measures), ("head", self.head)):
            arrays |= _quantized(name, linear.weight, linear.bias)
        for number, layer in enumerate(self.lstm):
            both = {
                name: torch.stack([getattr(layer, f"{name}_l0{way}") for way in ("", "_reverse")])
                for name in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            }
            bias = (both["bias_ih"] + both["bias_hh"]).flatten()
            arrays |= _quantized(f"lstm{number}.input", both["weight_ih"].flatten(0, 1), bias)
            arrays |= _quantized(f"lstm{number}.state", both["weight_hh"])
        return arrays


def _log_softmax(scores: Tensor, owner: Tensor, words: int) -> Tensor:
    tops = torch.zeros(words).scatter_reduce(0, owner, scores.detach(), "amax", include_self=False)
    shifted = scores - tops[owner]
    totals = torch.zeros(words).index_add(0, owner, shifted.exp())
    return shifted - totals.log().index_select(0, owner)


def loss_of(log_probabilities: Tensor, batch: Batch) -> Tensor:
    """Minus the log of the probability that falls on the right candidates, summed over words."""
    right = torch.from_numpy(np.flatnonzero(batch.right))
    owner = torch.from_numpy(batch.owner)[right]
    shares = log_probabilities.index_select(0, right).exp()
    return -(torch.zeros(len(batch.asked)).index_add(0, owner, shares) + 1e-12).log().sum()


def _quantized(name: str, weights: Tensor, bias: Tensor | None = None) -> dict[str, Array]:
    values = weights.detach().numpy()
    scales = np.abs(values).max(axis=-1) / 127
    codes = np.round(values / np.maximum(scales, 1e-30)[..., None]).astype(np.int8)
    arrays = {f"{name}.weights": codes, f"{name}.scales": scales}
    return arrays if bias is None else {**arrays, f"{name}.bias": bias.detach().numpy().copy()}
