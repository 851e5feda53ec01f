"""Stands for a system on loopback."""

from __future__ import annotations

import json
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

START_MICROS = 1_700_000_000_000_000


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.005)


def output(kind: str, millis: int, life_millis: int = 500, **fields: object) -> dict[str, object]:
    """A message of the feed, for a window that ended this long after the start."""
    at = START_MICROS + 1000 * millis
    return {
        "type": kind,
        "sessionId": "s",
        "endSample": millis,
        "receivedAtMicros": at,
        "decidedAtMicros": at,
        "expiresAtMicros": at + 1000 * life_millis,
        "state": "OK",
        "gesture": "snap" if kind == "event" else "fist",
        "intensity": 0.5,
        "confidence": 0.9,
        "probabilities": {},
        "axes": {"wrist": -0.25, "hand": 0.75},
        "positions": ["hand"],
        **fields,
    }


class FakeSystem:
    """Answers each request with its replies in turn, and then with the last. Status 0 hangs up."""

    def __init__(self) -> None:
        self.replies: dict[str, list[tuple[int, object]]] = {}
        self.requests: list[tuple[str, int, bytes]] = []
        self.tokens: set[str | None] = set()
        self.feed: queue.Queue[object] = queue.Queue()  # None ends the open feed.
        system = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            disable_nagle_algorithm = True

            def answer(self) -> None:
                with suppress(OSError):
                    system._answer(self)

            do_GET = do_POST = do_PUT = answer  # noqa: N815

            def log_message(self, format: str, *unused: object) -> None:
                pass

        self._http = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._http.server_port}"
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()

    def bodies(self, request: str, status: int = 200) -> list[bytes]:
        return [body for seen, given, body in self.requests if (seen, given) == (request, status)]

    def _answer(self, handler: BaseHTTPRequestHandler) -> None:
        request = f"{handler.command} {handler.path.removeprefix('/api/v1/')}"
        body = handler.rfile.read(int(handler.headers.get("Content-Length", 0)))
        replies = self.replies.get(request, [(404, {"detail": f"unexpected {request}"})])
        status, reply = replies.pop(0) if len(replies) > 1 else replies[0]
        self.tokens.add(handler.headers.get("Authorization"))
        self.requests.append((request, status, body))
        if status == 0:
            handler.close_connection = True
            return
        handler.send_response(status)
        if status == 200 and request.startswith("GET outputs"):
            self._stream(handler)
            return
        text = json.dumps(reply).encode()
        handler.send_header("Content-Length", str(len(text)))
        handler.end_headers()
        handler.wfile.write(text)

    def _stream(self, handler: BaseHTTPRequestHandler) -> None:
        handler.send_header("Myostream-Server-Micros", str(START_MICROS))
        handler.send_header("Transfer-Encoding", "chunked")
        handler.end_headers()
        handler.close_connection = True
        while message := self.feed.get():
            text = f"data:{json.dumps(message)}\n\n".encode()
            handler.wfile.write(b"%x\r\n%s\r\n" % (len(text), text))

    def close(self) -> None:
        self.feed.put(None)
        self._http.shutdown()
        self._http.server_close()
