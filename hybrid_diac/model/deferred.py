"""numpy, imported on first use. The C++ engine never needs it, and the import would take as long
as all the rest of a start."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["NDArray", "np"]

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
else:

    class _Numpy:
        def __getattr__(self, name: str) -> Any:
            value = getattr(import_module("numpy"), name)
            setattr(self, name, value)
            return value

    class NDArray:
        """Stands in for numpy's in annotations."""

        def __class_getitem__(cls, dtype: object) -> type:
            return cls

    np = _Numpy()
