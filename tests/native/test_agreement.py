"""The engine gives the reference's answers."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from hybrid_diac.decoding.decoder import METHODS, SEARCHES, Decoder
from hybrid_diac.morphology import candidates, letter_model
from hybrid_diac.native import kernels
from hybrid_diac.text.letters import BA, LETTERS
from hybrid_diac.text.marks import split
from hybrid_diac.text.token import Kind, Token
from hybrid_diac.text.tokenizer import tokenize


def assert_nearly_identical(found, expected):
    """Rounding may decide a near tie, in one word of a thousand at most."""
    pairs = [pair for both in zip(found, expected, strict=True) for pair in zip(*both, strict=True)]
    different = [(ours, theirs) for ours, theirs in pairs if ours != theirs]
    assert len(different) <= len(pairs) / 1000, different


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("method", METHODS)
def test_each_method_chooses_as_the_reference_does(native, shipped, tokenized, method, search):
    ours, theirs = native(method, search), Decoder(shipped, method, search)
    assert_nearly_identical(map(ours.best, tokenized), map(theirs.best, tokenized))


@pytest.mark.parametrize("kernel", kernels())
def test_each_kernel_chooses_as_the_reference_does(native, tokenized, expected, kernel):
    assert_nearly_identical(map(native(kernel=kernel).best, tokenized), expected)


@pytest.mark.parametrize("kernel", kernels()[:-1])
def test_each_vector_kernel_gives_the_bits_of_the_portable_one(native, tokenized, kernel):
    vector, portable = native(kernel=kernel), native(kernel="portable")
    for tokens in [*tokenized[:20], *(tokenized[0][:length] for length in range(10))]:
        assert vector.alternatives(tokens, False) == portable.alternatives(tokens, False)


@pytest.mark.parametrize("method", METHODS)
def test_alternatives_have_the_references_factors_and_probabilities(
    native, shipped, tokenized, method
):
    ours, theirs = native(method), Decoder(shipped, method)
    compared = close = 0
    for tokens in tokenized[:25]:
        columns = ours.alternatives(tokens)
        assert [column[0].choice if column else None for column in columns] == ours.best(tokens)
        for found, wanted in zip(columns, theirs.alternatives(tokens), strict=True):
            assert [a.probability for a in found[1:]] == sorted(
                [a.probability for a in found[1:]], reverse=True
            )
            by_marks = {each.choice.marks: each for each in wanted}
            assert {each.choice.marks for each in found} == by_marks.keys()
            for each in found:
                choice, probability, source, factors, score = by_marks[each.choice.marks]
                assert (each.choice, each.source, each.factors) == (choice, source, factors)
                assert each.score == pytest.approx(score, abs=0.01)
                # A reading at the very edge of the pruning may be searched by only one of them.
                assert each.probability == pytest.approx(probability, abs=0.02)
                compared += 1
                close += abs(each.probability - probability) < 0.001
    assert close > 0.99 * compared


def test_a_changed_constant_reaches_the_engine(native, monkeypatch):
    tokens = tokenize("كتب")  # he wrote, books, and more
    assert len(native().alternatives(tokens)[0]) > 2
    monkeypatch.setattr(candidates, "MOST_READINGS", 2)
    assert len(native().alternatives(tokens)[0]) == 2


def test_the_next_letter_matters_to_legal_marks_only_as_the_engine_assumes():
    legal, after_fatha = letter_model._legal_pairs, letter_model._AFTER_FATHA
    for letter in LETTERS:
        for following in LETTERS:
            stand_in = after_fatha[0] if following in after_fatha else BA
            for first in (False, True):
                assert legal(letter, following, first) == legal(letter, stand_in, first)


def test_the_users_words_win_and_other_sentences_stay_native(native, shipped, tokenized):
    words = [split("مَاكِنْزِي"), split("مُدَرِّسَة"), split("عَلَم")]  # Mackenzie, teacher, flag
    ours, theirs = native(user_words=words), Decoder(shipped, "rescored", user_words=words)
    assert_nearly_identical(map(ours.best, tokenized), map(theirs.best, tokenized))
    assert ours.alternatives(tokenize("ماكنزي"))[0][0].source == "lexicon"
    assert ours.write_text("وبمدرستها") is None  # and with her teacher
    assert ours.write_text("ذهب الولد") == native().write_text("ذهب الولد")


def test_threads_that_share_a_tiny_cache_get_the_same_answers(native, generated, monkeypatch):
    alone = list(map(native().write_text, generated))
    monkeypatch.setattr("hybrid_diac.decoding.native_constants.RESCORED_CACHE_BYTES", 40_000)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(native().write_text, generated * 3)) == alone * 3


@pytest.mark.parametrize(
    ("token", "fault"),
    [
        (Token(0, 0, Kind.WORD), "Arabic letters"),
        (Token(0, 3, Kind.WORD, "abc"), "Arabic letters"),
        (Token(0, 33, Kind.WORD, BA * 33), "Arabic letters"),
        (Token(0, 2, Kind.WORD, BA * 2, b"\4"), "given mark"),
        (Token(0, 1, len(Kind)), "kind"),
    ],
)
def test_a_malformed_token_is_refused(native, token, fault):
    with pytest.raises(ValueError, match=fault):
        native("lookup").best([token])
