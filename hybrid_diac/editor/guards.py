"""Keeps other web sites away from the server, and keeps the page to its own files."""

from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

MAX_BODY_BYTES = 2 << 20

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, names: Collection[str], any_address: bool) -> None:
    """Answer to loopback and `names`. With `any_address`, answer to every IP address too:
    a site can point a name of its own at this machine, but it cannot own the address."""
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    known = {"localhost", *(name.lower() for name in names)}

    @app.before_request
    def refuse_strangers() -> None:
        host = request.headers.get("Host", "").lower()
        if not _is_ours(host, known, any_address):
            abort(403, f"the Host {host!r} is not this server's; --allow-host adds a name")
        origin = request.headers.get("Origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            abort(403, f"the Origin {origin!r} is not this server's")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _is_ours(host: str, names: Collection[str], any_address: bool) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return "@" not in host and (name in names or ip_address(name).is_loopback or any_address)
    except ValueError:
        return False
