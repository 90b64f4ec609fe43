"""What is timed, and how it is reported. Nothing here depends on how long anything takes."""

import bz2
import json
import os
import sys

import pytest
import speed
import speed_worker
from speed import Setup, Timing

# "Zayd went.", twice; a line with no Arabic; "Amr came back today."; "He slept."
TEXT = f"ذهب زيدٌ. ذهب زيد.\nhello 12.\n{speed_worker.FIRST_SENTENCE}\nعاد عمرو اليوم. نام.\n"
linux = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="pinning needs Linux")


def test_sentences_are_bare_and_new_and_stop_at_the_count():
    assert speed.choose_sentences([TEXT], 3) == ["ذهب زيد.", "عاد عمرو اليوم."]


def test_compressed_text_is_read(tmp_path):
    (tmp_path / "text.bz2").write_bytes(bz2.compress(TEXT.encode()))
    assert speed.count_words(speed.read_sentences(tmp_path / "text.bz2", 100, None)) == 6


def test_only_our_methods_get_threads_and_pure_python():
    labels = [setup.label for setup in speed.choose_setups(["lookup", "mishkal"], True, 2)]
    assert labels == ["lookup", "mishkal", "lookup, Python", "lookup, 2 threads"]
    assert speed.choose_setups(["lookup"], False, 1) == [Setup("lookup")]


@pytest.mark.parametrize("threads", [1, 2])
def test_each_sentence_is_one_call(threads):
    sentences, calls = [f"{n:03}" for n in range(200)], []
    timings = speed_worker.time_sentences(calls.append, sentences, threads)
    assert (sorted(calls), len(timings["latencies"])) == (sentences, 200)


def test_ratios_are_to_the_fastest_peer_and_the_gain_is_over_one_thread():
    _, ratios, gains = speed.tables(
        {
            Setup("lookup"): Timing(1000, 1, 2, 0.1, 50),
            Setup("mishkal"): Timing(10, 9, 9, 9, 9),
            Setup("piper-tts"): Timing(100, 4, 20, 0.2, 25),
            Setup("lookup", threads=2): Timing(1800, 1, 2, 0.1, 50),
        }
    )
    assert ratios.rows[0] == ["lookup", "10.00", "0.25", "0.10", "0.50", "2.00"]
    assert gains.rows == [["lookup", "1,800", "1.80"]]


@linux
def test_the_worker_is_pinned_and_told_to_use_python(tmp_path, monkeypatch):
    worker = tmp_path / "worker.py"
    worker.write_text(
        "import json, os\n"
        "assert len(os.sched_getaffinity(0)) == 1 and os.environ['HYBRID_DIAC_NATIVE'] == '0'\n"
        "print()\n"
        "print(json.dumps({'seconds': 2, 'latencies': [0.001, 0.003], 'peak_memory': 5e6}))\n"
    )
    monkeypatch.setattr(speed, "_WORKER", worker)
    cores = os.sched_getaffinity(0)
    timing = speed.run_once(Setup("lookup", pure_python=True), tmp_path, 10)
    assert (timing.words_per_second, timing.median_ms, timing.peak_mb) == (5, 2, 5)
    assert os.sched_getaffinity(0) == cores
    monkeypatch.delenv("HYBRID_DIAC_NATIVE", raising=False)
    with pytest.raises(ValueError, match="lookup failed"):
        speed.run_once(Setup("lookup"), tmp_path, 10)


@linux
def test_a_whole_run_prints_and_writes_its_figures(run_script, tmp_path):
    (tmp_path / "text.txt").write_text(TEXT, "utf-8")
    result = run_script("speed.py", "text.txt", "--runs=1", "--systems", "lookup", "--json=r.json")
    report = json.loads((tmp_path / "r.json").read_bytes())
    assert report["signature"].startswith("words:6|sentences:3|runs:1|")
    assert f"{report['systems']['lookup']['words_per_second']:,.0f}" in result.stdout


@linux
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["latin.txt"], "latin.txt holds no Arabic sentence"),
        (["cut.bz2"], "cut.bz2 cannot be read"),
        (["latin.txt", "--json", "latin.txt"], "latin.txt is an input"),
    ],
)
def test_bad_input_is_refused_in_one_line(run_script, tmp_path, arguments, cause):
    (tmp_path / "latin.txt").write_text("hello")
    (tmp_path / "cut.bz2").write_bytes(bz2.compress(TEXT.encode())[:40])
    result = run_script("speed.py", *arguments)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert cause in result.stderr
