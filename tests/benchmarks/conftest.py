"""The benchmarks are scripts, not a package: tests import them by name, or run them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))


@pytest.fixture
def run_script(tmp_path):
    """Run a benchmark from `tmp_path`."""

    def run(name, *arguments):
        command = [sys.executable, BENCHMARKS / name, *arguments]
        environment = {**os.environ, "PYTHONUTF8": "1"}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )

    return run
