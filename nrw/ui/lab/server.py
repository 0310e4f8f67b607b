"""The lab's HTTP server. Every address starts with the token, the page's own files too."""

from __future__ import annotations

import json
import secrets
import socket
import sys
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any

from nrw.errors import NrwError, internal_error
from nrw.limits import DEFAULT_MEMORY
from nrw.ui.lab import guard
from nrw.ui.lab.files import Folder
from nrw.ui.lab.guard import Json, Refusal, field
from nrw.ui.lab.workers import Workers

USUAL_PORT = 8642
"""Tried first, because a browser keeps unsaved edits for each port."""

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TYPES[".svg"] = "image/svg+xml"


class LabServer(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64
    # On Windows this option would let a second server take a port that is in use.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, folder: Folder, port: int = 0, max_memory: int = DEFAULT_MEMORY) -> None:
        self.folder = folder
        self.workers = Workers(folder, max_memory)
        self.token = secrets.token_urlsafe(18)
        self.assets = {path.name: path for path in _PAGE.iterdir() if path.suffix in _TYPES}
        super().__init__(("127.0.0.1", port), _Handler)
        self.port: int = self.server_address[1]

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/{self.token}/"

    def server_close(self) -> None:
        super().server_close()
        self.workers.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            super().handle_error(request, client_address)

    def answer(self, action: str, request: Json) -> Json:
        match action:
            case "files":
                return self.folder.listing()
            case "open":
                return self.folder.read(field(request, "path", str))
            case "save":
                path, text = field(request, "path", str), field(request, "text", str)
                return self.folder.save(path, text, request.get("revision"))
            case "stop":
                self.workers.stop(field(request, "page", str), field(request, "pane", str))
                return {}
            case "leave":
                self.workers.close(field(request, "page", str))
                return {}
            case "work":
                page, pane = field(request, "page", str), field(request, "pane", str)
                return self.workers.ask(page, pane, field(request, "action", str), request)
        raise Refusal(HTTPStatus.NOT_FOUND, "the lab has no such action")


def listen(folder: Folder, port: int | None, max_memory: int) -> LabServer:
    """A server on the given port, or else on the usual one or any that is free."""
    if port is None:
        with suppress(OSError):
            return LabServer(folder, USUAL_PORT, max_memory)
    try:
        return LabServer(folder, port or 0, max_memory)
    except OSError as error:
        raise NrwError(f"cannot listen on port {port}: {error.strerror}") from None


class _Handler(BaseHTTPRequestHandler):
    server: LabServer
    timeout = 30

    def do_GET(self) -> None:
        try:
            asset = self.server.assets.get(self._admitted() or "index.html")
            if asset is None:
                raise Refusal(HTTPStatus.NOT_FOUND, "the lab has no such page")
            self._send(HTTPStatus.OK, _TYPES[asset.suffix], asset.read_bytes())
        except Refusal as refusal:
            self._send(refusal.status, "text/plain", refusal.message.encode())

    def do_POST(self) -> None:
        try:
            action = self._admitted().removeprefix("api/")
            body = self.rfile.read(guard.body_length(self.headers))
        except Refusal as refusal:
            self._refuse(refusal)
            self._discard_body()
            return
        try:
            self._send_json(HTTPStatus.OK, self.server.answer(action, guard.decoded(body)))
        except Refusal as refusal:
            self._refuse(refusal)
        except (ConnectionError, TimeoutError):  # The page is gone.
            raise
        except Exception as fault:
            self._refuse(Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, internal_error(fault).message))

    def _admitted(self) -> str:
        server = self.server
        return guard.admit(self.command, self.path, self.headers, server.port, server.token)

    def _refuse(self, refusal: Refusal) -> None:
        self._send_json(refusal.status, {"error": {"message": refusal.message, **refusal.details}})

    def _discard_body(self) -> None:
        """Closing with input unread would reset the connection before the refusal is read."""
        self.connection.settimeout(1)
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            for _ in range(4 * guard.MAX_REQUEST_BYTES >> 16):
                if not self.rfile.read(1 << 16):
                    break

    def _send_json(self, status: HTTPStatus, reply: Json) -> None:
        self._send(status, "application/json", json.dumps(reply).encode())

    def _send(self, status: HTTPStatus, content_type: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{content_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in guard.RESPONSE_HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged: each holds the token."""
