"""A sentence is decoded around the reviewer's choices, and written in any style."""

import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.decoder import DEFAULT_METHOD, open_decoder
from hybrid_diac.editor.entries import lexicon_entry
from hybrid_diac.editor.review import Review
from hybrid_diac.text.marks import split

SCHOOL = "ذهب الولد إلى المدرسة."  # the boy went to school


@pytest.fixture(scope="module")
def decoder():
    return open_decoder(None, DEFAULT_METHOD, "astar", ())


def review(text, **settled):
    """`w1="الْوَلَدُ"` settles word 1."""
    return Review(text, False, {int(name[1:]): split(form)[1] for name, form in settled.items()})


def forms(shown):
    return [each.form for each in shown]


def written(decoder, text, style, **settled):
    shown = review(text, **settled).read(decoder)
    done = Review(text, False, {number: each.marks for number, each in enumerate(shown)})
    return done.write([each.reading.choice.ending for each in shown], style)


@pytest.mark.parametrize("ending", ["ُ", "َ"])
def test_fixing_a_noun_fixes_its_adjective(decoder, ending):
    text = "استقبل المدير الجديد"  # "the new director received", or "he received the new director"
    shown = review(text, w1=f"الْمُدِير{ending}").read(decoder)
    assert forms(shown)[1:] == [f"الْمُدِير{ending}", f"الْجَدِيد{ending}"]


def test_a_settled_word_still_offers_its_other_readings(decoder):
    offers = review(SCHOOL, w1="الْوَلَدَ").offers(decoder, 1)
    assert forms(offers) == [reading.form for reading in Diacritizer().analyze(SCHOOL)[1].readings]


@pytest.mark.parametrize("form", ["الوَلَد", "الولد", "الْوُلُّدْ"])
def test_marks_typed_by_hand_are_written_exactly(decoder, form):
    assert review(SCHOOL, w1=form).read(decoder)[1].form == form


def test_a_choice_overrules_a_mark_in_the_text_and_keeps_the_tatweel(decoder):
    shown = review("ذهب الوِلـد إِلى البيت", w1="الْوَلَدُ").read(decoder)
    assert forms(shown)[1:3] == ["الْوَلَـدُ", "إِلَى"]


def test_a_quranic_word_stays_as_typed(decoder):
    word = "يَعْلَمُونَۖ"  # "they know", with a pause sign
    assert forms(review(word, w0="يُعْلَمُونَ").read(decoder)) == [word]


def test_a_word_that_the_method_cannot_read_is_bare_and_doubtful():
    decoder = open_decoder(None, "lookup", "astar", ())
    (shown,) = review("ضظغثخ").offers(decoder, 0)
    assert (shown.form, shown.reading.probability) == ("ضظغثخ", 0)
    assert forms(review("ضظغثخ", w0="ضَظغثخ").read(decoder)) == ["ضَظغثخ"]


@pytest.mark.parametrize("style", ["full", "stem", "pausal", "speech"])
@pytest.mark.parametrize("text", [SCHOOL, "خرجت من البيت، وقرأت 3 كتب", "<b>كُتِب</b> الـدرسُ هٰذا ﷺ"])
def test_with_no_choice_each_style_is_the_librarys(decoder, text, style):
    assert written(decoder, text, style) == Diacritizer().diacritize(text, style=style)


def test_a_style_drops_the_ending_of_a_chosen_word_too(decoder):
    assert written(decoder, "في عمان.", "stem", w1="عَمَّانَ") == "فِي عَمَّان."  # in Amman
    assert written(decoder, "في عمان.", "pausal", w1="عَمَّانَ") == "فِي عَمَّانْ."


@pytest.mark.parametrize(
    ("text", "form", "entry"),
    [
        ("عمان", "عَمَّانَ", "عَمَّان"),  # Amman
        ("كتابه", "كِتَابِهِ", "كِتَابه"),  # his book
        ("كتابا", "كُتَّابًا", "كُتَّابًا"),  # writers
        ("كتبت الرسالة", "كُتِبَتِ", "كُتِبَتْ"),  # "was written", with a helping vowel
    ],
)
def test_a_lexicon_entry_holds_nothing_that_belongs_to_the_sentence(decoder, text, form, entry):
    chosen = review(text, w0=form)
    assert lexicon_entry(chosen.skeleton(0), chosen.choice(decoder, 0)) == entry
