"""Combining each sentence's candidates."""

import itertools

from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.nbest import combine
from hybrid_diac.results import Candidate

SCORES = st.lists(st.integers(-20, 0), min_size=1, max_size=4).map(lambda s: sorted(s)[::-1])


@settings(derandomize=True, deadline=None)
@given(st.lists(SCORES, max_size=4), st.integers(1, 20))
def test_combining_equals_brute_force(scores, n):
    sentences = [[Candidate(str(i), score) for i, score in enumerate(row)] for row in scores]
    every = {
        "".join(each.text for each in path): sum(each.score for each in path)
        for path in itertools.product(*sentences)
    }
    best = combine(sentences, n)
    assert [each.score for each in best] == sorted(every.values(), reverse=True)[:n]
    assert all(every[each.text] == each.score for each in best)
    assert best[0].text == "0" * len(scores)


def test_a_text_may_have_very_many_sentences():
    (best,) = combine([[Candidate("a", -1.0)]] * 50_000, 1)
    assert best == Candidate("a" * 50_000, -50_000.0)
