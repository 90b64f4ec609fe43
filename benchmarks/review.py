"""Simulates a reviewer who looks at the most doubtful word first, and never errs.

It reports the errors left against the share of words looked at, in two ways. With plain
correction, only the word looked at changes. With decoding again, that word is written into the
text, where its marks constrain the rest of the sentence, and the doubts are weighed afresh.
"""

import argparse
import heapq
import json
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from tqdm import tqdm

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.decoder import DEFAULT_METHOD, METHODS
from hybrid_diac.evaluation.comparison import Verdict, compare
from hybrid_diac.evaluation.diagnosis import find_offers
from hybrid_diac.evaluation.plots import Axis, line_plot
from hybrid_diac.evaluation.rates import percent
from hybrid_diac.evaluation.references import read_reference
from hybrid_diac.evaluation.report import sign
from hybrid_diac.evaluation.tables import Table, format_table
from hybrid_diac.evaluation.words import WORD, read_form, strip_marks
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile
from hybrid_diac.text.atomic import atomic_write
from hybrid_diac.text.sentences import split_sentences

CURVES = {"plain correction": False, "decoding again": True}
_TABLE_STEP = 5  # percent of the words


class Sentence:
    """A sentence under review. A word that has been looked at is right from then on."""

    def __init__(self, diacritizer: Diacritizer, text: str, verdicts: Sequence[Verdict]) -> None:
        self._diacritizer = diacritizer
        self._text = text
        self._verdicts = verdicts
        self._unseen = set(range(len(verdicts)))
        self._decode()

    @property
    def errors(self) -> int:
        return len(self._wrong & self._unseen)

    def most_doubtful(self) -> tuple[float, int] | None:
        """The probability and the index of the word to look at next, if any is left."""
        return min(((self._probabilities[index], index) for index in self._unseen), default=None)

    def settle(self, index: int, decode_again: bool) -> None:
        """The reviewer takes the first right reading on offer, or else types the reference's."""
        self._unseen.remove(index)
        if decode_again and self._unseen:
            verdict = self._verdicts[index]
            right = (offer.form for offer in self._offers[index] if verdict.accepts(offer.form))
            word = self._words[index]
            form = next(right, verdict.expected).text
            self._text = self._text[: word.start()] + form + self._text[word.end() :]
            self._decode()

    def _decode(self) -> None:
        self._words = [*WORD.finditer(self._text)]
        self._offers = find_offers(self._text, self._diacritizer.analyze(self._text))
        self._probabilities = [
            each[0].reading.probability if each else 0.0 for each in self._offers
        ]
        chosen = [
            offers[0].form if offers else read_form(word[0])
            for word, offers in zip(self._words, self._offers, strict=True)
        ]
        pairs = enumerate(zip(self._verdicts, chosen, strict=True))
        self._wrong = {index for index, (verdict, form) in pairs if not verdict.accepts(form)}


def review(diacritizer: Diacritizer, reference: str, decode_again: bool) -> Iterator[int]:
    """Yield the number of wrong words: at the start, and after each word looked at."""
    bare = strip_marks(reference)
    verdicts = iter(compare(reference, bare))
    sentences = [
        Sentence(diacritizer, piece.text, [*islice(verdicts, words)])
        for piece in split_sentences([bare])
        if (words := len(WORD.findall(piece.text)))
    ]
    errors = sum(sentence.errors for sentence in sentences)
    yield errors
    queue = sorted(place for number in range(len(sentences)) for place in _next(sentences, number))
    while queue:
        _, number, index = heapq.heappop(queue)
        errors -= sentences[number].errors
        sentences[number].settle(index, decode_again)
        errors += sentences[number].errors
        for place in _next(sentences, number):
            heapq.heappush(queue, place)
        yield errors


def _next(sentences: list[Sentence], number: int) -> list[tuple[float, int, int]]:
    """A sentence's place in the queue, if it has a word left."""
    doubt = sentences[number].most_doubtful()
    return [(doubt[0], number, doubt[1])] if doubt else []


def measure(diacritizer: Diacritizer, reference: str, up_to: int) -> dict[str, list[int]]:
    """For each curve, the errors left after 0, 1, ... `up_to` percent of the words."""
    words = len(WORD.findall(strip_marks(reference)))
    looks = [words * share // 100 for share in range(up_to + 1)]
    curves = {}
    for name, decode_again in CURVES.items():
        steps = islice(review(diacritizer, reference, decode_again), looks[-1] + 1)
        errors = [*tqdm(steps, name, looks[-1] + 1, unit="word", disable=None, leave=False)]
        curves[name] = [errors[count] for count in looks]
    return curves


def table(curves: dict[str, list[int]]) -> Table:
    last = len(next(iter(curves.values()))) - 1
    rows = [
        [f"{share}%"]
        + [f"{left[share]:,} ({percent(left[share], left[0]):.1f}%)" for left in curves.values()]
        for share in sorted({*range(0, last, _TABLE_STEP), last})
    ]
    return Table("Errors left, the most doubtful words first", ["Looked at", *curves], rows)


def plot(curves: dict[str, list[int]]) -> str:
    lines = {
        name: [(share, percent(errors, left[0])) for share, errors in enumerate(left)]
        for name, left in curves.items()
    }
    x, y = Axis("Words looked at, %"), Axis("Errors left, %", low=0, high=100)
    return line_plot("Reviewing the most doubtful words first", lines, x, y)


def _run(options: argparse.Namespace) -> None:
    reference = read_reference(options.reference, options.encoding)
    for path in options.json, options.svg:
        if path and path.exists() and any(map(path.samefile, reference.files)):
            raise ValueError(f"{path} is an input: the report would replace it")
    diacritizer = Diacritizer(options.model, method=options.method)
    curves = measure(diacritizer, reference.text, options.up_to)
    model = ModelFile(options.model or DEFAULT_MODEL).checksum
    signature = sign(reference, {"model": model, "method": options.method})
    print(format_table(table(curves)), signature, sep="\n")
    figures = json.dumps({"signature": signature, "errors_left": curves})
    for path, text in (options.json, figures), (options.svg, plot(curves)):
        if path:
            with atomic_write(path) as file:
                file.write(f"{text}\n".encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("reference", type=Path, metavar="SET", help="a vocalized file or folder")
    add("--encoding", metavar="NAME", help="the set's encoding (default: detect it)")
    add("--up-to", type=int, default=40, metavar="PERCENT", help="of the words (default: 40)")
    add("--model", type=Path, metavar="FILE", help="another model than the installed one")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="(default: %(default)s)")
    add("--json", type=Path, metavar="FILE", help="write the errors left at each percent")
    add("--svg", type=Path, metavar="FILE", help="write the plot")
    options = parser.parse_args()
    if not 1 <= options.up_to <= 100:
        parser.error(f"--up-to must be from 1 to 100, not {options.up_to}")
    try:
        _run(options)
    except (ValueError, OSError) as error:
        parser.exit(1, f"{parser.prog}: error: {error}\n")


if __name__ == "__main__":
    main()
