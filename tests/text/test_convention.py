import pytest

from hybrid_diac.text.convention import conventional, helping_vowel, is_well_formed, open_clusters
from hybrid_diac.text.marks import DAMMA, FATHA, KASRA, split


@pytest.mark.parametrize(
    ("written", "ours"),
    [
        ("القَمَرُ", "الْقَمَرُ"),  # the moon: sukun on the article
        ("الْشَّمْسُ", "الشَّمْسُ"),  # the sun: none before a sun letter
        ("كِتاباً", "كِتَابًا"),  # a book: fatha before alif, tanween off it
        ("لاَ", "لَا"),  # no
        ("إلاَّ", "إِلَّا"),  # except
        ("يَقُوْلُ", "يَقُولُ"),  # he says: no sukun on a long vowel
        ("كَبيرٌ", "كَبِيرٌ"),  # big
        ("ٱلْاِسْمُ", "الِاسْمُ"),  # the name
        ("الاجْتِمَاعُ", "الِاجْتِمَاعُ"),  # the meeting
        ("وَاَلَّذِي", "وَالَّذِي"),  # and who
        ("اللهُ", "اللَّهُ"),  # God
        ("للَّهِ", "لِلَّهِ"),  # to God
        ("مِّنْ", "مِنْ"),  # from: no shadda on a first letter
        ("رَأَوْا", "رَأَوْا"),  # they saw
        ("كَتَبوا", "كَتَبُوا"),  # they wrote
        ("مِائَةٌ", "مِائَةٌ"),  # a hundred
    ],
)
def test_house_styles_are_brought_to_ours(written, ours):
    skeleton, marks = split(written)
    assert conventional(skeleton, marks) == split(ours)[1]
    assert is_well_formed(*split(ours))


@pytest.mark.parametrize("word", ["كتب", "كَتَب", "قُلْت", "يَكتُبُ", "عَلّمَ", "كًتَبَ", "اِلَى"])
def test_partly_marked_and_misprinted_words_are_not_well_formed(word):
    skeleton, marks = split(word)
    assert not is_well_formed(skeleton, conventional(skeleton, marks))


@pytest.mark.parametrize("word", ["عَليَّ", "لمَّا"])  # on me, when
def test_only_the_articles_lam_may_be_bare_before_a_shadda(word):
    assert not is_well_formed(*split(word))


@pytest.mark.parametrize(
    ("word", "vowel"), [("مِنْ", FATHA), ("مَنْ", KASRA), ("لَهُمْ", DAMMA), ("قَالَتْ", KASRA)]
)
def test_helping_vowel(word, vowel):
    assert helping_vowel(*split(word)) == vowel


@pytest.mark.parametrize(
    ("foreign", "opened"),
    [("بْرَاغْ", "بِرَاغْ"), ("هَامْبْشَايَرْ", "هَامْبِشَايَرْ"), ("سْتُوكْ", "سْتُوكْ"), ("بَنْكْ", "بَنْكْ")],
)
def test_clusters_that_arabic_lacks_are_opened(foreign, opened):
    assert open_clusters(*split(foreign)) == split(opened)[1]
