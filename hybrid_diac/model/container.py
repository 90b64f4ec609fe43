"""The model file: named arrays and JSON metadata, versioned, checksummed and memory-mapped.

All numbers are little-endian.

    byte  0  magic, 8 bytes
          8  uint32  format version
         12  uint32  CRC-32 of everything from byte 16 on
         16  uint64  size of the file
         24  uint64  size of the header
         32  header, UTF-8 JSON: {"arrays": {name: {"dtype", "offset", "shape"}}, "metadata": {}}

The data starts at the next multiple of 64 bytes, and offsets count from there. Each array is in
C order and starts at a multiple of 64. A dtype is spelled as numpy does: "<u4", "|i1", "<f4".
"""

import json
import math
import mmap
import os
import struct
import zlib
from collections.abc import Mapping
from functools import cached_property
from operator import index
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, NoReturn

from ..text.atomic import atomic_write
from .deferred import NDArray, np

DEFAULT_MODEL = Path(__file__).with_name("default.hdm")
FORMAT_VERSION = 1

_MAGIC = b"\x89HDM\r\n\x1a\n"  # as in PNG, a transfer in text mode breaks it
_IDENTITY = struct.Struct("<8sII")
_SIZES = struct.Struct("<QQ")
_HEADER_START = _IDENTITY.size + _SIZES.size
_DTYPES = ("|b1", "|i1", "|u1", *(f"<{kind}{size}" for kind in "iuf" for size in (2, 4, 8)))
_ALIGNMENT = 64
_READ_SIZE = 1 << 18


class ModelError(ValueError):
    """A model file cannot be used. The message says why."""


class Stored(NamedTuple):
    """An array as it lies in the file."""

    data: memoryview
    dtype: str
    shape: tuple[int, ...]


def write_model(
    path: str | os.PathLike[str], arrays: Mapping[str, NDArray[Any]], metadata: Mapping[str, Any]
) -> None:
    """Write a model atomically. The same content always gives the same bytes."""
    entries = {}
    data: list[bytes | memoryview] = []
    offset = 0
    for name, array in sorted(arrays.items()):
        if array.dtype.newbyteorder("<").str not in _DTYPES:
            raise ValueError(f"array {name!r} holds {array.dtype}; a model holds only numbers")
        stored = np.ascontiguousarray(array, dtype=array.dtype.newbyteorder("<"))
        entries[name] = {"dtype": stored.dtype.str, "offset": offset, "shape": array.shape}
        padding = _padding(stored.nbytes)
        data += [stored.reshape(-1).view(np.uint8).data, bytes(padding)]
        offset += stored.nbytes + padding
    contents = {"arrays": entries, "metadata": dict(metadata)}
    header = json.dumps(contents, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()
    data_start = _data_start(len(header))
    sizes = _SIZES.pack(data_start + offset, len(header))
    body = [sizes, header.ljust(data_start - _HEADER_START, b"\0"), *data]
    checksum = 0
    for piece in body:
        checksum = zlib.crc32(piece, checksum)
    with atomic_write(path) as file:
        file.write(_IDENTITY.pack(_MAGIC, FORMAT_VERSION, checksum))
        file.writelines(body)


class ModelFile:
    """A verified model. Its arrays are read-only views, and keep the mapping alive."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        try:
            with self.path.open("rb") as file:
                checksum, header_size = self._verify(file)
                mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except FileNotFoundError:
            raise self._error("is missing") from None
        except OSError as error:
            raise self._error(f"cannot be read: {error.strerror}") from error
        self.checksum = f"{checksum:08x}"
        try:
            header = json.loads(mapped[_HEADER_START : _HEADER_START + header_size])
            self.metadata: dict[str, Any] = header["metadata"]
            data = memoryview(mapped)[_data_start(header_size) :]
            self.stored = {name: _stored(data, entry) for name, entry in header["arrays"].items()}
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            raise self._error(f"is damaged: its header is not valid ({error})") from error

    @cached_property
    def arrays(self) -> dict[str, NDArray[Any]]:
        return {
            name: np.frombuffer(data, dtype).reshape(shape)
            for name, (data, dtype, shape) in self.stored.items()
        }

    def section(self, prefix: str) -> dict[str, NDArray[Any]]:
        """The arrays named "prefix/...", less the prefix. A missing name raises `ModelError`."""
        section = _Section(self.path, prefix)
        for name, array in self.arrays.items():
            if name.startswith(f"{prefix}/"):
                section[name[len(prefix) + 1 :]] = array
        return section

    def _verify(self, file: BinaryIO) -> tuple[int, int]:
        """Check the whole file, and return its checksum and the size of its header."""
        opening = file.read(_HEADER_START)
        if not _MAGIC.startswith(opening[: len(_MAGIC)]):
            raise self._error("is not a hybrid-diac model")
        if len(opening) < _HEADER_START:
            raise self._error(f"is truncated: it has only {len(opening)} bytes")
        _, version, checksum = _IDENTITY.unpack_from(opening)
        if version > FORMAT_VERSION:
            raise self._error(
                f"has the newer format version {version}, and this release reads version "
                f"{FORMAT_VERSION}: upgrade hybrid-diac"
            )
        if version != FORMAT_VERSION:
            raise self._error(f"is damaged: there is no format version {version}")
        expected_size, header_size = _SIZES.unpack_from(opening, _IDENTITY.size)
        size = os.fstat(file.fileno()).st_size
        if size < expected_size:
            raise self._error(f"is truncated: it has {size:,} of {expected_size:,} bytes")
        # Reading through the map would make the whole file resident.
        found = zlib.crc32(opening[_IDENTITY.size :])
        while piece := file.read(_READ_SIZE):
            found = zlib.crc32(piece, found)
        if found != checksum:
            raise self._error("is damaged: its checksum does not match its content")
        return checksum, header_size

    def _error(self, fault: str) -> ModelError:
        return ModelError(f"model file {self.path} {fault}")


class _Section(dict[str, NDArray[Any]]):
    def __init__(self, path: Path, prefix: str) -> None:
        super().__init__()
        self._path = path
        self._prefix = prefix

    def __missing__(self, name: str) -> NoReturn:
        raise ModelError(f"model file {self._path} lacks the array {self._prefix}/{name}")


def _padding(size: int) -> int:
    return -size % _ALIGNMENT


def _data_start(header_size: int) -> int:
    header_end = _HEADER_START + header_size
    return header_end + _padding(header_end)


def _stored(data: memoryview, entry: Mapping[str, Any]) -> Stored:
    dtype, start, shape = entry["dtype"], entry["offset"], tuple(map(index, entry["shape"]))
    if dtype not in _DTYPES:
        raise ValueError(f"an array has the unknown type {dtype!r}")
    end = start + int(dtype[2:]) * math.prod(shape)
    if min((start, *shape)) < 0 or end > len(data):
        raise ValueError("an array lies outside the file")
    return Stored(data[start:end], dtype, shape)
