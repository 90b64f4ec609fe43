"""How often the right reading is in the lattice at all, and why it is missing when it is not.

python benchmarks/lattice.py REFERENCE... [--model FILE] [--show N]
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from hybrid_diac.decoding.model import Model
from hybrid_diac.evaluation.comparison import Verdict, compare
from hybrid_diac.evaluation.words import read_form
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile
from hybrid_diac.morphology.candidates import Candidate, Proposer, prune
from hybrid_diac.morphology.morphemes import Origin
from hybrid_diac.text.convention import conventional, is_well_formed
from hybrid_diac.text.marks import SUKUN, VOWEL, join

PARTLY_MARKED = "the reference is partly marked or malformed"


def offers(verdict: Verdict, candidates: Sequence[Candidate]) -> bool:
    skeleton = verdict.expected.skeleton
    return any(verdict.accepts(read_form(join(skeleton, c.marks))) for c in candidates)


def is_usable(verdict: Verdict) -> bool:
    forms = verdict.entry.forms
    return any(is_well_formed(f.skeleton, conventional(f.skeleton, f.marks)) for f in forms)


def kind_of_miss(verdict: Verdict, readings: Sequence[Candidate]) -> str:
    marks = conventional(verdict.expected.skeleton, verdict.expected.marks)
    if not is_usable(verdict):
        return PARTLY_MARKED
    if offers(verdict, readings):
        return "found, but pruned"
    if any(c.marks[: verdict.core] == marks[: verdict.core] for c in readings):
        return "the core is there, the ending is not"
    is_name = readings[0].choice.is_name or marks[-1] & VOWEL == SUKUN
    return "a name or loan with other vowels" if is_name else "another word with other vowels"


def report(path: Path, model: Model, show: int) -> None:
    reference = path.read_text("utf-8")
    verdicts = compare(reference, reference)
    readings = cache(model.proposer.all_readings)
    alone = cache(Proposer(None, model.factorizer, model.guesser).all_readings)
    misses: dict[str, Counter[str]] = defaultdict(Counter)
    candidates = analyzed = reproduced = 0
    for verdict in verdicts:
        skeleton = verdict.expected.skeleton
        column = prune(readings(skeleton))
        candidates += len(column)
        if not offers(verdict, column):
            misses[kind_of_miss(verdict, readings(skeleton))][verdict.expected.text] += 1
        factorized = [c for c in alone(skeleton) if c.analysis.stem.family.origin < Origin.GUESSED]
        analyzed += bool(factorized)
        reproduced += offers(verdict, factorized)

    def percent(count: int) -> str:
        return f"{100 * count / len(verdicts):6.2f}%"

    print(f"{path.name}: {len(verdicts)} words, {candidates / len(verdicts):.1f} candidates a word")
    print(percent(sum(words.total() for words in misses.values())), "right reading missing")
    for kind, words in sorted(misses.items(), key=lambda item: -item[1].total()):
        print("   ", percent(words.total()), kind, *(word for word, _ in words.most_common(show)))
    print(percent(analyzed), "analyzed by the factorizer alone, without the letter model")
    print(percent(reproduced), "reproduced by it")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("references", nargs="+", type=Path)
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL)
    parser.add_argument("--show", type=int, default=0, help="list this many misses of each kind")
    arguments = parser.parse_args()
    model = Model(ModelFile(arguments.model))
    print(f"model {model.file.checksum}")
    for path in arguments.references:
        report(path, model, arguments.show)


if __name__ == "__main__":
    main()
