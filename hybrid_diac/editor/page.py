"""The page's own calls, under /page/. They are private, and may change with any version.

The browser holds the text, so each call brings the sentences that it is about, as
`{"text", "cut", "settled"}`. `settled` has an item for each word: its marks, or null. Marks travel
as one hexadecimal digit a letter, the code of `text.marks`.
"""

import io
import re
from pathlib import Path
from typing import Any

from flask import Blueprint, request

from ..morphology.tags import read_tags
from ..speech.styles import STYLES
from ..text.encoding import TextReader
from ..text.sentences import Sentence, split_sentences
from ..text.tables import read_rows
from .bodies import checked, field, one_of, read_body
from .engine import Engine
from .entries import lexicon_entry
from .guards import MAX_BODY_BYTES
from .review import Review, Shown, is_editable, word_tokens

Record = dict[str, Any]


def page_routes(engine: Engine) -> Blueprint:
    routes = Blueprint("page", __name__, url_prefix="/page")
    routes.get("/setup", endpoint="setup")(lambda: _setup(engine))
    routes.post("/file")(_decode_file)
    routes.post("/split")(_split)
    routes.post("/read", endpoint="read")(lambda: _read(engine))
    routes.post("/offers", endpoint="offers")(lambda: _offers(engine))
    routes.post("/write")(_write)
    routes.post("/remember", endpoint="remember")(lambda: _remember(engine))
    routes.post("/forget", endpoint="forget")(lambda: _forget(engine))
    return routes


def _setup(engine: Engine) -> Record:
    return {
        "signature": engine.readers.signature,
        "lexicon": engine.lexicon.name,
        "maxBytes": MAX_BODY_BYTES,
        "styles": STYLES,
        "labels": read_rows(Path(__file__).with_name("labels.tsv")),
        "tags": read_tags(),
    }


def _decode_file() -> Record:
    reader = TextReader(io.BytesIO(request.get_data()), request.args.get("name", "the file"))
    try:
        return {"text": "".join(reader), "bom": reader.has_bom}
    except ValueError as error:  # the page has no --encoding to recommend
        raise ValueError(str(error).partition(", or name its encoding")[0]) from None


def _split() -> Record:
    text = field(read_body("text"), "text", str)
    return {"sentences": [_taken_apart(sentence) for sentence in split_sentences([text])]}


def _taken_apart(sentence: Sentence) -> Record:
    """Each word with what comes before it, since JavaScript does not count in code points."""
    words, done = [], 0
    for token in word_tokens(sentence):
        words.append(
            {
                "before": sentence.text[done : token.start - sentence.start],
                "typed": sentence.typed(token),
                "letters": token.skeleton,
                "editable": is_editable(sentence, token),
            }
        )
        done = token.end - sentence.start
    return {"words": words, "tail": sentence.text[done:], "cut": sentence.is_cut}


def _read(engine: Engine) -> Record:
    reviews = map(_review, field(read_body("sentences"), "sentences", list))
    decoder = engine.readers.decoder
    return {"sentences": [list(map(_reading, review.read(decoder))) for review in reviews]}


def _offers(engine: Engine) -> Record:
    review, number = _word_under_review()
    offers = [
        {**_reading(shown), "source": shown.reading.source, "factors": shown.reading.factors}
        for shown in review.offers(engine.readers.decoder, number)
    ]
    return {"offers": offers}


def _write() -> Record:
    body = read_body("sentences", "style")
    style = one_of(body, "style", STYLES, "full")
    texts = []
    for sentence in field(body, "sentences", list):
        review = _review(sentence)
        endings = [checked("an ending", each, int) for each in field(sentence, "endings", list)]
        texts.append(review.write(endings, style))
    return {"text": "".join(texts)}


def _remember(engine: Engine) -> Record:
    review, number = _word_under_review()
    entry = lexicon_entry(review.skeleton(number), review.choice(engine.readers.decoder, number))
    return {"entry": entry, "added": engine.add_word(entry), "signature": engine.readers.signature}


def _forget(engine: Engine) -> Record:
    engine.take_back_word(field(read_body("entry"), "entry", str))
    return {"signature": engine.readers.signature}


def _word_under_review() -> tuple[Review, int]:
    body = read_body("sentence", "word")
    return _review(body.get("sentence")), field(body, "word", int)


def _review(sentence: object) -> Review:
    record = checked("a sentence", sentence, dict)
    words = enumerate(field(record, "settled", list))
    settled = {number: _codes(digits) for number, digits in words if digits is not None}
    return Review(field(record, "text", str), field(record, "cut", bool), settled)


def _codes(digits: object) -> bytes:
    text = checked("a word's marks", digits, str)
    if not re.fullmatch("[0-9a-f]+", text):
        raise ValueError("a word's marks must be hexadecimal digits")
    return bytes(int(digit, 16) for digit in text)


def _reading(shown: Shown) -> Record:
    return {
        "form": shown.form,
        "marks": "".join(f"{code:x}" for code in shown.marks),
        "ending": shown.reading.choice.ending,
        "probability": float(shown.reading.probability),
    }
