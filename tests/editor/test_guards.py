"""Foreign hosts, foreign origins and large bodies are refused. No test here opens a socket."""

import pytest

from hybrid_diac.editor.app import create_app
from hybrid_diac.editor.guards import MAX_BODY_BYTES


def status(client, **headers):
    return client.post("/diacritize", json={"text": ""}, headers=headers).status_code


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:80", "127.0.0.1:8470", "[::1]:8470"])
def test_loopback_is_answered(client, host):
    assert status(client, Host=host) == 200
    assert status(client, Host=host, Origin=f"http://{host}") == 200


@pytest.mark.parametrize(
    "host", ["other.example", "localhost.other.example", "127.0.0.1.example", "192.0.2.1", "[", ""]
)
def test_a_foreign_host_is_refused(client, host):
    assert status(client, Host=host) == 403
    assert client.get("/", headers={"Host": host}).status_code == 403


@pytest.mark.parametrize("origin", ["http://other.example", "http://localhost:9", "null", ""])
def test_a_foreign_origin_is_refused(client, origin):
    assert status(client, Host="localhost:8470", Origin=origin) == 403


def test_a_shared_server_answers_to_addresses_and_to_its_own_names(engine):
    client = create_app(engine, ["Desk.example"], any_address=True).test_client()
    assert status(client, Host="192.0.2.1:8470") == 200
    assert status(client, Host="desk.example", Origin="https://desk.example") == 200
    assert status(client, Host="other.example") == 403


@pytest.mark.parametrize("route", ["/diacritize", "/analyze", "/page/file", "/page/split"])
def test_the_size_limit_is_exact_and_stated(client, route):
    body = b'{"text": ""}'.ljust(MAX_BODY_BYTES)
    assert client.post(route, data=body).status_code == 200
    response = client.post(route, data=body + b" ")
    assert response.status_code == 413
    assert "2,097,152 bytes" in response.json["error"]


@pytest.mark.parametrize("path", ["/", "/static/main.js", "/missing"])
def test_every_answer_carries_a_strict_policy(client, path):
    with client.get(path) as response:
        policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy and "*" not in policy
