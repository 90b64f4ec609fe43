"""Spreads sentences over processes, and keeps their order and the memory constant."""

import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager

from ..text.sentences import Sentence

_BATCH_CHARACTERS = 20_000

Convert = Callable[[Sentence], str]


def map_in_order(
    convert: Convert, sentences: Iterable[Sentence], jobs: int
) -> Generator[str, None, None]:
    """Yield text that, joined, is `convert` of each sentence. `convert` must pickle."""
    if jobs == 1:
        yield from map(convert, sentences)
        return
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from multiprocessing import get_context

    jobs = min(jobs, os.cpu_count() or 1)
    # Forking is unsafe once numpy or the progress bar has started a thread.
    pool = ProcessPoolExecutor(jobs, get_context("spawn"))
    waiting: deque[Future[str]] = deque()
    try:
        for batch in _batches(sentences):
            with _interrupts_held():
                waiting.append(pool.submit(_convert_batch, convert, batch))
            while waiting and (len(waiting) > 2 * jobs or waiting[0].done()):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenExecutor:
        raise OSError("a worker process died, perhaps for lack of memory; lower --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit the blocked signal, so Ctrl-C reaches only us, even as they start up."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _convert_batch(convert: Convert, batch: list[Sentence]) -> str:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return "".join(map(convert, batch))


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    for sentence in sentences:
        batch.append(sentence)
        if sentence.start + len(sentence.text) - batch[0].start >= _BATCH_CHARACTERS:
            yield batch
            batch = []
    if batch:
        yield batch
