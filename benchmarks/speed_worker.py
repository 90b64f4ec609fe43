"""The process that `speed.py` starts for one system: `speed_worker.py NAME THREADS SENTENCES`.

It prints a line when it has its first result, then times the sentences and prints JSON.
"""

import json
import sys
import time
from pathlib import Path

from peers import PEERS, Vocalize

# "The minister said that the meeting will be held tomorrow." It is never among those timed.
FIRST_SENTENCE = "قال الوزير إن الاجتماع سيعقد غدا."


def load(name: str) -> Vocalize:
    """A peer, or one of our methods."""
    if name in PEERS:
        return PEERS[name].load()
    from hybrid_diac import Diacritizer

    return Diacritizer(method=name).diacritize


def time_sentences(vocalize: Vocalize, sentences: list[str], threads: int) -> dict[str, object]:
    """Each sentence is one call, made by whichever thread is free."""
    from concurrent.futures import ThreadPoolExecutor  # not before the first result

    waiting, latencies = iter(sentences), []

    def work() -> None:
        for sentence in waiting:
            start = time.perf_counter()
            vocalize(sentence)
            latencies.append(time.perf_counter() - start)

    start = time.perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        # This thread is one of them: Mishkal's databases serve only the thread that opened them.
        others = [pool.submit(work) for _ in range(threads - 1)]
        work()
        for other in others:
            other.result()
    return {"seconds": time.perf_counter() - start, "latencies": latencies}


def peak_memory() -> int:
    """In bytes. Linux is asked, because its `ru_maxrss` starts from the parent's size."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("VmHWM:"))


def main() -> None:
    name, threads, path = sys.argv[1:]
    results, sys.stdout = sys.stdout, sys.stderr  # a peer may print
    vocalize = load(name)
    vocalize(FIRST_SENTENCE)
    print(file=results, flush=True)
    timings = time_sentences(vocalize, json.loads(Path(path).read_bytes()), int(threads))
    json.dump({**timings, "peak_memory": peak_memory()}, results)


if __name__ == "__main__":
    main()
