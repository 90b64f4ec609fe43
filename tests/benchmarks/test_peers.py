import peers
import pytest

from hybrid_diac.evaluation.rates import score

REFERENCE = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ\n\nفِي الصَّبَاحِ\n"  # the boy went to school in the morning


@pytest.mark.parametrize("name", peers.PEERS)
def test_a_real_peer_writes_a_vocalized_line_for_each_line(name, run_script, tmp_path):
    if not peers.PEERS[name].is_installed:
        pytest.skip(f"{name} is not installed")
    (tmp_path / "set.txt").write_text(REFERENCE, "utf-8")
    output = run_script("peers.py", name, "set.txt").stdout
    rates = score(REFERENCE, output)
    assert (output.count("\n"), rates["unaligned"]) == (3, 0)
    assert rates["level"] > 50


def test_a_line_stays_one_line():
    assert peers.vocalize_line(lambda line: f" {line}\n{line}\n", "a", 1) == "a a"


def test_a_line_on_which_the_peer_fails_stays_bare_and_is_reported(capsys):
    assert peers.vocalize_line(int, "ذهب", 7) == "ذهب"
    assert "line 7 stays bare: ValueError" in capsys.readouterr().err


def test_a_missing_peer_says_what_to_install(monkeypatch):
    monkeypatch.setitem(peers.PEERS, "mishkal", peers.Peer("no_such_module", None))
    with pytest.raises(ValueError, match=r"mishkal is not installed: pip install '.\[peers\]'"):
        peers.check_installed("mishkal")


def test_what_a_peer_prints_stays_out_of_its_output(monkeypatch, tmp_path, capsys):
    def complain(line):
        print("Fatal Error")
        return line

    monkeypatch.setitem(peers.PEERS, "mishkal", peers.Peer("sys", lambda: complain))
    (tmp_path / "set.txt").write_text("ذَهَبَ\n", "utf-8")
    peers.print_output("mishkal", tmp_path / "set.txt", None)
    assert tuple(capsys.readouterr()) == ("ذهب\n", "Fatal Error\n")
