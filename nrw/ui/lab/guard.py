"""Which requests the server answers: only those of its own page, and only small ones."""

from __future__ import annotations

import hmac
import json
from email.message import Message
from http import HTTPStatus
from typing import Any, TypeAlias, TypeVar

from nrw.errors import NrwError

Json: TypeAlias = dict[str, Any]
T = TypeVar("T")

MAX_REQUEST_BYTES = 16 << 20

RESPONSE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Refusal(NrwError):
    """A request that is not served. The details go to the page with the message."""

    def __init__(self, status: HTTPStatus, message: str, **details: object) -> None:
        super().__init__(message)
        self.status = status
        self.details = details


def admit(method: str, target: str, headers: Message, port: int, token: str) -> str:
    """The part of the address after the token, if the request comes from the lab's page."""
    host = headers.get("Host", "")
    suffix = "" if port == 80 else f":{port}"
    # Another site can point its own name at 127.0.0.1, but it cannot change this header.
    if host not in (f"127.0.0.1{suffix}", f"localhost{suffix}"):
        raise Refusal(HTTPStatus.FORBIDDEN, "the lab answers only as 127.0.0.1 or localhost")
    origin = headers.get("Origin")
    if origin != f"http://{host}" and (origin is not None or method != "GET"):
        raise Refusal(HTTPStatus.FORBIDDEN, "the lab answers only requests from its own origin")
    given, slash, rest = target.partition("?")[0].removeprefix("/").partition("/")
    if not slash or not hmac.compare_digest(given.encode(), token.encode()):
        raise Refusal(
            HTTPStatus.FORBIDDEN, "wrong or missing token; open the address that `nrw lab` printed"
        )
    return rest


def body_length(headers: Message) -> int:
    """The length of a request's body, judged before any of it is read."""
    if headers.get_content_type() != "application/json":
        raise Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "a request must be application/json")
    length = headers.get("Content-Length", "")
    if not length.isdecimal():
        raise Refusal(HTTPStatus.LENGTH_REQUIRED, "a request must state its length")
    if len(length) > 12 or int(length) > MAX_REQUEST_BYTES:
        raise Refusal(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"a request may hold at most {MAX_REQUEST_BYTES >> 20} MB",
        )
    return int(length)


def decoded(body: bytes) -> Json:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict):
        raise Refusal(HTTPStatus.BAD_REQUEST, "a request must be one JSON object")
    return request


def field(request: Json, name: str, kind: type[T]) -> T:
    value = request.get(name)
    if not isinstance(value, kind):
        raise Refusal(HTTPStatus.BAD_REQUEST, f"the request needs {name} as {kind.__name__}")
    return value
