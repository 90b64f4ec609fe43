"""The public API, with the installed model. It asserts only what any good model gets right."""

import itertools
import pickle
import re
import textwrap
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hybrid_diac
from hybrid_diac import Candidate, Diacritizer, ModelError
from hybrid_diac.decoding.decoder import METHODS, SEARCHES
from hybrid_diac.evaluation.words import strip_marks

MARKS = "".join(map(chr, range(0x64B, 0x653)))
STYLES = ("full", "stem", "pausal", "speech")
SENTENCE = "ذهب الولد إلى المدرسة"  # the boy went to school
VOCALIZED = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ"
# "The minister said yesterday that the government will open new schools..."
LONG = (
    "قال وزير التعليم أمس إن الحكومة ستفتح مدارس جديدة للأطفال في القرى البعيدة قبل نهاية "
    "العام الدراسي المقبل وإنها خصصت أموالا كافية لتدريب المعلمين وشراء الكتب."
)
PIECES = [
    *LONG.split(),
    *["من", "قد", "الله", "جورج", "كُتب", "جداً", "لاَ", "احمد", "مدرسه", "ٱلۡحَمۡدُ", "هٰذا"],
    *" " * 25,
    *"\n\r.،«»<>#@7aوبل😀\ud800\u0640\u200f\u0654\u06cc\ufefb\ufef7\ufdf2\u064e\u0651\u0652",
    *["<b>", "http://a.b/", "در", "پ"],
]
TEXTS = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=25).map("".join)
quick = settings(derandomize=True, max_examples=150, deadline=None)


@pytest.fixture(scope="module")
def d():
    return Diacritizer()


def marks_of(text):
    return re.findall(f"[{MARKS}]", text)


def is_text_plus_marks(result, text):
    remaining = list(reversed(text))
    for char in result:
        if remaining and char == remaining[-1]:
            remaining.pop()
        elif char not in MARKS:
            return False
    return not remaining


def test_the_package_exports_its_public_names():
    assert all(getattr(hybrid_diac, name).__name__ == name for name in hybrid_diac.__all__)
    assert not hasattr(hybrid_diac, "Pipeline")


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("full", VOCALIZED),
        ("stem", "ذَهَبَ الْوَلَد إِلَى الْمَدْرَسَة"),
        ("pausal", "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةْ"),
        ("speech", "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَ"),
    ],
)
def test_a_sentence_is_vocalized_in_each_style(d, style, expected):
    assert d.diacritize(SENTENCE, style=style) == expected


@pytest.mark.parametrize(("method", "search"), list(itertools.product(METHODS, SEARCHES)))
def test_every_method_and_search_reads_a_plain_phrase(method, search):
    assert Diacritizer(method=method, search=search).diacritize("إلى المدرسة").startswith("إِلَى الْ")


@quick
@given(TEXTS, st.sampled_from(STYLES[:3]), st.sampled_from([0, 0.9]))
def test_only_marks_are_added(d, text, style, min_confidence):
    assert is_text_plus_marks(d.diacritize(text, style=style, min_confidence=min_confidence), text)


@quick
@given(TEXTS)
def test_running_twice_changes_nothing(d, text):
    once = d.diacritize(text)
    assert d.diacritize(once) == once


@quick
@given(TEXTS, st.sampled_from(STYLES), st.integers(1, 9))
def test_a_stream_joins_to_the_whole(d, text, style, size):
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    assert "".join(d.stream(chunks, style=style)) == d.diacritize(text, style=style)


@quick
@given(TEXTS)
def test_analyze_and_nbest_agree_with_diacritize(d, text):
    spliced = text
    for word in reversed(d.analyze(text)):
        assert text[word.start : word.end] == word.text
        if word.readings:
            spliced = spliced[: word.start] + word.readings[0].form + spliced[word.end :]
    assert spliced == d.diacritize(text) == d.nbest(text, 3)[0].text


def test_a_stream_yields_a_sentence_before_reading_on(d):
    endless = itertools.cycle([SENTENCE[:6], SENTENCE[6:], ". "])
    assert next(d.stream(endless)) == VOCALIZED + ". "


def test_given_marks_choose_the_reading(d):
    assert d.diacritize("كُتِب الدرس").startswith("كُتِبَ ")  # "was written", not "wrote"


@pytest.mark.parametrize("text", ["كِتُبٍ", "قُلۡ هُوَ ٱللَّهُ أَحَدٌ", "این کتاب را از دوستم گرفتم."])
def test_fully_marked_quranic_and_persian_text_comes_back_as_it_was(d, text):
    assert d.diacritize(text) == text


@pytest.mark.parametrize(
    "typed",
    [
        SENTENCE.replace("الولد", "الول\u0640\u0640د"),
        SENTENCE.replace("ذهب", "\ufeab\ufeeb\ufe90"),
        SENTENCE.replace("ى", "\u06cc"),
        SENTENCE.replace(" ", "\u200f "),
        SENTENCE.replace("المدرسة", "<b>المدرسة</b>"),
        unicodedata.normalize("NFD", SENTENCE),
    ],
)
def test_odd_typing_gets_the_marks_of_the_plain_text(d, typed):
    assert marks_of(d.diacritize(typed)) == marks_of(VOCALIZED)


def test_a_wrapped_sentence_is_read_as_on_one_line(d):
    assert d.diacritize(textwrap.fill(LONG, 40)).split() == d.diacritize(LONG).split()


@pytest.mark.parametrize(
    ("text", "noun"),
    [("حضر 5 طلاب", "طُلَّابٍ"), ("حضر ٢٥ طالبا", "طَالِبًا"), ("حضر ۱۰۰ طالب", "طَالِبٍ")],
)
def test_a_number_governs_its_noun(d, text, noun):
    assert d.diacritize(text).split()[-1] == noun


@pytest.mark.parametrize("number", ["15", "٣٤", "150"])
@pytest.mark.parametrize("frame", ["وصل {} إلى المدينة.", "حصل على {} في العام الماضي."])
def test_a_counted_noun_is_accusative_whatever_governs_the_number(d, frame, number):
    for noun in ("جَامِعَةً", "رِسَالَةً"):  # university, letter
        assert noun in d.diacritize(frame.format(f"{number} {strip_marks(noun)}"))


def test_a_counted_noun_that_lacks_its_alif_stays_a_noun(d):
    assert "رَأْس" in d.diacritize("جلب 48 رأس")  # "he brought 48 head", and not "he presided"


def test_a_word_past_the_limit_stays_bare(d):
    assert d.diacritize("كتب" * 11) == "كتب" * 11


def test_readings_are_distinct_and_their_probabilities_sum_to_at_most_one(d):
    (word,) = d.analyze("كتب")
    forms = [reading.form for reading in word.readings]
    assert "كَتَبَ" in forms and len(set(forms)) == len(forms) > 1
    assert 0.9 < sum(reading.probability for reading in word.readings) <= 1 + 1e-6


def test_nbest_gives_different_texts_best_first(d):
    candidates = d.nbest(f"{SENTENCE}. كتب الدرس.", 8)
    scores = [candidate.score for candidate in candidates]
    assert len({candidate.text for candidate in candidates}) == 8
    assert scores == sorted(scores, reverse=True)
    assert d.nbest("", 3) == [Candidate("", 0.0)]


def test_more_confidence_gives_fewer_marks(d):
    full, sure = d.diacritize(LONG), d.diacritize(LONG, min_confidence=0.999)
    assert sure != full and is_text_plus_marks(full, sure)


def test_a_call_gives_speech_with_a_sukun_for_unsure_endings(d):
    assert d(LONG) == d(LONG, taskeen_threshold=0) == d.diacritize(LONG, style="speech")
    assert d(LONG, taskeen_threshold=1).count("\u0652") > d(LONG).count("\u0652")


def test_the_lexicon_wins_with_clitics_too_and_survives_pickling(tmp_path):
    lexicon = tmp_path / "words.txt"
    lexicon.write_text("عَمَّان\nزُرْقُل\n", encoding="utf-8")  # Amman, and a made-up name
    original = Diacritizer(lexicon=lexicon)
    lexicon.unlink()
    pickled = pickle.dumps(original)
    assert len(pickled) < 1000
    for each in (original, pickle.loads(pickled)):
        amman, name = each.diacritize("عمان وبزرقل").split()
        assert amman.startswith("عَمَّان") and name.startswith("وَبِزُرْقُل")
        assert each.analyze("عمان")[0].readings[0].source == "lexicon"


def test_threads_can_share_an_instance(d):
    words = LONG.split()
    texts = [" ".join(words[start:]) for start in range(len(words))] * 3
    shared = Diacritizer()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shared.diacritize, texts)) == list(map(d.diacritize, texts))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda d: d.diacritize(b"x"), TypeError, "text must be a str, not bytes"),
        (lambda d: d.analyze(None), TypeError, "text must be a str, not NoneType"),
        (lambda d: d.diacritize("", style="loud"), ValueError, "style must be one of full, stem"),
        (lambda d: d.diacritize("", min_confidence=80), ValueError, "from 0 to 1, not 80"),
        (lambda d: d.diacritize("", min_confidence=float("nan")), ValueError, "from 0 to 1"),
        (lambda d: d("", taskeen_threshold="high"), TypeError, "must be a number"),
        (lambda d: d.nbest("", 0), ValueError, "n must be from 1 to 1000"),
        (lambda d: d.nbest("", 1001), ValueError, "n must be from 1 to 1000"),
        (lambda d: d.nbest("", 2.5), TypeError, "n must be an integer"),
        (lambda d: d.stream([], style="loud"), ValueError, "style must be one of"),
        (lambda d: d.stream(None), TypeError, "chunks must be an iterable of str"),
        (lambda d: list(d.stream([b"x"])), TypeError, "each chunk must be a str"),
        (lambda d: Diacritizer(method="guess"), ValueError, "method must be one of"),
        (lambda d: Diacritizer(search="random"), ValueError, "search must be one of"),
        (lambda d: Diacritizer(lexicon=["x"]), TypeError, "lexicon must be the path of a file"),
        (lambda d: Diacritizer("nowhere.hdm"), ModelError, "nowhere.hdm"),
    ],
)
def test_a_bad_argument_is_named(d, call, error, message):
    with pytest.raises(error, match=message):
        call(d)
