"""A model whose checksum is right and whose content is wrong gives an error, never a crash."""

import copy
import random
import shutil

import numpy as np
import pytest

from hybrid_diac import Diacritizer, ModelError
from hybrid_diac.decoding.decoder import Decoder, open_decoder
from hybrid_diac.decoding.model import Model
from hybrid_diac.model.container import ModelFile, Stored, write_model
from hybrid_diac.native import VARIABLE
from hybrid_diac.text.marks import split

engine = pytest.importorskip("hybrid_diac.native._engine")

SECTIONS = (
    *("dictionary", "morphemes", "letters", "scorer", "tags"),
    *("classical words", "modern words", "morpheme trigrams", "tag trigrams"),
)


def damage(array, rng):
    """A copy that owns its memory, so that a sanitizer sees a read past its end."""
    kind = rng.integers(5)
    if kind == 0:
        return array[: rng.integers(len(array))].copy()
    if kind == 1:
        return array[..., :-1].copy()
    damaged = array.copy()
    if kind == 2:
        flat = damaged.reshape(-1)
        flat[rng.integers(flat.size, size=flat.size // 20 + 1)] = flat[rng.integers(flat.size)]
        return damaged
    raw = damaged.reshape(-1).view(np.uint8)
    places = rng.integers(raw.size, size=int(raw.size * rng.choice((0.001, 0.05))) + 1)
    raw[places if kind == 3 else slice(None)] = rng.choice((0, 127, 128, 255, rng.integers(256)))
    return damaged


def with_array(model, name, array):
    changed = copy.copy(model)
    changed.file = copy.copy(model.file)
    stored = Stored(array.data, array.dtype.str, array.shape)
    changed.file.stored = {**model.file.stored, name: stored}
    return changed


@pytest.mark.parametrize("section", SECTIONS)
def test_a_fuzzed_array_is_refused_or_keeps_the_letters(
    native, shipped, generated, tokenized, rounds, section
):
    rng, choose = np.random.default_rng(0), random.Random(0).choice
    names = [name for name in shipped.file.arrays if name.startswith(f"{section}/")]
    assert names
    sound = native("two-layer")
    before = list(map(sound.write_text, generated))
    for name in names * rounds:
        model = with_array(shipped, name, damage(shipped.file.arrays[name], rng))
        method = "two-layer" if "tag" in section or "trigrams" in section else "rescored"
        method = method if section == "scorer" else choose((method, "two-layer"))
        try:
            decoder = native(method, choose(("astar", "beam")), model=model)
        except (ModelError, engine.UnsupportedError):
            continue
        for tokens, sentence in zip(tokenized[:12], generated, strict=False):
            try:
                assert len(decoder.alternatives(tokens, with_factors=False)) == len(tokens)
                assert split(decoder.write_text(sentence) or sentence)[0] == split(sentence)[0]
            except ModelError as error:
                assert "is damaged" in str(error), name
    assert list(map(sound.write_text, generated)) == before  # they share scratch memory


def test_an_offset_past_the_end_names_the_file(shipped, tmp_path, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    arrays = dict(shipped.file.arrays)
    arrays["dictionary/records.starts"] = arrays["dictionary/records.starts"] + (1 << 30)
    write_model(tmp_path / "bad.hdm", arrays, {})
    with pytest.raises(ModelError, match=r"bad\.hdm is damaged: .* past the end"):
        Diacritizer(tmp_path / "bad.hdm").diacritize("كتب")


def test_a_model_that_the_engine_cannot_read_goes_to_the_reference(shipped, tmp_path, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    arrays = dict(shipped.file.arrays)
    arrays["modern words/successors"] = arrays["modern words/successors"].astype(np.uint64)
    write_model(tmp_path / "wide.hdm", arrays, {})
    assert type(open_decoder(tmp_path / "wide.hdm", "two-layer", "astar", ())) is Decoder


@pytest.mark.parametrize("before_the_engine", [False, True])
def test_replacing_the_file_does_not_change_an_open_model(
    native, shipped, generated, tmp_path, before_the_engine
):
    path, other = tmp_path / "model.hdm", tmp_path / "other.hdm"
    shutil.copy(shipped.file.path, path)
    with other.open("wb") as file:
        file.truncate(path.stat().st_size)
    model = Model(ModelFile(path))
    if before_the_engine:
        other.replace(path)
    decoder = native(model=model)
    if not before_the_engine:
        other.replace(path)
    assert list(map(decoder.write_text, generated)) == list(map(native().write_text, generated))
