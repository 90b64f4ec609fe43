from hybrid_diac import Reading, Word
from hybrid_diac.evaluation.diagnosis import find_offers


def forms(text, words):
    return [[offer.form.text for offer in offers] for offers in find_offers(text, words)]


def word(start, text, *readings):
    readings = tuple(Reading(form, 0.5, "dictionary", None) for form in readings)
    return Word(start, start + len(text), text, readings)


def test_a_word_that_was_not_analyzed_has_no_offers():
    words = [word(4, "من", "مِنْ", "مَنْ")]  # from; who
    assert forms("#يد من #يد", words) == [[], ["مِنْ", "مَنْ"], []]


def test_a_word_that_the_metric_parts_gives_each_part_its_own_marks():
    assert forms("بٱسم", [word(0, "بٱسم", "بِٱسْمِ")]) == [["بِ"], ["سْمِ"]]  # in the name
