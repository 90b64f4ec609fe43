"""The main command: its input, its output, and how it fails."""

import contextlib
import csv
import dataclasses
import io
import json
import os
import signal
import struct
import subprocess
import sys
import types
from importlib import metadata

import pytest

from hybrid_diac import Diacritizer
from hybrid_diac.cli.main import main
from hybrid_diac.native import implementation

COMMAND = [sys.executable, "-m", "hybrid_diac"]
SENTENCE = "ذهب الولد إلى المدرسة."  # the boy went to school
VOCALIZED = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ."
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture
def run(capsysbinary):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as refusal:
            status = refusal.code
        out, err = capsysbinary.readouterr()
        return status, out.decode(), err.decode()

    return run


@pytest.fixture
def path(tmp_path):
    return tmp_path / "text.txt"


def start(*arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    # Tests that run in the background ignore Ctrl-C, and the command would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen([*COMMAND, *map(str, arguments)], start_new_session=True, **pipes)
    finally:
        signal.signal(signal.SIGINT, before)


def test_arguments_are_the_text(run):
    assert run(SENTENCE) == run(*SENTENCE.split()) == (0, VOCALIZED + "\n", "")


def test_standard_input_is_utf8_whatever_the_locale():
    environment = {**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    result = subprocess.run(COMMAND, input=SENTENCE.encode(), capture_output=True, env=environment)
    assert (result.returncode, result.stdout.decode(), result.stderr) == (0, VOCALIZED, b"")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256", "iso-8859-6"])
def test_files_print_as_utf8_and_are_rewritten_in_their_own_encoding(run, path, encoding):
    text, expected = (f"{line}\r\n{line}\r{line}\n" for line in (SENTENCE, VOCALIZED))
    path.write_bytes(text.encode(encoding))
    assert run("--file", path) == (0, expected, "")
    assert run("--file", path, "--output", path) == (0, "", "")
    assert path.read_bytes() == expected.encode(encoding)


def test_subtitles_keep_their_structure(run, path):
    cue = "1\r\n00:00:01,000 --> 00:00:03,500\r\n{{\\an8}}<i>{0}</i>\r\n\r\n"
    path.write_bytes(cue.format(SENTENCE).encode())
    assert run("--file", path)[1] == cue.format(VOCALIZED)


def test_csv_keeps_its_cells(run, path):
    path.write_bytes(f'id,text\r\n1,"{SENTENCE}\n{SENTENCE}"\r\n'.encode())
    rows = list(csv.reader(io.StringIO(run("--file", path)[1], newline="")))
    assert rows == [["id", "text"], ["1", f"{VOCALIZED}\n{VOCALIZED}"]]


def test_a_failure_late_in_the_input_leaves_the_output_as_it_was(run, path):
    data = SENTENCE.encode() + b"\n" * 70_000 + b"\xff"
    path.write_bytes(data)
    status, _, error = run("--file", path, "--output", path)
    assert status == 1 and "line 70001" in error
    assert path.read_bytes() == data and list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("text", ["", "no Arabic", f'😀 "{SENTENCE}" {SENTENCE}'])
def test_json_is_what_analyze_gives(run, text):
    words = [dataclasses.asdict(word) for word in Diacritizer().analyze(text)]
    assert json.loads(run("--json", text)[1]) == json.loads(json.dumps(words))


def test_options_reach_the_diacritizer(run, path):
    path.write_text("الْوُلْد", encoding="utf-8")
    diacritizer = Diacritizer(lexicon=path, method="two-layer", search="beam")
    expected = diacritizer.diacritize(SENTENCE, style="pausal", min_confidence=0.6)
    options = ["--method=two-layer", "--search=beam", "--style=pausal", "--min-confidence=0.6"]
    assert run(SENTENCE, "--lexicon", path, *options)[1] == expected + "\n"


def test_jobs_keep_the_order(run, path):
    lines = [f"{number}{' ' * 900}{SENTENCE}\n" for number in range(150)]
    path.write_text("".join(lines), encoding="utf-8")
    assert run("--file", path, "--jobs", 2) == run("--file", path)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--file", "nowhere.txt"], 1, "nowhere.txt: No such file"),
        (["--file", sys.executable], 1, f"{sys.executable} is a binary file"),
        (["--file", __file__, "--encoding", "klingon"], 1, "unknown encoding: klingon"),
        (["x", "--model", __file__], 1, "is not a hybrid-diac model"),
        (["x", "--lexicon", __file__], 1, "line 1:"),
        (["x", "--output", "nowhere/out.txt"], 1, "nowhere/out.txt: No such file"),
        ([__file__], 2, "is a file: read it with --file"),
        (["x", "--file", __file__], 2, "cannot go with TEXT"),
        (["x", "--jobs", "0"], 2, "--jobs must be at least 1"),
        (["x", "--min-confidence", "2"], 2, "must be from 0 to 1"),
        (["x", "--json", "--style", "stem"], 2, "drop --style"),
    ],
)
def test_an_error_names_its_cause_on_one_line(run, arguments, status, message):
    result = run(*arguments)
    assert result[:2] == (status, "")
    assert message in result[2].splitlines()[-1]


def test_a_subcommand_gets_its_arguments_and_its_errors_are_one_line(run, monkeypatch):
    def fail(argv):
        raise ImportError(f"no torch for {argv}")

    monkeypatch.setitem(sys.modules, "hybrid_diac.cli.train", types.SimpleNamespace(run=fail))
    assert run("train", "data") == (1, "", "hybrid-diac: error: no torch for ['data']\n")


def test_the_version_is_that_of_the_package(run, monkeypatch):
    monkeypatch.setattr(metadata, "version", {"hybrid-diac": "1.2.3"}.get)
    assert run("--version") == (0, f"hybrid-diac 1.2.3 ({implementation()})\n", "")


@posix_only
def test_a_line_is_answered_at_once_and_ctrl_c_ends_quietly():
    with start() as process:
        process.stdin.write(f"{SENTENCE}\n".encode())
        process.stdin.flush()
        assert process.stdout.readline().decode() == VOCALIZED + "\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@posix_only
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_quietly(path, jobs):
    path.write_text(f"{SENTENCE}{' ' * 2000}\n" * 500, encoding="utf-8")
    with start("--file", path, "--jobs", jobs) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


@posix_only
def test_ctrl_c_ends_the_workers_quietly(path):
    path.write_text(f"{SENTENCE}{' ' * 2000}\n" * 500, encoding="utf-8")
    with start("--file", path, "--jobs", 2) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert (process.communicate()[1], process.returncode) == (b"", 130)


@posix_only
def test_a_slow_input_shows_a_progress_bar_on_a_terminal(run, path, monkeypatch):
    import fcntl
    import termios

    controller, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    path.write_text(SENTENCE, encoding="utf-8")
    monkeypatch.setattr("hybrid_diac.cli.diacritize._PROGRESS_DELAY", 0)
    with open(controller, "rb", buffering=0) as screen, open(terminal, "w") as stderr:
        with contextlib.redirect_stderr(stderr):
            assert run("--file", path)[1] == VOCALIZED
        print(file=stderr, flush=True)
        assert b"0%|" in screen.read(4096)
