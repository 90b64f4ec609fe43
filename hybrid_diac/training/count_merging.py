"""Adds a new text's counts to a finished dictionary, and to the factorizer's stems."""

from collections.abc import Mapping

import numpy as np

from ..dictionary.full_forms import TOKEN_BYTES, Dictionary, Form, key
from ..model.packing import (
    COUNTS,
    Array,
    Arrays,
    Pool,
    count_codes,
    open_trie,
    pack_pool,
    pack_trie,
)
from ..morphology.analysis import Analysis
from ..morphology.morphemes import COUNTED, Origin
from .corpus import FIRST_WORD
from .dictionary_builder import two_to_a_byte
from .morphemes.statistics import FROM_LEMMA, INFLECTIONS
from .ngram_counts import MASKED
from .word_counts import WordCounts


def merge_dictionary(
    arrays: Arrays, words: WordCounts, next_token: int
) -> tuple[dict[str, Array], Array]:
    """As `build_dictionary`. Old forms keep their tokens; new ones count on from `next_token`."""
    old, pool = Dictionary(arrays), Pool(arrays, "records")
    records = {stored: pool[number] for stored, number in open_trie(arrays["trie"]).iteritems()}
    tokens = np.full(len(words.counts), MASKED, dtype=np.int32)
    tokens[:FIRST_WORD] = np.arange(FIRST_WORD)
    for skeleton, added in words.forms.items():
        forms = old.forms(skeleton)
        for marks, index in added.items():
            if marks not in forms:
                forms[marks] = Form(next_token, (0.0,))
                next_token += 1
            tokens[index] = forms[marks].token
            counts = words.counts[index] + forms[marks].counts
            forms[marks] = forms[marks]._replace(counts=tuple(counts))
        records[key(skeleton)] = _records(forms)
    trie = pack_trie(records)
    in_order = sorted(records, key=open_trie(trie).__getitem__)
    sizes = arrays["genre_sizes"] + words.counts[FIRST_WORD:].sum(axis=0)
    # A genre that the old model had no text of gets the share that it has in any new model.
    shares = arrays["genre_scales"] * arrays["genre_sizes"]
    scales = np.where(shares > 0, shares / sizes, words.scales[:-1])
    merged = {
        **arrays,
        "trie": trie,
        "genre_scales": scales.astype(np.float32),
        "genre_sizes": sizes.astype(np.float32),
        **pack_pool("records", (records[stored] for stored in in_order)),
    }
    return merged, tokens


def _records(forms: Mapping[bytes, Form]) -> bytes:
    codes = count_codes(np.array([form.counts for form in forms.values()]))
    return b"".join(
        two_to_a_byte(marks) + row.tobytes() + form.token.to_bytes(TOKEN_BYTES, "little")
        for (marks, form), row in zip(forms.items(), codes, strict=True)
    )


def merge_stems(
    arrays: Arrays, analyses: Mapping[int, Analysis], counts: Array, scales: Array
) -> dict[str, Array]:
    """The factorizer's tables, with each spelling's counts by genre given to its analysis.
    `scales` are what one occurrence in each genre adds to a probability from now on."""
    found = {i: a for i, a in analyses.items() if a.stem.family.origin != Origin.OPAQUE}
    families = len(arrays["family.key"])
    family = np.array([a.stem.family.id for a in found.values()], dtype=np.int64)
    inflection = np.array([a.suffix.inflection for a in found.values()], dtype=np.int64)
    added = counts[[*found]]

    old_family = np.repeat(np.arange(families), np.diff(arrays["core.starts"]))
    old_cores = old_family * INFLECTIONS + arrays["core.inflection"][: len(old_family)]
    cores, rows = np.unique(
        np.append(old_cores, family * INFLECTIONS + inflection), return_inverse=True
    )
    totals = np.zeros((len(cores), COUNTED))
    totals[rows[: len(old_cores)]] = np.array(COUNTS)[arrays["core.counts"][: len(old_cores)]]
    np.add.at(totals[:, :-1], rows[len(old_cores) :], added)

    mass = np.bincount(family, added @ scales, families)
    _, lemmas = np.unique(arrays["family.lemma"], return_inverse=True)
    borrowed = FROM_LEMMA * np.bincount(lemmas, mass)[lemmas]
    starts = np.searchsorted(cores, np.arange(families + 1) * INFLECTIONS)
    return {
        **arrays,
        "core.starts": starts.astype("u4"),
        "core.inflection": (cores % INFLECTIONS).astype("u1"),
        "core.counts": count_codes(totals),
        "family.weight": (arrays["family.weight"] + mass + borrowed).astype("f4"),
        "genre_scales": np.append(scales, arrays["genre_scales"][-1]).astype("f4"),
    }
