"""`hybrid-diac serve`, as a process and as a function."""

import http.client
import json
import socket
import sys

import pytest

from hybrid_diac.cli.main import main
from hybrid_diac.editor.guards import MAX_BODY_BYTES


def post(server, body):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        connection.request("POST", "/diacritize", body)
        response = connection.getresponse()
        return response.status, json.load(response)
    finally:
        connection.close()


def test_it_listens_on_loopback_and_answers(server):
    assert server.url == f"http://127.0.0.1:{server.port}/"
    assert post(server, json.dumps({"text": "إلى"})) == (200, {"text": "إِلَى"})


def test_a_client_that_sends_too_much_hears_why(server):
    status, answer = post(server, b" " * (2 * MAX_BODY_BYTES))
    assert status == 413
    assert "over the limit" in answer["error"]


def test_a_port_in_use_gets_one_clear_line(capsys, lexicon):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port), "--lexicon", str(lexicon)]) == 1
    message = f"hybrid-diac: error: port {port} is in use; choose another with --port\n"
    assert capsys.readouterr().err == message


def test_a_bad_lexicon_stops_it_before_it_listens(capsys, lexicon):
    lexicon.write_text("oops\n")
    assert main(["serve", "--port", "0", "--lexicon", str(lexicon)]) == 1
    assert "line 1" in capsys.readouterr().err


def test_without_the_extra_it_says_what_to_install(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "waitress.server", None)
    assert main(["serve", "--port", "0"]) == 1
    assert 'pip install ".[serve]"' in capsys.readouterr().err


@pytest.mark.parametrize(
    "options", [["--port", "65536"], ["--host", ""], ["--lexicon", "no/such/folder/words.txt"]]
)
def test_a_bad_option_is_a_usage_error(capsys, options):
    with pytest.raises(SystemExit, match="2"):
        main(["serve", *options])
    assert f"error: {options[0]}" in capsys.readouterr().err
