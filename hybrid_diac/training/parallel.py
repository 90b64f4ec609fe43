"""Spreads a long loop over the machine's cores."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
Result = TypeVar("Result")
_CHUNK = 5000
_MOST_WORKERS = 8
_job: dict[str, Any] = {}  # workers inherit it when they fork, so nothing large is sent to them


def _run(start: int) -> Any:
    return _job["function"](_job["items"][start : start + _CHUNK])


def map_chunks(
    function: Callable[[Sequence[Item]], Result], items: Sequence[Item], title: str
) -> list[Result]:
    """The function's result for each slice of the items, in order."""
    starts = range(0, len(items), _CHUNK)
    workers = min(os.cpu_count() or 1, _MOST_WORKERS, len(starts))
    _job.update(function=function, items=items)
    try:
        if workers < 2 or sys.platform != "linux":  # only there is forking safe
            return list(tqdm(map(_run, starts), title, len(starts), disable=None))
        with multiprocessing.get_context("fork").Pool(workers) as pool:
            return list(tqdm(pool.imap(_run, starts), title, len(starts), disable=None))
    finally:
        _job.clear()
