"""Which implementation runs."""

import subprocess
import sys

import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.decoding.decoder import METHODS, Decoder, open_decoder
from hybrid_diac.native import VARIABLE, implementation, kernels


def runs_natively(method="rescored"):
    return type(open_decoder(None, method, "astar", ())) is not Decoder


@pytest.mark.parametrize("method", METHODS)
def test_the_engine_runs_each_method_of_the_shipped_model(method, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    assert runs_natively(method)
    assert implementation() == f"C++, {kernels()[0]} kernel"


def test_the_engine_gives_a_result_without_importing_numpy(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    program = "import sys, hybrid_diac; hybrid_diac.Diacritizer()('كتب 3'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "hybrid_diac.native._engine" in modules
    assert "numpy" not in modules


def test_zero_forces_the_reference(monkeypatch):
    monkeypatch.setenv(VARIABLE, "0")
    assert not runs_natively()
    assert implementation() == "Python reference: HYBRID_DIAC_NATIVE=0"


def test_a_kernel_can_be_named(monkeypatch):
    monkeypatch.setenv(VARIABLE, "portable")
    assert implementation() == "C++, portable kernel"
    monkeypatch.setenv(VARIABLE, "fastest")
    with pytest.raises(ValueError, match=r"HYBRID_DIAC_NATIVE must be one of 0, 1, .*portable"):
        Diacritizer()


def test_without_the_engine_the_reference_runs(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    monkeypatch.setitem(sys.modules, "hybrid_diac.native._engine", None)
    assert not runs_natively()
    assert implementation() == "Python reference: the native engine is not built"
