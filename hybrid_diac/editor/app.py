"""Puts the web application together: the page's files, the routes, the guards and the errors."""

import mimetypes
from collections.abc import Collection

import fontpkg
from flask import Flask, Response, abort, send_file
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from .api import api_routes
from .engine import Engine
from .guards import MAX_BODY_BYTES, guard
from .page import page_routes

_FONTS = {
    "text": ("Amiri", 400),
    "label": ("IBM Plex Sans Arabic", 400),
    "label-bold": ("IBM Plex Sans Arabic", 600),
}


class _ReadableJSON(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False


def create_app(engine: Engine, names: Collection[str] = (), any_address: bool = False) -> Flask:
    """`names` and `any_address` widen the hosts that it answers to, beyond loopback."""
    mimetypes.add_type("text/javascript", ".js")  # some Windows registries say text/plain
    fonts = {name: fontpkg.path(family, weight=weight) for name, (family, weight) in _FONTS.items()}
    app = Flask(__name__)
    app.json = _ReadableJSON(app)
    guard(app, names, any_address)
    app.register_blueprint(api_routes(engine))
    app.register_blueprint(page_routes(engine))
    for kind in (HTTPException, ValueError, OSError):
        app.register_error_handler(kind, _as_json)

    @app.get("/")
    def index() -> Response:
        return app.send_static_file("index.html")

    @app.get("/fonts/<name>.ttf")
    def font(name: str) -> Response:
        return send_file(fonts.get(name) or abort(404), "font/ttf")

    return app


def _as_json(error: Exception) -> tuple[dict[str, str], int]:
    if isinstance(error, RequestEntityTooLarge):
        return {"error": f"the body is over the limit of {MAX_BODY_BYTES:,} bytes"}, 413
    if isinstance(error, HTTPException):
        return {"error": error.description or error.name}, error.code or 500
    if isinstance(error, OSError):
        return {"error": f"{error.filename}: {error.strerror}"}, 500
    return {"error": str(error)}, 400
