"""Reads a request's JSON body. Each fault is a `ValueError` that names the field."""

import json
import re
from collections.abc import Collection
from typing import Any, TypeVar

from flask import request

T = TypeVar("T")

_JSON_TYPES = {
    str: "a string",
    bool: "true or false",
    int: "an integer",
    float: "a number",
    list: "an array",
    dict: "an object",
}
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_body(*fields: str) -> dict[str, Any]:
    """The body, which may have these fields and no other. Its Content-Type does not matter."""
    try:
        body = json.loads(request.get_data())
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the body is not JSON in UTF-8: {error}") from None
    if unknown := checked("the body", body, dict).keys() - set(fields):
        raise ValueError(f"unknown field {min(unknown)!r}; the fields are {', '.join(fields)}")
    return dict(body)


def field(record: dict[str, Any], name: str, kind: type[T], default: T | None = None) -> T:
    if name not in record and default is None:
        raise ValueError(f"{name} is missing")
    return checked(name, record.get(name, default), kind)


def one_of(record: dict[str, Any], name: str, choices: Collection[str], default: str) -> str:
    value = field(record, name, str, default)
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}; not {value!r}")
    return value


def checked(name: str, value: Any, kind: type[T]) -> T:
    if type(value) not in ((int, float) if kind is float else (kind,)):
        raise ValueError(f"{name} must be {_JSON_TYPES[kind]}")
    if isinstance(value, str) and _SURROGATE.search(value):
        raise ValueError(f"{name} has half of a surrogate pair, which is not Unicode text")
    result: T = value
    return result
