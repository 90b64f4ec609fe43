"""`hybrid-diac serve`: the review page and its JSON API."""

import argparse
import errno
import logging
import socket
import sys
from ipaddress import ip_address
from pathlib import Path

from ..decoding.decoder import DEFAULT_METHOD, METHODS, SEARCHES

DEFAULT_PORT = 8470
DEFAULT_LEXICON = Path("hybrid-diac-words.txt")

# The server takes in a body up to this many times the limit, so that the client is still
# listening when it is told why the body is refused. Past that it hangs up.
_POLITE_MARGIN = 8


def run(argv: list[str]) -> int:
    options = _parse(argv)
    try:
        from waitress.server import create_server

        from ..editor.app import create_app
    except ModuleNotFoundError as error:
        raise ImportError(
            f'serve needs {error.name}: in a clone of hybrid-diac, run pip install ".[serve]"'
        ) from None
    from ..editor.engine import Engine
    from ..editor.guards import MAX_BODY_BYTES

    engine = Engine(options.model, options.method, options.search, options.lexicon.absolute())
    with _listen(options.host, options.port) as listener:
        address, port = listener.getsockname()[:2]
        is_shared = not ip_address(address).is_loopback
        app = create_app(engine, [options.host, *options.allow_host], any_address=is_shared)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page load fills the queue
        server = create_server(
            app, sockets=[listener], max_request_body_size=_POLITE_MARGIN * MAX_BODY_BYTES
        )
        if is_shared:
            warning = "anyone who can reach this port can use it, and add to the lexicon"
            print(f"hybrid-diac: warning: {warning}", file=sys.stderr)
        print(f"Review page: {_url(address, port)}\nLexicon: {engine.lexicon}", flush=True)
        server.run()  # until Ctrl-C
    return 0


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="hybrid-diac serve",
        description="Serve the review page and its JSON API, until Ctrl-C.",
        allow_abbrev=False,
    )
    add, default = parser.add_argument, "(default: %(default)s)"
    add("--port", type=int, default=DEFAULT_PORT, metavar="N", help=f"0 is any free one {default}")
    add("--host", default="127.0.0.1", metavar="ADDRESS", help=f"where to listen {default}")
    add("--allow-host", action="append", default=[], metavar="NAME", help="answer to this name too")
    add("--lexicon", type=Path, default=DEFAULT_LEXICON, metavar="FILE", help=f"yours {default}")
    add("--model", type=Path, metavar="FILE", help="another model than the installed one")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help=default)
    add("--search", choices=SEARCHES, default=SEARCHES[0], help=default)
    options = parser.parse_args(argv)
    if not 0 <= options.port <= 65535:
        parser.error(f"--port must be from 0 to 65535, not {options.port}")
    if not options.host:  # to a socket, it would mean every address
        parser.error("--host cannot be empty")
    if not options.lexicon.absolute().parent.is_dir():
        parser.error(f"--lexicon: there is no folder {options.lexicon.parent}")
    return options


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise OSError(f"port {port} is in use; choose another with --port") from None
        raise OSError(f"cannot listen on {host}, port {port}: {error.strerror}") from None


def _url(address: str, port: int) -> str:
    if ip_address(address).is_unspecified:
        address = "localhost"
    return f"http://[{address}]:{port}/" if ":" in address else f"http://{address}:{port}/"
