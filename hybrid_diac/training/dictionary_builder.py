"""Builds the dictionary of full forms, and numbers the forms for the language models."""

import numpy as np

from ..dictionary.full_forms import TOKEN_BYTES, UNKNOWN_WORD, key
from ..model.packing import Array, count_codes, open_trie, pack_pool, pack_trie
from .corpus import FIRST_WORD
from .ngram_counts import MASKED
from .word_counts import WordCounts

# Past this many words of classical text, a form seen once there is mostly a misprint, or else
# one that the factorizer gives anyway.
_LARGE = 10_000_000


def build_dictionary(words: WordCounts) -> tuple[dict[str, Array], Array]:
    """The dictionary's arrays, and the language-model token of each spelling id."""
    counts = words.counts
    complete = np.zeros(len(counts), dtype=bool)
    complete[[index for forms in words.forms.values() for index in forms.values()]] = True
    least = 2 if counts[:, 0].sum() > _LARGE else 1
    kept = complete & ((counts[:, 0] >= least) | counts[:, 1:].any(axis=1))

    tokens = np.where(complete, UNKNOWN_WORD, MASKED).astype(np.int32)
    tokens[:FIRST_WORD] = np.arange(FIRST_WORD)
    # Common forms come first, which keeps the language models' tables short.
    order = np.argsort(-(counts @ words.scales[:-1]), kind="stable")
    order = order[kept[order]]
    tokens[order] = UNKNOWN_WORD + 1 + np.arange(len(order))

    codes = count_codes(counts)
    records = {}
    for skeleton, forms in words.forms.items():
        ranked = sorted((int(tokens[i]), marks, i) for marks, i in forms.items() if kept[i])
        if ranked:
            records[key(skeleton)] = b"".join(
                two_to_a_byte(marks) + codes[i].tobytes() + token.to_bytes(TOKEN_BYTES, "little")
                for token, marks, i in ranked
            )
    trie = pack_trie(records)
    in_order = sorted(records, key=open_trie(trie).__getitem__)
    arrays = {
        "trie": trie,
        "genre_scales": words.scales[:-1].astype(np.float32),
        "genre_sizes": np.maximum(counts[FIRST_WORD:].sum(axis=0), 1).astype(np.float32),
        **pack_pool("records", (records[stored] for stored in in_order)),
    }
    return arrays, tokens


def two_to_a_byte(marks: bytes) -> bytes:
    padded = marks + b"\0"
    return bytes(padded[i] << 4 | padded[i + 1] for i in range(0, len(marks), 2))
