"""Builds the C++ engine. If that fails the install goes on, and the Python reference runs."""

from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension, build_ext
from setuptools import setup

SOURCES = Path("hybrid_diac/native/src")

# No fused multiply-adds, so that every processor gives the same answers. The last two only drop
# floating-point traps and `errno`, which would keep loops from being vectorized.
GCC_FLAGS = ["-O3", "-ffp-contract=off", "-fno-trapping-math", "-fno-math-errno"]


class BuildEngine(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type != "msvc":
            for extension in self.extensions:
                extension.extra_compile_args += GCC_FLAGS
        super().build_extensions()


engine = Pybind11Extension(
    "hybrid_diac.native._engine",
    sorted(path.as_posix() for path in SOURCES.glob("*.cpp")),
    depends=sorted(path.as_posix() for path in SOURCES.glob("*.h")),
    cxx_std=17,
    optional=True,
)

setup(ext_modules=[engine], cmdclass={"build_ext": BuildEngine})
