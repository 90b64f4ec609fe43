"""An application for Flask's test client, real servers on loopback, and one real Chromium."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from hybrid_diac.decoding.decoder import DEFAULT_METHOD
from hybrid_diac.editor.app import create_app
from hybrid_diac.editor.engine import Engine

PATIENCE_MS = 120_000  # only a failing test waits this long


@pytest.fixture
def lexicon(tmp_path):
    return tmp_path / "words.txt"


@pytest.fixture
def engine(lexicon):
    return Engine(None, DEFAULT_METHOD, "astar", lexicon)


@pytest.fixture
def client(engine):
    return create_app(engine).test_client()


class Server:
    """`hybrid-diac serve`, in a process of its own."""

    def __init__(self, *options):
        command = [sys.executable, "-m", "hybrid_diac", "serve", "--port", "0", *map(str, options)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8")
        self.url = self.process.stdout.readline().removeprefix("Review page: ").strip()
        assert self.url.startswith("http://"), "the server did not start"
        self.port = int(self.url.rstrip("/").rpartition(":")[2])

    def stop(self):
        self.process.terminate()
        self.process.wait()
        self.process.stdout.close()


@pytest.fixture
def serve(lexicon):
    servers = []

    def serve(*options):
        servers.append(Server("--lexicon", lexicon, *options))
        return servers[-1]

    yield serve
    for server in servers:
        server.stop()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """For the tests that leave the lexicon alone."""
    server = Server("--lexicon", tmp_path_factory.mktemp("server") / "words.txt")
    yield server
    server.stop()


@pytest.fixture(scope="module")
def browser():
    names = os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("needs Chromium, on the PATH or named by $CHROMIUM")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=path, args=flags, timeout=PATIENCE_MS)


@pytest.fixture
def visit(browser):
    """Opens the page in a new profile. A script error, a breach of the content security policy or
    a request to another server fails the test."""
    contexts, faults = [], []

    def visit(server, **options):
        context = browser.new_context(**{"locale": "en-GB", **options})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        context.on("request", lambda r: server.url in r.url or faults.append(r.url))
        page = context.new_page()
        page.goto(server.url)
        expect(page.locator("#text")).to_be_focused()
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults
