"""The JSON API that other programs can use. docs/review.md describes it."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from flask import Blueprint, Response

from ..pipeline import Pipeline
from ..speech.styles import STYLES
from ..text.sentences import split_sentences
from .bodies import field, one_of, read_body
from .engine import Engine


def api_routes(engine: Engine) -> Blueprint:
    routes = Blueprint("api", __name__)

    @routes.post("/diacritize")
    def diacritize() -> dict[str, str]:
        body = read_body("text", "style", "min_confidence")
        text = field(body, "text", str)
        style = one_of(body, "style", STYLES, "full")
        min_confidence = field(body, "min_confidence", float, 0.0)
        if not 0 <= min_confidence <= 1:
            raise ValueError(f"min_confidence must be from 0 to 1, not {min_confidence}")
        return {"text": engine.readers.pipeline.write_text(text, style, min_confidence)}

    @routes.post("/analyze")
    def analyze() -> Response:
        text = field(read_body("text"), "text", str)
        return Response(_analysis(engine.readers.pipeline, text), mimetype="application/json")

    return routes


def _analysis(pipeline: Pipeline, text: str) -> Iterator[str]:
    """A sentence at a time, since the answer is about a hundred times as long as the text."""
    yield '{"words": ['
    separator = ""
    for sentence in split_sentences([text]):
        if words := pipeline.analyze(sentence):
            yield separator + ", ".join(json.dumps(asdict(w), ensure_ascii=False) for w in words)
            separator = ", "
    yield "]}\n"
