from hybrid_diac.evaluation.words import find_entries, read_form, strip_marks
from hybrid_diac.text.marks import BARE, FATHA, SIGNS, SUKUN


def texts(text):
    return [[form.text for form in entry.forms] for entry in find_entries(text)]


def test_only_arabic_words_count():
    assert texts("ذَهَبَ Ali، 12 مَرَّةً!") == [["ذَهَبَ"], ["مَرَّةً"]]  # Ali went 12 times


def test_a_slash_joins_forms_of_one_word_and_separates_different_words():
    assert texts("مِصْرَ/مِصْرْ هُوَ/هِيَ") == [["مِصْرَ", "مِصْرْ"], ["هُوَ"], ["هِيَ"]]  # Egypt, he/she


def test_the_bare_text_keeps_one_form_and_all_other_characters():
    assert strip_marks("(مِصْرَ/مِصْرْ) هُوَ/هِيَ\r\nهٰذَا 3/4") == "(مصر) هو/هي\r\nهذا 3/4"


def test_a_vowel_outranks_a_sukun_on_the_same_letter():
    assert read_form("ب" + SIGNS[SUKUN] + SIGNS[FATHA] + "ل").marks == bytes([FATHA, BARE])
