"""Finds the stems of the training words that no lexicon explains, so that a reading seen with
one set of affixes is offered with the others."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from tqdm import tqdm

from ...model.packing import Array
from ...morphology.analysis import Analysis, fill_radicals
from ...morphology.factorizer import Factorizer, Split
from ...morphology.morphemes import OPEN, Origin
from ...text.letters import ALIFS, TA_MARBUTA
from ...text.marks import BARE, SHADDA, join
from ..word_counts import WordCounts
from .inventory import FamilyEntry, StemEntry
from .packing import Packed
from .spelling import arabic, latin

_LETTER = 1 / 25  # the cost of a letter in a new stem, which makes a likely affix worth cutting off
_SUPPORT = 3  # how strongly a stem that explains several words is preferred
_SHORTEST = 3  # the lexicons have all the stems that are shorter
_LEAST_COUNT = 2  # one occurrence may be a misprint
_LEAST_SHARE = 0.03  # so may a reading that its skeleton has less often than this
_LEAST_VERB_COUNT = 8  # and a verb that no root and pattern give nearly always is


def mine_stems(
    packed: Packed, factorizer: Factorizer, words: WordCounts, explained: Array
) -> Iterator[FamilyEntry]:
    totals, mass = words.counts.sum(axis=1), words.counts @ words.scales[:-1]
    options: list[tuple[int, list[tuple[float, FamilyEntry]]]] = []
    for skeleton, forms in tqdm(words.forms.items(), "mining stems", disable=None):
        left = {marks: index for marks, index in forms.items() if not explained[index]}
        if left:
            least = _LEAST_SHARE * mass[list(forms.values())].sum()
            left = {marks: index for marks, index in left.items() if mass[index] >= least}
        if not left or totals[list(left.values())].sum() < _LEAST_COUNT:
            continue
        splits = factorizer.splits(skeleton)
        derived = [a for a in factorizer.derived(skeleton, splits) if a.spelling == skeleton]
        for marks, index in left.items():
            found = [
                (analysis.probability, _from_pattern(packed, analysis))
                for analysis in derived
                if analysis.marks == marks
            ]
            found = found or list(_open_stems(packed, factorizer, skeleton, marks, splits))
            options.append((int(totals[index]), found))
    support = Counter(key for _, found in options for key in {family.key for _, family in found})
    chosen = [
        (count, max(found, key=lambda option: option[0] * support[option[1].key] ** _SUPPORT)[1])
        for count, found in options
        if found
    ]
    uses: Counter[str] = Counter()
    for count, family in chosen:
        uses[family.key] += count
    for _, family in chosen:
        rootless_verb = family.origin == Origin.MINED and family.pos.endswith("perfect")
        if uses[family.key] >= (_LEAST_VERB_COUNT if rootless_verb else _LEAST_COUNT):
            yield family


def _from_pattern(packed: Packed, analysis: Analysis) -> FamilyEntry:
    pattern = packed.families[analysis.stem.family.id]

    def filled(template: str) -> str:
        return fill_radicals(template, analysis.stem.letters, analysis.body)

    return replace(
        pattern,
        key=latin(filled(pattern.key)),
        lemma=latin(filled(pattern.lemma)),
        root=latin(filled(arabic(pattern.root))),
        origin=Origin.DERIVED,
        stems=[stem._replace(letters=filled(stem.letters)) for stem in pattern.stems],
    )


def _open_stems(
    packed: Packed, factorizer: Factorizer, skeleton: str, marks: bytes, splits: list[Split]
) -> Iterator[tuple[float, FamilyEntry]]:
    """Every stem, of any class, that would give these marks."""
    for split in splits:
        letters, given = (
            skeleton[split.start : split.end],
            bytearray(marks[split.start : split.end]),
        )
        prefixes = [prefix for prefix in split.prefixes if marks.startswith(prefix.marks)]
        if len(letters) < _SHORTEST or TA_MARBUTA in letters or not prefixes:
            continue
        ends_long = given[-1] == BARE or letters[-1] in ALIFS
        given[0] &= ~SHADDA
        given[-1] &= SHADDA
        for placeholder in factorizer.morphemes.stems(OPEN.encode()):
            word_class, _ = packed.paradigms[placeholder.paradigm]
            if ends_long != (word_class == "indeclinable"):
                continue
            stem = placeholder._replace(letters=letters, marks=bytes(given))
            for analysis in factorizer.attach(skeleton, split._replace(prefixes=prefixes), stem):
                if analysis.marks == marks and analysis.spelling == skeleton:
                    name = latin(join(letters, stem.marks))
                    entry = StemEntry(letters, stem.marks, word_class, "", stem.features)
                    pos = packed.families[stem.family.id].pos
                    key = f"mined {word_class} {stem.features} {name}"
                    family = FamilyEntry(key, name, pos, Origin.MINED, stems=[entry])
                    yield analysis.probability * _LETTER ** len(letters), family
