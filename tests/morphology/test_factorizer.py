import pytest

from hybrid_diac.morphology.analysis import factors
from hybrid_diac.morphology.morphemes import Origin
from hybrid_diac.text.marks import split


def analyses(model, word):
    skeleton, marks = split(word)
    factorizer = model.factorizer
    splits = factorizer.splits(skeleton)
    found = factorizer.listed(skeleton, splits) + factorizer.derived(skeleton, splits)
    matching = [a for a in found if a.marks == marks and a.spelling == skeleton]
    # A mined stem could give a form that the rules fail to.
    ruled = [a for a in matching if a.stem.family.origin != Origin.MINED]
    return [factors(a, model.morphemes) for a in sorted(ruled, key=lambda a: -a.probability)]


@pytest.mark.parametrize(
    ("word", "root", "tags"),
    [
        ("أَفَسَتَكْتُبُونَهَا", "كتب", "question so future imperfect masculine-plural her"),
        ("فَلْيَقُلْ", "قول", "so let jussive"),  # so let him say
        ("بِيعَتْ", "بيع", "passive-perfect feminine"),  # it was sold
        ("خِفْتُمُوهُمْ", "خوف", "perfect them"),  # you feared them
        ("يَرْمِ", "رمي", "jussive"),  # let him throw
        ("دَعَوْا", "دعو", "perfect masculine-plural"),  # they called
        ("تَنْسَيْنَ", "نسي", "imperfect feminine"),  # you forget
        ("يَعِدُ", "وعد", "indicative"),  # he promises
        ("مَدَدْنَا", "مدد", "first-person"),  # we stretched
        ("سَكَنَّا", "سكن", "first-person plural"),  # we lived
        ("آكُلُ", "ءكل", "first-person imperfect"),  # I eat
        ("قُرِئَ", "قرء", "passive-perfect"),  # it was read
        ("يَقْرَؤُهُ", "قرء", "him"),  # he reads it
        ("ازْدَهَرَ", "زهر", "perfect"),  # it flourished
        ("اسْتَعِينُوا", "عون", "imperative"),  # seek help
        ("يُتَرْجَمُ", "ترجم", "passive-imperfect"),  # it is translated
        ("اطْمَأْنَنْتُ", "طمءن", "perfect"),  # I felt safe
        ("أَعْطَيْتُكَهُ", "عطي", "you him"),  # I gave it to you
        ("قَاضٍ", "قضي", "nominative genitive indefinite"),  # a judge
        ("مُسْتَشْفَيَاتِهِمْ", "شفي", "feminine-plural them"),  # their hospitals
        ("وَلِلْمُعَلِّمِينَ", "علم", "and for definite masculine-plural"),  # and for the teachers
        ("لِلَّيْلِ", "ليل", "for definite"),  # for the night
        ("بِالِاقْتِصَادِ", "قصد", "with verbal-noun"),  # with the economy
        ("مَسَاجِدَ", "سجد", "accusative genitive"),  # mosques
        ("سَمَاؤُهَا", "سمو", "nominative her"),  # its sky
        ("مَدْرَسَتَيْهِ", "درس", "dual him"),  # his two schools
    ],
)
def test_a_word_is_factorized(shipped, word, root, tags):
    weak_alike = str.maketrans("و", "ي")
    assert any(
        found.root.translate(weak_alike) == root.translate(weak_alike)
        and set(tags.split()) <= set(found.tags)
        for found in analyses(shipped, word)
    )


@pytest.mark.parametrize(
    ("word", "kind"),
    [("الْمَكْتَبُ", "regular"), ("عَلَيْهِمْ", "fixed"), ("وَاشِنْطُنْ", "arabized"), ("يَدُهُ", "irregular")],
)
def test_each_type_of_word(shipped, word, kind):
    assert analyses(shipped, word)[0].type == kind


@pytest.mark.parametrize(
    "word",
    [
        "الْكِتَابٌ",  # tanween with the article
        "بِالْكِتَابُ",  # nominative after a preposition
        "بِالْمَسَاجِدَ",  # a diptote's fatha with the article
        "الْكِتَابُهُ",  # the article with a pronoun
        "كِتَابِهُ",  # a pronoun that ignores the vowel before it
        "سَيَكْتُبْ",  # the future with a jussive
    ],
)
def test_what_cannot_occur_is_not_made(shipped, word):
    assert not analyses(shipped, word)


def test_a_known_root_takes_a_pattern_that_no_lexicon_lists(shipped):
    skeleton, marks = split("يَسْتَصْحِفُونَ")  # form X of the root of "newspaper"
    splits = shipped.factorizer.splits(skeleton)
    assert marks not in {a.marks for a in shipped.factorizer.listed(skeleton, splits)}
    derived = [a for a in shipped.factorizer.derived(skeleton, splits) if a.marks == marks]
    found = factors(derived[0], shipped.morphemes)
    assert (found.root, split(found.pattern)) == ("صحف", split("يَسْتَفْعِل"))
