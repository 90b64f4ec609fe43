import struct
import zlib

import numpy as np
import pytest

from hybrid_diac.model.container import ModelError, ModelFile, write_model

ARRAYS = {
    "words/ids": np.arange(100, dtype=">u4"),
    "words/weights": np.arange(6, dtype=np.float32).reshape(2, 3).T,
    "wordsmith": np.array(7, dtype=np.int8),
    "zero": np.zeros((0, 3)),
}
METADATA = {"name": "نموذج", "sizes": [1, 2]}  # "model"


@pytest.fixture
def path(tmp_path):
    write_model(tmp_path / "model.hdm", ARRAYS, METADATA)
    return tmp_path / "model.hdm"


def test_arrays_come_back_aligned_little_endian_and_read_only(path):
    model = ModelFile(path)
    assert model.metadata == METADATA
    assert model.checksum == f"{zlib.crc32(path.read_bytes()[16:]):08x}"
    assert model.arrays.keys() == ARRAYS.keys()
    for name, array in model.arrays.items():
        assert np.array_equal(array, ARRAYS[name])
        assert array.dtype == ARRAYS[name].dtype.newbyteorder("<")
        assert array.ctypes.data % 64 == 0
        assert not array.flags.writeable
    assert memoryview(model.arrays["words/ids"])[99] == 99


def test_the_bytes_do_not_depend_on_the_order_given(path):
    other = path.with_name("other.hdm")
    write_model(other, dict(reversed(ARRAYS.items())), dict(reversed(METADATA.items())))
    assert other.read_bytes() == path.read_bytes()


def test_a_section_holds_its_own_arrays_and_names_a_missing_one(path):
    section = ModelFile(path).section("words")
    assert list(section) == ["ids", "weights"]
    with pytest.raises(ModelError, match="lacks the array words/counts"):
        section["counts"]


def test_an_open_model_outlives_a_rewrite(path):
    ids = ModelFile(path).arrays["words/ids"]
    write_model(path, {}, {})
    assert ids.sum() == 4950
    assert ModelFile(path).arrays == {}


def test_objects_are_refused_and_the_old_file_stays(path):
    with pytest.raises(ValueError, match="only numbers"):
        write_model(path, {"objects": np.array([{}])}, {})
    assert ModelFile(path).metadata == METADATA


def with_checksum(content):
    return content[:12] + struct.pack("<I", zlib.crc32(content[16:])) + content[16:]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: b"", "is truncated"),
        (lambda content: content[:20], "is truncated"),
        (lambda content: content[:-1], "is truncated"),
        (lambda content: b"PK", "is not a hybrid-diac model"),
        (lambda content: b"some text " * 20, "is not a hybrid-diac model"),
        (lambda content: content[:8] + b"\2" + content[9:], "newer format version 2"),
        (lambda content: content[:8] + b"\0" + content[9:], "is damaged"),
        (lambda content: content[:-200] + b"\xff" + content[-199:], "is damaged"),
        (lambda content: content + b"\0", "is damaged"),
        (lambda content: with_checksum(content.replace(b"[100]", b"[999]")), "is damaged"),
        (lambda content: with_checksum(content.replace(b"[100]", b"[-10]")), "is damaged"),
        (lambda content: with_checksum(content.replace(b'"<u4"', b'"|O8"')), "unknown type"),
    ],
)
def test_a_bad_file_gets_an_error_that_says_what_is_wrong(path, spoil, message):
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(ModelError, match=message):
        ModelFile(path)


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(ModelError, match="is missing"):
        ModelFile(tmp_path / "absent.hdm")
    with pytest.raises(ModelError, match="cannot be read"):
        ModelFile(tmp_path)
