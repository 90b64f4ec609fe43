"""The scorer's feature vectors in PyTorch, and their rounding to four bits."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ...model.packing import Array

_FURTHEST = -8.4  # a row's largest number is put here: cutting it a little makes the steps finer


def four_bit(vectors: Tensor) -> tuple[Tensor, Tensor]:
    """Codes from -8 to 7, and the scale that fits each row best."""
    least, most = vectors.amin(dim=1, keepdim=True), vectors.amax(dim=1, keepdim=True)
    largest = torch.where(most > -least, most, least.clamp(max=-1e-20))
    codes = (vectors * (_FURTHEST / largest)).round_().clamp_(-8, 7)
    return codes, (codes * vectors).sum(dim=1) / codes.square().sum(dim=1).clamp_(min=1)


def _rounded(vectors: Tensor) -> Tensor:
    codes, scales = four_bit(vectors)
    return codes.mul_(scales[:, None])


class SparseTable(nn.Module):
    """Sums of feature vectors, trained by row-wise Adagrad on the rows that a batch touches."""

    keys: Tensor
    vectors: Tensor
    squares: Tensor

    def __init__(self, keys: Array, width: int, spread: float) -> None:
        super().__init__()
        self.register_buffer("keys", torch.from_numpy(keys.astype(np.int64)))
        self.register_buffer("vectors", torch.randn(len(keys), width) * spread)
        self.register_buffer("squares", torch.full((len(keys),), 0.02))
        self.vectors[0] = 0
        self._rounded: Tensor | None = None

    def forward(self, rows: Array) -> Tensor:
        self._rows = rows
        vectors = self.vectors if self._rounded is None else self._rounded
        sums = functional.embedding_bag(torch.from_numpy(rows), vectors, mode="sum")
        self._sums = sums.requires_grad_(self.training)
        return self._sums

    def step(self, rate: float) -> None:
        assert self._sums.grad is not None
        flat = self._rows.reshape(-1).astype(np.int64)
        places = np.flatnonzero(flat)
        rows, bags = np.divmod(np.sort(flat[places] << 20 | places // self._rows.shape[1]), 1 << 20)
        firsts = np.flatnonzero(np.diff(rows, prepend=0))
        gradients = functional.embedding_bag(
            torch.from_numpy(bags), self._sums.grad, torch.from_numpy(firsts), mode="sum"
        )
        touched = torch.from_numpy(rows[firsts])
        squares = self.squares[touched] + gradients.square().mean(dim=1)
        self.squares[touched] = squares
        self.vectors.index_add_(0, touched, gradients * (-rate * squares.rsqrt())[:, None])
        if self._rounded is not None:
            self._rounded.index_copy_(0, touched, _rounded(self.vectors.index_select(0, touched)))

    def set_rounding(self, is_on: bool) -> None:
        """Whether to read the vectors as they will be stored, so that training makes up for it."""
        self._rounded = _rounded(self.vectors) if is_on else None

    def export(self) -> dict[str, Array]:
        codes, scales = four_bit(self.vectors)
        low, high = np.split(codes.numpy().astype(np.int8), 2, axis=1)
        keys = self.keys.numpy().astype(np.uint32)
        return {"keys": keys, "nibbles": high << 4 | low & 15, "scales": scales.numpy()}
