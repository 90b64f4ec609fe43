"""The JSON API gives what the library gives, and says what is wrong with a bad request."""

import dataclasses
import json

import pytest

from hybrid_diac import Diacritizer

TEXT = "😀 ذهب الولد إلى المدرسة.\r\nكتب، ثم خرج"  # the boy went to school; he wrote, then left


@pytest.mark.parametrize(
    "options",
    [{}, {"style": "stem"}, {"style": "speech"}, {"min_confidence": 0.9}, {"min_confidence": 1}],
)
def test_diacritize_agrees_with_the_library(client, options):
    response = client.post("/diacritize", json={"text": TEXT, **options})
    assert response.json == {"text": Diacritizer().diacritize(TEXT, **options)}


@pytest.mark.parametrize("text", [TEXT, "", "no Arabic"])
def test_analyze_agrees_with_the_library(client, text):
    words = [dataclasses.asdict(word) for word in Diacritizer().analyze(text)]
    response = client.post("/analyze", json={"text": text})
    assert response.json == {"words": json.loads(json.dumps(words))}


def test_a_body_needs_no_content_type_and_the_answer_is_plain_utf8(client):
    response = client.post("/diacritize", data='{"text": "إلى"}'.encode())
    assert "إِلَى" in response.text


@pytest.mark.parametrize("route", ["/diacritize", "/analyze"])
@pytest.mark.parametrize(
    ("body", "message"),
    [
        (b"", "not JSON"),
        (b'{"text": "\xff"}', "not JSON in UTF-8"),
        pytest.param(b"[" * 200_000, "not JSON", id="deep"),
        (b"[]", "the body must be an object"),
        (b"{}", "text is missing"),
        (b'{"text": 1}', "text must be a string"),
        (b'{"text": "\\ud800"}', "surrogate"),
        (b'{"text": "", "stile": "stem"}', "unknown field 'stile'"),
    ],
)
def test_a_bad_body_is_refused_with_its_fault(client, route, body, message):
    response = client.post(route, data=body)
    assert response.status_code == 400
    assert message in response.json["error"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"style": "bold"}, "style must be one of full, stem"),
        ({"min_confidence": 2}, "from 0 to 1"),
        ({"min_confidence": True}, "must be a number"),
    ],
)
def test_a_bad_option_is_refused(client, options, message):
    response = client.post("/diacritize", json={"text": "", **options})
    assert response.status_code == 400
    assert message in response.json["error"]


@pytest.mark.parametrize(("path", "status"), [("/diacritize", 405), ("/fonts/none.ttf", 404)])
def test_other_errors_are_json_too(client, path, status):
    response = client.get(path)
    assert (response.status_code, list(response.json)) == (status, ["error"])
