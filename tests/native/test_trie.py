"""The engine's reader of marisa tries agrees with the library, and survives damage."""

import random
from contextlib import suppress

import marisa_trie
import pytest

engine = pytest.importorskip("hybrid_diac.native._engine")


def random_keys(rng, count, alphabet):
    parts = [bytes(rng.choices(alphabet, k=rng.randrange(6))) for _ in range(60)]
    return [b"".join(rng.choices(parts, k=rng.randrange(5))) for _ in range(count)]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("trees", [1, 2, 3, 6])
@pytest.mark.parametrize("count", [0, 1, 30, 4000])
def test_keys_have_the_librarys_numbers(count, trees, binary):
    rng = random.Random(count)
    keys = random_keys(rng, count, range(1, 256) if binary else b"abc")
    trie = marisa_trie.BinaryTrie(keys, num_tries=trees, binary=binary)
    asked = [b"", b"a", *keys, *(key[:-1] for key in keys), *(key + b"a" for key in keys)]
    assert engine.look_up(trie.tobytes(), asked) == list(map(trie.get, asked))


@pytest.mark.parametrize("name", ["dictionary/trie", "morphemes/stem.trie", "morphemes/root.trie"])
def test_the_models_keys_have_the_librarys_numbers(shipped, name):
    stored = shipped.file.arrays[name].tobytes()
    keys, numbers = zip(*marisa_trie.BinaryTrie().frombytes(stored).items()[::7], strict=True)
    assert engine.look_up(stored, keys) == list(numbers)


def test_a_truncated_trie_is_refused():
    stored = marisa_trie.BinaryTrie([b"apple", b"apply", b"maple"]).tobytes()
    for size in range(200):
        with pytest.raises(engine.DamagedError):
            engine.look_up(stored[:size], [b"apple"])


def test_a_fuzzed_trie_is_refused_or_answers(rounds):
    rng = random.Random(0)
    keys = random_keys(rng, 80, b"abcdef")
    tries = [
        marisa_trie.BinaryTrie(keys, num_tries=trees, cache_size=marisa_trie.TINY_CACHE).tobytes()
        for trees in (1, 3)
    ]
    answered = 0
    for _ in range(5000 * rounds):
        damaged = bytearray(rng.choice(tries))
        for _ in range(rng.randrange(1, 9)):
            damaged[rng.randrange(16, 1500)] = rng.choice((0, 255, rng.randrange(256)))
        with suppress(engine.DamagedError):
            answered += len(engine.look_up(bytes(damaged), keys)) == len(keys)
    assert 0 < answered < 5000 * rounds
