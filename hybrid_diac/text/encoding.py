"""Decodes a stream of bytes, finding its encoding. It stops rather than guess."""

import codecs
import re
from collections.abc import Iterator
from io import BufferedIOBase

from .letters import ALIF, LAM, LETTERS, WAW

_BLOCK_SIZE = 1 << 16
BOM = "\ufeff"
_UNICODE = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")  # longest BOM first
_CODE_PAGES = ("windows-1256", "iso-8859-6")

_PLAIN_ASCII = re.compile(rb"[\t-\r\x1a\x1b -~]*")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_ARABIC = re.compile("[\u0600-\u06ff]")
# What a wrong code page gives: C1 controls, Arabic letters that touch Latin ones, and tanween in
# the middle of a word.
_GARBLED = re.compile(
    "[\x80-\x9f]|[a-zà-ÿ](?=[\u0621-\u0652])|[\u0621-\u0652](?=[à-ÿ])"
    f"|[\u064c\u064d](?!{WAW})[{LETTERS}]"
)
_DEFINITE_NOUN = re.compile(rf"\b{ALIF}{LAM}\w\w")


class TextReader:
    """An iterable of the text's chunks, with line ends as they are and without the BOM.

    `encoding` is None for as long as the text has been plain ASCII.
    """

    def __init__(self, source: BufferedIOBase, name: str, encoding: str | None = None) -> None:
        self._source = source
        self._name = name
        self.encoding = encoding and _look_up(encoding)
        self.has_bom = False
        self.bytes_read = 0

    def __iter__(self) -> Iterator[str]:
        block = self._read_at_least(b"", 4)
        block = self._strip_bom(block) or self._read()
        line = 1
        while self.encoding is None and block and _PLAIN_ASCII.fullmatch(block):
            line += block.count(b"\n")
            yield block.decode("ascii")
            block = self._read()
        if not block:
            return
        if self.encoding is None:
            if not _is_utf8(block):
                block = self._read_at_least(block, _BLOCK_SIZE)
            self.encoding = self._detect(block)
        yield from self._decode(block, self.encoding, line)

    def _read(self) -> bytes:
        block = self._source.read1(_BLOCK_SIZE)  # what a pipe has now, without waiting for more
        self.bytes_read += len(block)
        return block

    def _read_at_least(self, block: bytes, size: int) -> bytes:
        while len(block) < size and (more := self._read()):
            block += more
        return block

    def _strip_bom(self, block: bytes) -> bytes:
        for encoding in _UNICODE:
            bom = BOM.encode(encoding)
            if block.startswith(bom) and encoding.startswith(self.encoding or ""):
                self.encoding, self.has_bom = encoding, True
                return block[len(bom) :]
        if self.encoding in ("utf-16", "utf-32"):
            self.encoding += "-be" if block[:1] in b"\x00\x06" else "-le"
        return block

    def _decode(self, block: bytes, encoding: str, line: int) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(encoding)()
        while True:
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeDecodeError as error:
                line += error.object[: error.start].decode(encoding, "replace").count("\n")
                raise ValueError(
                    f"{self._name}, line {line}: byte 0x{error.object[error.start]:02x} is not "
                    f"valid {encoding}; the file is damaged, or has another encoding"
                ) from None
            if "\x00" in text:
                line += text.count("\n", 0, text.index("\x00"))
                raise ValueError(f"{self._name} is a binary file: line {line} has a NUL byte")
            line += text.count("\n")
            yield text
            if not block:
                return
            block = self._read()

    def _detect(self, sample: bytes) -> str:
        if _is_utf8(sample):
            return "utf-8"
        # In UTF-16, every other byte of Latin or Arabic text is 0 or 6.
        even, odd = (half.count(0) + half.count(6) for half in (sample[::2], sample[1::2]))
        if abs(even - odd) > len(sample) / 4:
            return "utf-16-be" if even > odd else "utf-16-le"
        as_utf8 = sample.decode("utf-8", "replace")
        if len(_CONTROL.findall(as_utf8)) > 1 + len(sample) / 100:
            raise ValueError(f"{self._name} is a binary file, not text")
        if len(_ARABIC.findall(as_utf8)) >= as_utf8.count("\ufffd"):
            return "utf-8"  # though damaged: decoding will say where
        readings = {text: page for page in _CODE_PAGES[::-1] if (text := _read_as(sample, page))}
        # The two differ on lam, so the wrong one has few definite articles.
        articles = {page: len(_DEFINITE_NOUN.findall(text)) for text, page in readings.items()}
        for page, count in articles.items():
            if all(count >= 2 * articles[other] + 2 for other in articles if other != page):
                return page
        doubt = "may be in" if readings else "is not text in UTF-8, UTF-16,"
        raise ValueError(
            f"{self._name} {doubt} {' or '.join(_CODE_PAGES)}; "
            "save it as UTF-8, or name its encoding with --encoding"
        )


def _look_up(encoding: str) -> str:
    try:
        "".encode(encoding)  # also refuses codecs that are not for text, such as base64
    except LookupError:
        raise ValueError(f"unknown encoding: {encoding}") from None
    return codecs.lookup(encoding).name.removesuffix("-sig")


def _is_utf8(sample: bytes) -> bool:
    """Valid, but for a character cut off at the end, and with more than ASCII to show for it."""
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError:
        return False
    return not text.isascii() and "\x00" not in text


def _read_as(sample: bytes, code_page: str) -> str | None:
    """The text in this code page, unless it comes out garbled."""
    try:
        text = sample.decode(code_page)
    except UnicodeDecodeError:
        return None
    return text if len(_GARBLED.findall(text)) * 25 <= len(_ARABIC.findall(text)) else None
