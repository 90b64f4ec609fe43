import re

import pytest

from hybrid_diac.morphology.morphemes import Origin
from hybrid_diac.training.morphemes.nouns import RootFinder
from hybrid_diac.training.morphemes.spelling import apply_rules
from hybrid_diac.training.morphemes.verbs import matching_rows, verb_families
from hybrid_diac.training.tables import read_table


@pytest.mark.parametrize("rule", read_table("joints"), ids=lambda rule: rule["example"])
def test_each_joint_rule_gives_its_example(rule):
    assert apply_rules(rule["stage"], rule["example"]) == rule["result"]


@pytest.mark.parametrize("rule", read_table("joints"), ids=lambda rule: rule["example"])
def test_each_example_needs_its_rule(rule):
    word = rule["example"]
    for other in read_table("joints"):
        if other["stage"] == rule["stage"] and other != rule:
            word = re.sub(other["match"], other["replacement"], word)
    assert word != rule["result"]


@pytest.mark.parametrize(
    ("lemma", "root", "vowel", "imperfect"),
    [
        ("qaAl", "qwl", "u", "aquwl"),  # say
        ("waEad", "wEd", "i", "aEid"),  # promise
        ("daEaA", "dEw", "u", "adoEuw"),  # call
        ("At~aSal", "wSl", "", "at~aSil"),  # contact
        ("AsotaHowaV", "HwV", "", "asotaHowiV"),  # seize: hollow, yet sound in this form
        ("Mman", "Cmn", "", "uComin"),  # believe
    ],
)
def test_a_listed_verb_is_conjugated(lemma, root, vowel, imperfect):
    rows = matching_rows(lemma, root, vowel)
    keys = {family.key for row in rows for family in verb_families(*row, Origin.LISTED)}
    assert f"imperfect {imperfect}" in keys


def test_roots_and_patterns_are_found_under_suffixes():
    finder = RootFinder(["ktb", "qwm"])
    assert finder.find("makotabap") == ("ktb", "ma1o2a3ap")
    assert finder.find("kitaAbiy~") == ("ktb", "1i2aA3iy~")
    assert finder.find("maqaAm") == ("qwm", "ma1aA3")
    assert finder.find("tilifizoyuwn") == ("", "")
