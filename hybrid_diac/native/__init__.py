"""Loads the C++ engine, if it was built. `HYBRID_DIAC_NATIVE` chooses what runs.

Unset, the fastest kernel that the processor has is used. `0` forces the Python reference, and
the name of a kernel forces that kernel.
"""

import os

VARIABLE = "HYBRID_DIAC_NATIVE"


def kernels() -> list[str]:
    """Those that can run here, fastest first. There are none if the engine was not built."""
    try:
        from ._engine import kernels as supported
    except ImportError:
        return []
    return supported()


def chosen_kernel() -> str | None:
    """None if the reference is to run."""
    wanted = os.environ.get(VARIABLE, "")
    if wanted == "0":
        return None
    available = kernels()
    if wanted in ("", "1"):
        return available[0] if available else None
    if wanted not in available:
        choices = ", ".join(["0", "1", *available])
        raise ValueError(f"{VARIABLE} must be one of {choices} on this machine; not {wanted!r}")
    return wanted


def implementation() -> str:
    """What runs, in words."""
    if kernel := chosen_kernel():
        return f"C++, {kernel} kernel"
    reason = f"{VARIABLE}=0" if kernels() else "the native engine is not built"
    return f"Python reference: {reason}"
