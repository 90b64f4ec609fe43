import pytest

from hybrid_diac.decoding.decoder import METHODS, Decoder
from hybrid_diac.decoding.passes import segments
from hybrid_diac.text.marks import split
from hybrid_diac.text.tokenizer import tokenize

UNKNOWN = "زولمانوفسكوف"  # an invented name


def read(decoder, text):
    tokens = list(tokenize(text))
    choices = zip(tokens, decoder.best(tokens), strict=True)
    return [(token.skeleton, choice.marks) for token, choice in choices if choice]


def words(text):
    return [split(word) for word in text.split()]


def test_a_sentence_splits_into_analyzable_and_unanalyzable_segments(shipped):
    sentence = Decoder(shipped, "two-layer").sentence(list(tokenize(f"قال الرئيس {UNKNOWN} ذلك")))
    runs = [(analyzable, len(run)) for analyzable, run in segments(sentence.slots)]
    assert runs == [(True, 2), (False, 1), (True, 1)]


@pytest.mark.parametrize("method", METHODS)
def test_only_the_dictionary_methods_leave_an_unknown_word_bare(shipped, method):
    skeletons = [skeleton for skeleton, _ in read(Decoder(shipped, method), f"في {UNKNOWN}")]
    assert (UNKNOWN in skeletons) == (method not in ("lookup", "full-form"))


@pytest.mark.parametrize("search", ["astar", "beam"])
@pytest.mark.parametrize("method", ["factorized", "two-layer", "rescored"])
def test_endings_follow_the_grammar(shipped, method, search):
    found = read(Decoder(shipped, method, search), "يعمل المهندس في الشركة الجديدة.")
    assert found == words("يَعْمَلُ الْمُهَنْدِسُ فِي الشَّرِكَةِ الْجَدِيدَةِ")


@pytest.mark.parametrize("method", METHODS)
def test_paths_are_distinct_and_fall_in_score_from_the_best(shipped, method):
    decoder, tokens = Decoder(shipped, method), list(tokenize("كتب عمل حسن"))
    scores, paths = zip(*decoder.paths(tokens, 3), strict=True)
    assert paths[0] == decoder.best(tokens)
    assert list(scores) == sorted(scores, reverse=True)
    assert len(set(map(tuple, paths))) == 3


@pytest.mark.parametrize("ending", "َُِ")
def test_a_given_ending_steers_the_adjective(shipped, ending):
    *_, adjective = read(Decoder(shipped, "rescored"), f"الحكومة{ending} الجديدة")
    assert adjective == split("الْجَدِيدَة" + ending)


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("قُتل الرجل", "قُتِلَ"),  # was killed: one mark picks the passive
        ("قالتِ البنت", "قَالَتِ"),  # a helping vowel contradicts nothing
        ("مَكْتَبُكُمَّ هنا", "مَكْتَبُكُمَّ"),  # fully marked, though no reading fits
    ],
)
def test_given_marks_are_constraints(shipped, given, written):
    assert read(Decoder(shipped, "rescored"), given)[0] == split(written)


@pytest.mark.parametrize(
    ("entry", "text", "written"),
    [
        ("مُرْسَى", "مرسى", "مُرْسَى"),
        ("زُرْقُول", "بزرقولهم", "بِزُرْقُولِهِمْ"),
        ("قِنْدَرَة", "في قندرتها", "قِنْدَرَتِهَا"),
        ("تِيلُورْ", "وتيلور", "وَتِيلُورْ"),
        ("زَارَة", "في وزارة الصحة", "وِزَارَةِ"),  # "ministry" is too common to be "and Zara"
    ],
)
def test_the_users_words_win_with_their_clitics(shipped, entry, text, written):
    assert split(written) in read(Decoder(shipped, "rescored", user_words=[split(entry)]), text)
