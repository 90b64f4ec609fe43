"""Bytes in any common encoding give the same text, or an error that names the cause."""

import gzip
import io

import pytest

from hybrid_diac.text.encoding import TextReader

TEXT = "ذهب الولد إلى المدرسة في الصباح،\r\nوعاد يوم الخميس. OK\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256", "arabic"]


class Trickle(io.BytesIO):
    """A pipe that gives one byte at a time."""

    def read1(self, size=-1):
        return super().read1(1)


def read(data, encoding=None, source=io.BytesIO):
    return "".join(TextReader(source(data), "notes.txt", encoding))


@pytest.mark.parametrize("source", [io.BytesIO, Trickle])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_encoding_is_found(encoding, source):
    assert read(TEXT.encode(encoding), source=source) == TEXT


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_encoding_can_be_named(encoding):
    assert read(TEXT.encode(encoding), encoding) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "cp1256", "arabic"])
def test_arabic_is_found_after_a_long_stretch_of_ascii(encoding):
    text = "plain text\n" * 20_000 + TEXT
    assert read(text.encode(encoding)) == text


def test_a_text_that_fits_both_code_pages_asks_for_the_encoding():
    data = "السلام".encode("arabic")
    with pytest.raises(ValueError, match=r"notes\.txt may be in windows-1256 or .* --encoding"):
        read(data)
    assert read(data, "iso-8859-6") == "السلام"


def test_another_code_page_is_not_taken_for_arabic():
    with pytest.raises(ValueError, match="--encoding"):
        read("Die Mädchen hören Musik".encode("latin-1"))


def test_damaged_utf8_is_reported_with_its_line():
    with pytest.raises(ValueError, match=r"notes\.txt, line 3: byte 0xff is not valid utf-8"):
        read(TEXT.encode() + b"\xff" + TEXT.encode())


@pytest.mark.parametrize(
    "data", [gzip.compress(TEXT.encode(), mtime=0), bytes(range(256)), bytes(9)]
)
def test_a_binary_file_is_refused_by_name(data):
    with pytest.raises(ValueError, match=r"notes\.txt is a binary file"):
        read(data)


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(ValueError, match=f"unknown encoding: {name}"):
        read(b"text", name)


@pytest.mark.parametrize("encoding", ["cp1256", "arabic"])
def test_the_article_tells_the_code_page_when_every_byte_fits_both(encoding):
    assert read("الدرس السادس".encode(encoding)) == "الدرس السادس"
