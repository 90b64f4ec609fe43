import pytest

from hybrid_diac.text.marks import join, split
from hybrid_diac.training.transliteration import mine_names


def mined(arabic, latin):
    return [join(*stem) for stem in mine_names([(arabic, latin)])]


@pytest.mark.parametrize(
    ("latin", "name"),
    [
        ("John", "جُونْ"),
        ("microsoft", "مَايْكْرُوسُوفْتْ"),
        ("kerry", "كِيرِي"),
        ("bly", "بْلَايْ"),
        ("scenario", "سِينَارْيُو"),
        ("andrea", "أَنْدْرِيَا"),
        ("miller", "مِيلَرْ"),
        ("robert", "رُوبِرْتْ"),
        ("hassan", "حَسَّانْ"),
        ("haydar", "حَيْدَرْ"),
        ("sharifa", "شَرِيفَةْ"),
        ("max", "مَاكْسْ"),
        ("lydia", "لِيدْيَا"),
        ("leopold", "لِيُوبُولْدْ"),
    ],
)
def test_vowels_are_read_off_the_latin_spelling(latin, name):
    assert mined(split(name)[0], latin) == [name]


@pytest.mark.parametrize("latin", ["mansi", "al-mansi", "elmansi"])
def test_the_article_is_taken_off(latin):
    assert mined("المنسي", latin) == ["مَنْسِي"]


def test_a_missing_hamza_is_restored_from_the_vowel():
    assert mined("اسكندر", "iskandar") == ["إِسْكَنْدَرْ"]
    assert mined("احمد", "ahmad") == ["أَحْمَدْ"]


@pytest.mark.parametrize(
    ("arabic", "latin"),
    [("الكبرى", "elder"), ("ناز", "safinaz"), ("", ""), ("", "e"), ("جون", ""), ("john", "john")],
)
def test_pairs_that_do_not_align_are_dropped(arabic, latin):
    assert mined(arabic, latin) == []
