"""Reading and extending a user's lexicon."""

import pytest

from hybrid_diac.dictionary.user_lexicon import LexiconError, append_word, read_lexicon
from hybrid_diac.text.marks import split

MUSCAT, OMAN = "مَسْقَط", "عُمَانُ"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "words.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256"])
def test_words_are_read_past_comments_and_blank_lines(path, encoding):
    path.write_bytes(
        f"# hybrid-diac lexicon 1\r\n\r\n {MUSCAT} # a city\r\n{OMAN}".encode(encoding)
    )
    assert read_lexicon(path) == [split(MUSCAT), split(OMAN)]


def test_marks_that_spelling_implies_are_supplied(path):
    path.write_text("عُمانُ", encoding="utf-8")
    assert read_lexicon(path) == [split(OMAN)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("مسقط", "has no marks"),
        (f"{MUSCAT} {OMAN}", "is not one Arabic word"),
        ("Muscat", "is not one Arabic word"),
        ("م\u064e\u064fسقط", "has two vowels on one letter"),
    ],
)
def test_each_bad_line_is_reported_with_its_number(path, line, cause):
    path.write_text(f"{OMAN}\n{line}\n\n{line}\n", encoding="utf-8")
    with pytest.raises(LexiconError, match=rf"words\.txt, line 2: .*{cause}.*; line 4: "):
        read_lexicon(path)


def test_another_version_is_refused(path):
    path.write_text(f"# hybrid-diac lexicon 2\n{OMAN}\n", encoding="utf-8")
    with pytest.raises(LexiconError, match=r"version 2, .* reads version 1"):
        read_lexicon(path)


def test_a_missing_lexicon_is_named(path):
    with pytest.raises(LexiconError, match=r"words\.txt: No such file"):
        read_lexicon(path)


def test_appending_starts_a_file_and_adds_each_word_once(path):
    for word in (MUSCAT, OMAN, MUSCAT):
        append_word(path, word)
    assert path.read_text(encoding="utf-8") == f"# hybrid-diac lexicon 1\n{MUSCAT}\n{OMAN}\n"


def test_appending_keeps_the_encoding_and_the_line_ends(path):
    path.write_bytes(f"# mine\r\n{MUSCAT}".encode("utf-16"))
    append_word(path, OMAN)
    assert path.read_bytes().decode("utf-16") == f"# mine\r\n{MUSCAT}\r\n{OMAN}\r\n"


def test_a_bad_word_is_not_appended(path):
    with pytest.raises(LexiconError, match="not one Arabic word"):
        append_word(path, f"{MUSCAT}\n{OMAN}")
    assert not path.exists()
