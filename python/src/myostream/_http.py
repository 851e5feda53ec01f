"""Requests to a system's HTTP API."""

from __future__ import annotations

import http.client
import json
import re
import ssl
from contextlib import closing
from typing import Any
from urllib.parse import quote, urlsplit

from myostream._errors import MyostreamError, RefusedError, UnreachableError

REQUEST_TIMEOUT_SECONDS = 120.0
NETWORK_ERRORS = (OSError, http.client.HTTPException)


def escape(text: str) -> str:
    """A user's text as one segment of a path, or one value of a query."""
    return quote(text, safe="")


def require_name(name: str, what: str) -> str:
    """Returns the name of a device, subject or gesture, if the server would take it."""
    if not name.strip() or len(name) > 128 or re.search("[\x00-\x1f\x7f-\x9f]", name):
        raise ValueError(f"{what} must be 1 to 128 characters, with no control characters")
    return name


class Server:
    """The address of a system, and the token for it. Safe for several threads."""

    def __init__(self, url: str, token: str | None, tls: ssl.SSLContext | None) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        parts = urlsplit(self.url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username:
            raise ValueError("the server must be an address such as http://127.0.0.1:8080")
        if token and not re.fullmatch("[!-~]+", token):
            raise ValueError("the token holds a space or a character that no token has")
        secure = parts.scheme == "https"
        self._host = parts.hostname
        self._port = parts.port or (443 if secure else 80)
        self._prefix = f"{parts.path}/api/v1/"
        self._tls = (tls or ssl.create_default_context()) if secure else None
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}

    def connection(self, timeout: float) -> http.client.HTTPConnection:
        """A connection that opens with its first request."""
        if self._tls:
            return http.client.HTTPSConnection(
                self._host, self._port, timeout=timeout, context=self._tls
            )
        return http.client.HTTPConnection(self._host, self._port, timeout=timeout)

    def open(
        self, connection: http.client.HTTPConnection, method: str, path: str, body: object = None
    ) -> http.client.HTTPResponse:
        """Sends bytes as they are, and any other body as JSON. The reply is still to be read."""
        headers = dict(self._headers)
        data = None
        if isinstance(body, bytes):
            data, headers["Content-Type"] = body, "application/octet-stream"
        elif body is not None:
            data, headers["Content-Type"] = json.dumps(body).encode(), "application/json"
        try:
            connection.request(method, self._prefix + path, data, headers)
            response = connection.getresponse()
            if response.status // 100 != 2:
                raise self._refusal(response.status, response.read())
            return response
        except NETWORK_ERRORS as error:
            connection.close()
            raise self.unreachable(error) from error

    def exchange(
        self, connection: http.client.HTTPConnection, method: str, path: str, body: object
    ) -> bytes:
        """One request and its whole reply, on a connection that can be used again."""
        response = self.open(connection, method, path, body)
        try:
            return response.read()
        except NETWORK_ERRORS as error:
            connection.close()
            raise self.unreachable(error) from error

    def call(self, method: str, path: str, body: object = None) -> Any:  # noqa: ANN401
        """One request on a connection of its own. Returns its JSON, or None if it has none."""
        with closing(self.connection(REQUEST_TIMEOUT_SECONDS)) as connection:
            reply = self.exchange(connection, method, path, body)
        try:
            return json.loads(reply) if reply else None
        except ValueError as error:
            raise MyostreamError(
                f"{self.url} did not answer with JSON; check that it is a Myostream system"
            ) from error

    def unreachable(self, cause: BaseException) -> UnreachableError:
        return UnreachableError(
            f"{self.url} does not answer ({cause}); check the address, or start a system with"
            " 'myostream up'"
        )

    def _refusal(self, status: int, body: bytes) -> RefusedError:
        try:
            return RefusedError(status, str(json.loads(body)["detail"]))
        except (ValueError, KeyError, TypeError):
            return RefusedError(
                status,
                f"{self.url} answered with HTTP status {status}; check that it is a Myostream"
                " system",
            )
