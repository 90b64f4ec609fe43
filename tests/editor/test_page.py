"""The page's own routes, and its labels."""

import re
from pathlib import Path

import pytest

from hybrid_diac import editor

AMMAN = {"sentence": {"text": "في عمان", "cut": False, "settled": [None, "4c04"]}, "word": 1}


def test_splitting_loses_nothing(client):
    text = "😀 <p>ذهب الولد.</p>\r\n\r\nاین یک کتاب است\nOK؟ نعم "  # the third line is Persian
    sentences = client.post("/page/split", json={"text": text}).json["sentences"]
    pieces = ["".join(w["before"] + w["typed"] for w in s["words"]) + s["tail"] for s in sentences]
    assert "".join(pieces) == text
    assert [w["letters"] for s in sentences for w in s["words"]] == ["ذهب", "الولد", "نعم"]


def test_a_persian_sentence_is_written_as_it_is(client):
    sentence = {"text": "این یک کتاب است", "cut": False, "settled": [], "endings": []}
    response = client.post("/page/write", json={"sentences": [sentence], "style": "speech"})
    assert response.json == {"text": sentence["text"]}


def test_a_file_in_an_unclear_code_page_gets_advice_that_fits_the_page(client):
    response = client.post("/page/file?name=a.txt", data="من".encode("cp1256"))
    assert re.fullmatch("a.txt .*; save it as UTF-8", response.json["error"])


def test_a_remembered_word_wins_from_then_on_and_is_added_once(client, lexicon):
    signature = client.get("/page/setup").json["signature"]
    first, second = (client.post("/page/remember", json=AMMAN).json for _ in range(2))
    assert (first["entry"], first["added"], second["added"]) == ("عَمَّان", True, False)
    assert signature != first["signature"] == second["signature"]
    assert lexicon.read_text(encoding="utf-8") == "# hybrid-diac lexicon 1\nعَمَّان\n"
    response = client.post("/diacritize", json={"text": "سلطنة عمان", "style": "stem"})
    assert response.json["text"].endswith("عَمَّان")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_forgetting_restores_the_file(client, lexicon, encoding):
    before = "# mine\r\nمِصْر\r\n".encode(encoding)  # Egypt
    lexicon.write_bytes(before)
    entry = client.post("/page/remember", json=AMMAN).json["entry"]
    assert lexicon.read_bytes() != before
    assert client.post("/page/forget", json={"entry": entry}).status_code == 200
    assert lexicon.read_bytes() == before
    assert "no longer the last" in client.post("/page/forget", json={"entry": entry}).json["error"]
    assert lexicon.read_bytes() == before


def test_a_lexicon_that_was_spoiled_meanwhile_is_reported_and_left_alone(client, lexicon):
    lexicon.write_text("oops\n")
    assert "line 1" in client.post("/page/remember", json=AMMAN).json["error"]
    assert lexicon.read_text() == "oops\n"


@pytest.mark.parametrize(
    ("settled", "word", "message"),
    [
        ([], 2, "no word 2"),
        ([], -1, "no word -1"),
        (["4"], 0, "one mark for each"),
        (["zz"], 0, "hexadecimal"),
        ([4], 0, "must be a string"),
    ],
)
def test_a_bad_sentence_is_refused(client, settled, word, message):
    body = {"sentence": {**AMMAN["sentence"], "settled": settled}, "word": word}
    response = client.post("/page/offers", json=body)
    assert response.status_code == 400
    assert message in response.json["error"]


def test_every_label_that_the_page_names_is_in_both_languages(client):
    setup = client.get("/page/setup").json
    files = Path(editor.__file__).with_name("static").iterdir()
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    used = re.findall(r'(?:data-(?:label|name|hint)=|\b(?:label|tell|warn)\()"([^"]+)"', source)
    used += [f"style-{style}" for style in setup["styles"]]
    assert set(used) <= {row["label"] for row in setup["labels"]}
    for row in setup["labels"] + setup["tags"]:
        assert row["english"] and row["arabic"]
        assert re.findall(r"\{\d\}", row["english"]) == re.findall(r"\{\d\}", row["arabic"])
