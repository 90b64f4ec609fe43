import unicodedata

import pytest

from hybrid_diac.evaluation.comparison import compare
from hybrid_diac.evaluation.words import read_form

STYLES = {
    "sukun": ("مَكْتَبٌ", "مَكتَبٌ"),  # an office
    "vowel before its long vowel": ("يَقُولَانِ", "يَقولانِ"),  # they both say
    "kasra under hamza": ("إِنَّ", "إنَّ"),  # indeed
    "mark on a bare alif": ("اكْتُبْ", "اُكْتُبْ"),  # write!
    "side of tanween": ("كِتَابًا", "كِتَاباً"),  # a book
    "shadda on a first letter": ("رَبِّهِمْ", "رَّبِّهِمْ"),  # their lord
    "lam of the name of God": ("اللَّهُ", "اللهُ"),
    "lam before a wasl": ("الِاسْمُ", "الْاسْمُ"),  # the name
    "helping kasra": ("قَالَتِ الْأُمُّ", "قَالَتْ الْأُمُّ"),  # the mother said
    "helping fatha": ("مِنْ الْبَيْتِ", "مِنَ الْبَيْتِ"),  # from the house
    "helping damma": ("لَهُمُ الْحَقُّ", "لَهُمْ الْحَقُّ"),  # they have the right
}
ERRORS = {
    "vowel": ("كَتَبَ", "كُتِبَ", (0, 1)),  # he wrote; it was written
    "shadda": ("دَرَسَ", "دَرَّسَ", (1,)),  # he studied; he taught
    "missing tanween": ("كِتَابًا", "كِتَابَا", (3,)),
    "diphthong": ("دَيْنٌ", "دِينٌ", (0,)),  # a debt; a religion
    "helping vowel with no wasl": ("قَالَتْ لَهُ", "قَالَتِ لَهُ", (3,)),
    "the wrong helping vowel": ("مِنْ الْبَيْتِ", "مِنِ الْبَيْتِ", (1,)),
}


@pytest.mark.parametrize("style", STYLES)
def test_house_style_is_an_error_only_in_the_strict_count(style):
    for reference, output in (STYLES[style], STYLES[style][::-1]):
        verdict = compare(reference, output)[0]
        assert verdict.wrong == ()
        assert verdict.strictly_wrong != ()


@pytest.mark.parametrize("error", ERRORS)
def test_a_real_error_names_its_letters(error):
    reference, output, letters = ERRORS[error]
    assert compare(reference, output)[0].wrong == letters


def test_the_order_of_shadda_and_vowel_never_counts():
    word = "رَب\u0651\u064f"
    assert unicodedata.normalize("NFC", word) != word
    assert compare(word, unicodedata.normalize("NFC", word))[0].strictly_wrong == ()


def test_any_listed_form_is_right():
    (verdict,) = compare("مِصْرَ/مِصْرْ", "مِصْرْ")
    assert (verdict.wrong, verdict.strictly_wrong, verdict.expected.text) == ((), (), "مِصْرْ")
    assert verdict.accepts(read_form("مِصْرَ"))
    assert not verdict.accepts(read_form("مِصْرُ"))
    assert not verdict.accepts(read_form("قِصْرَ"))


def test_a_dropped_word_is_wrong_in_every_letter_and_spares_its_neighbours():
    verdicts = compare("ذَهَبَ زَيْدٌ أَمْسِ", "ذَهَبَ أَمْسِ جِدًّا")  # Zayd left yesterday
    assert [verdict.wrong for verdict in verdicts] == [(), (0, 1, 2), ()]
    assert verdicts[1].found is None


def test_a_changed_hamza_is_still_aligned():
    (verdict,) = compare("إِلَى", "اِلَى")  # to
    assert (verdict.wrong, verdict.strictly_wrong) == ((), (0,))


@pytest.mark.parametrize("output", ["ذَهَبَ زَيْدٌ أَمْسِ", "ذَهَبَ\n\nزَيْدٌ\nأَمْسِ\n", "ذَهَبَ زَيْدٌ\rأَمْسِ"])
def test_other_line_breaks_change_nothing(output):
    verdicts = compare("\nذَهَبَ زَيْدٌ\r\nأَمْسِ", output)
    assert [(verdict.line, verdict.wrong) for verdict in verdicts] == [(2, ()), (2, ()), (3, ())]


def test_the_alif_of_tanween_belongs_to_the_ending():
    assert [verdict.core for verdict in compare("كِتَابًا كِتَابٌ دَعَا وَ", "")] == [3, 3, 2, 0]
