"""Sets what `analyze` weighed for each word beside the verdict on it, to say why it went wrong."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..results import Reading, Word
from .comparison import Verdict
from .rates import Counts, as_rows
from .words import WORD, Form, read_form

NO_LAYER = "none"  # the word got no reading


class Offer(NamedTuple):
    """A reading, and its form as the metric reads it."""

    form: Form
    reading: Reading


class Finding(NamedTuple):
    """What is known of how one word was decided."""

    layer: str  # the source of the chosen reading
    probability: float
    candidates: int
    in_vocabulary: bool  # the dictionary gave a reading
    offered: bool  # some reading was right


def find_offers(text: str, words: Sequence[Word]) -> list[list[Offer]]:
    """The readings of each word that the metric counts in `text`, given the text's analysis."""
    starts = [word.start for word in words]
    offers: list[list[Offer]] = []
    for match in WORD.finditer(text):
        index = bisect_right(starts, match.start()) - 1
        if index < 0 or words[index].end <= match.start():
            offers.append([])
            continue
        # A joiner or a rare letter parts a word for the metric, and not for the tokenizer.
        word = words[index]
        part = len(WORD.findall(text, word.start, match.start()))
        offers.append(
            [
                Offer(read_form(form), reading)
                for reading in word.readings
                for form in WORD.findall(reading.form)[part : part + 1]
            ]
        )
    return offers


def diagnose(verdict: Verdict, offers: Sequence[Offer]) -> Finding:
    if not offers:
        return Finding(NO_LAYER, 0.0, 0, False, False)
    chosen = offers[0].reading
    in_vocabulary = any(offer.reading.source == "dictionary" for offer in offers)
    offered = any(verdict.accepts(offer.form) for offer in offers)
    return Finding(chosen.source, chosen.probability, len(offers), in_vocabulary, offered)


def count_causes(verdicts: Sequence[Verdict], findings: Sequence[Finding]) -> Counts:
    """The out-of-vocabulary rate, and the two causes of error, which add up to the WER."""
    pairs = [(bool(v.wrong), f.offered) for v, f in zip(verdicts, findings, strict=True)]
    return {
        "out_of_vocabulary": as_rows([(not finding.in_vocabulary, 1) for finding in findings]),
        "wrong_choice": as_rows([(wrong and offered, 1) for wrong, offered in pairs]),
        "not_offered": as_rows([(wrong and not offered, 1) for wrong, offered in pairs]),
    }
