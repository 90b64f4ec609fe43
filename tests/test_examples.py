"""Runs every example in README.md and docs/*.md.

A page's fenced blocks run in order, in one empty folder, so a later block may use the files that
an earlier one wrote. The language after the fence says how:

- `python`: runs as a script of its own, and must succeed.
- `pycon`: a doctest. The `pycon` blocks of a page share their names.
- `sh` or `bash`: runs in bash, and every command must succeed.
- `console`: each line that starts with `$ ` runs in bash, and must print the lines below it.
- any other language is data, and does not run.

In expected output, `...` matches anything. A block that cannot run in a test (it installs, trains,
serves or needs a data folder) has `<!-- not run: the reason -->` on the line above its fence. One
that needs a program or a package has `<!-- needs: espeak-ng piper -->`, and is skipped without it.
"""

import doctest
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(
    r"^(?:<!-- (?P<marker>not run|needs): (?P<detail>[^\n]+) -->\n+)?"
    r"```(?P<language>\w*)\n(?P<code>.*?)^```$",
    re.MULTILINE | re.DOTALL,
)
# The examples run with this interpreter, whether or not its scripts are on the PATH.
PREAMBLE = f"""set -eo pipefail
python() {{ {shlex.quote(sys.executable)} "$@"; }}
hybrid-diac() {{ python -m hybrid_diac "$@"; }}
"""


def execute(*command):
    environment = {**os.environ, "PYTHONUTF8": "1"}
    result = subprocess.run(
        command, input="", capture_output=True, encoding="utf-8", env=environment, timeout=300
    )
    assert result.returncode == 0, f"{command[-1]}\n{result.stderr}"
    return result.stdout


def run_block(language, code, names):
    if language == "python":
        Path("example.py").write_text(code, encoding="utf-8")
        execute(sys.executable, "example.py")
    elif language == "pycon":
        example = doctest.DocTestParser().get_doctest(code, names, "example", None, 0)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        assert not runner.run(example, clear_globs=False).failed
        names.update(example.globs)
    elif language in ("sh", "bash"):
        execute("bash", "-c", PREAMBLE + code)
    elif language == "console":
        for session in re.split(r"^\$ ", code, flags=re.MULTILINE)[1:]:
            command, _, expected = session.partition("\n")
            printed = execute("bash", "-c", PREAMBLE + command).strip()
            matches = doctest.OutputChecker().check_output(
                expected.strip(), printed, doctest.ELLIPSIS
            )
            assert matches, f"$ {command}\n{printed}"


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, missing = {}, set()
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        needs = block["detail"].split() if block["marker"] == "needs" else []
        lacking = {n for n in needs if not (shutil.which(n) or importlib.util.find_spec(n))}
        missing |= lacking
        if block["marker"] != "not run" and not lacking:
            run_block(block["language"], block["code"], names)
    if missing:
        pytest.skip(f"some examples need {', '.join(sorted(missing))}")


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("python", "1 / 0"),
        ("pycon", ">>> 1\n2\n"),
        ("sh", "false\ntrue"),
        ("console", "$ echo a\nb"),
    ],
)
def test_a_wrong_example_fails(language, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError):
        run_block(language, code, {})
