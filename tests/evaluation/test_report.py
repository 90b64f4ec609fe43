"""The report, its tables and its page, on a diacritizer whose every answer is known."""

from html.parser import HTMLParser

import pytest

from hybrid_diac import Reading, Word
from hybrid_diac.evaluation.confusions import Confusion
from hybrid_diac.evaluation.page import format_page
from hybrid_diac.evaluation.references import Reference
from hybrid_diac.evaluation.report import Level, evaluate
from hybrid_diac.evaluation.tables import Table, format_report, format_table
from hybrid_diac.evaluation.words import WORD

# "The boy wrote" and "George went".
TEXT = "كَتَبَ الْوَلَدُ\nذَهَبَ <img src=x> جُورْجْ/جُورْجُ\n"
REFERENCE = Reference("<i>set", TEXT, ((1, "school"), (2, "<script>")), ())
READINGS = {
    "كتب": [("كَتَبَ", 1.0, "dictionary")],
    "الولد": [("الْوَلَدَ", 0.6, "dictionary"), ("الْوَلَدُ", 0.4, "factorizer")],
    "ذهب": [("ذَهَبَ", 0.9, "factorizer"), ("ذَهَبٌ", 0.1, "dictionary")],
    "جورج": [("جَوْرَجْ", 0.3, "letters")],
}


class Scripted:
    def diacritize(self, text, min_confidence=0.0):
        def write(match):
            form, probability, _ = READINGS[match[0]][0]
            return form if probability >= min_confidence else match[0]

        return WORD.sub(write, text)

    def analyze(self, text):
        return [
            Word(*match.span(), match[0], tuple(Reading(*r, None) for r in READINGS[match[0]]))
            for match in WORD.finditer(text)
        ]


@pytest.fixture(scope="module")
def report():
    outputs = {"<b>peer": "كَتَبَ الْوَلَدُ\nجُورْجُ"}
    return evaluate(REFERENCE, Scripted(), outputs, settings={"model": "m"}, thresholds=[0.8, 0.5])


def test_errors_are_split_by_place_and_by_cause(report):
    rates = report.systems[0].overall.rates
    assert (rates["wer"], rates["morphological"], rates["syntactic"]) == (50, 25, 25)
    assert (rates["wrong_choice"], rates["not_offered"], rates["out_of_vocabulary"]) == (25, 25, 25)


def test_figures_are_given_by_domain_and_by_layer(report):
    ours = report.systems[0]
    assert {name: f.rates["not_offered"] for name, f in ours.domains.items()} == {
        "school": 0,
        "<script>": 50,
    }
    assert {name: (f.words, f.rates["wer"]) for name, f in ours.layers.items()} == {
        "dictionary": (2, 50),
        "factorizer": (1, 0),
        "letters": (1, 100),
    }


def test_confusions_name_words_and_marks(report):
    ours = report.systems[0]
    assert ours.confused_words[0] == Confusion("الْوَلَدُ", "الْوَلَدَ", "ending", 1)
    assert ours.confused_marks == [
        Confusion("damma", "fatha", "ending", 1),
        Confusion("damma", "fatha", "core", 1),
        Confusion("sukun", "fatha", "core", 1),
    ]


def test_another_system_is_set_against_ours(report):
    peer = report.systems[1]
    assert (peer.overall.rates["wer"], peer.overall.unaligned, peer.layers) == (25, 1, {})
    gap = peer.differences["wer"]
    assert (gap.points, gap.interval, gap.p) == (-25, (-50, 0), 1)


def test_a_higher_threshold_marks_less_and_errs_less(report):
    # Nine letters need a mark. Without its sukuns and its implied damma, George needs none.
    assert report.confidence.levels[1:] == [Level(0.5, 100, 33.33), Level(0.8, 66.67, 0)]
    assert report.confidence.levels[0] == Level(0, 100, 50)
    assert report.confidence.candidates == 1.5
    assert report.confidence.calibration.wer_of_surest[50] == 0


def test_a_mistake_points_into_the_reference(report):
    mistake = report.systems[0].mistakes[1]
    assert TEXT[mistake.start : mistake.end] == "جُورْجْ/جُورْجُ"
    assert (mistake.layer, mistake.probability, mistake.offered) == ("letters", 0.3, False)


def test_the_signature_tells_sets_and_settings_apart(report):
    other = Reference("<i>set", TEXT + "كَتَبَ", REFERENCE.domains, ())
    signatures = [evaluate(each, None, {"a": TEXT}).signature for each in (REFERENCE, other)]
    assert signatures[0] != signatures[1]
    assert report.signature.replace("|model:m", "") == signatures[0]


def test_the_printed_report_has_the_rates_and_ends_with_its_signature(report):
    lines = [" ".join(line.split()) for line in format_report(report).splitlines()]
    assert "WER 50.00 (50.00, 50.00) 25.00 (0.00, 50.00)" in lines
    assert "Words dropped or respelled 0 1" in lines
    assert lines[-1] == report.signature


def test_marks_take_no_room_in_a_column():
    text = format_table(Table("T", ["Word", "N"], [["كَتَبَ", "10"]]))
    assert text == "T\nWord   N\n----  --\n\u200eكَتَبَ\u200e   10\n"


class Page(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= dict(attributes).keys()

    def handle_data(self, data):
        self.text += data


def test_the_page_has_plots_and_the_wrong_words_in_their_sentences(report):
    page = Page(format_page(report, TEXT))
    assert page.tags.count("svg") == 4
    assert "كَتَبَ الْوَلَدَالْوَلَدُ\n" in page.text
    assert "ذَهَبَ <img src=x> جَوْرَجْجُورْجْ\n" in page.text


def test_the_page_loads_nothing_and_keeps_the_users_text_as_text(report):
    page = Page(format_page(report, TEXT))
    assert not {"script", "img", "link", "i", "b"} & {*page.tags}
    assert not {"src", "href"} & page.attributes
    assert "<script>" in page.text and "<b>peer" in page.text
