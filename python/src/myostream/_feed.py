"""A device's outputs as an iterator that outlives the server's restarts."""

from __future__ import annotations

import http.client
import json
import logging
import socket
import threading
import time
import weakref
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import Generic, TypeVar, cast

from myostream._errors import MyostreamError, RefusedError, UnreachableError
from myostream._http import NETWORK_ERRORS, Server, escape, require_name
from myostream._outputs import TIMEOUT, Gesture, Motion, Output
from myostream._tracker import Tracker

_LOG = logging.getLogger("myostream")
_HEARTBEAT_SECONDS = 0.1
_RETRY_SECONDS = 0.5

# A connection that brings nothing in time for this long may be dead, or its clock may have been
# set back, so it is opened anew.
_SILENCE_SECONDS = 5.0

T_co = TypeVar("T_co", bound=Output, covariant=True)


class _Reader:
    """Reads server-sent events into a tracker, on a thread of its own."""

    def __init__(self, server: Server, device_id: str, timeout: float) -> None:
        self.tracker = Tracker(timeout)
        self.changed = threading.Condition()
        self.closed = threading.Event()
        self.failure: Exception | None = None
        self._server = server
        self._path = f"outputs?device={escape(device_id)}"
        self._socket: socket.socket | None = None
        threading.Thread(target=self._run, args=self._open(), daemon=True).start()

    def _open(self) -> tuple[http.client.HTTPConnection, http.client.HTTPResponse]:
        connection = self._server.connection(_SILENCE_SECONDS)
        try:
            response = self._server.open(connection, "GET", self._path)
            clock = response.getheader("Myostream-Server-Micros", "")
            if not clock.isdigit():
                raise UnreachableError(f"{self._server.url} did not answer as a Myostream system")
        except MyostreamError:
            connection.close()
            raise
        with self.changed:
            self._socket = connection.sock
            self.tracker.connected(int(clock), time.monotonic())
        return connection, response

    def _reopen(self) -> tuple[http.client.HTTPConnection, http.client.HTTPResponse] | None:
        warned = False
        while not self.closed.is_set():
            try:
                return self._open()
            except (UnreachableError, RefusedError) as error:
                if isinstance(error, RefusedError) and error.status in (401, 403):
                    raise
                if not warned:
                    _LOG.warning("resting until the system is back: %s", error)
                warned = True
            self.closed.wait(_RETRY_SECONDS)
        return None

    def _run(
        self, connection: http.client.HTTPConnection, response: http.client.HTTPResponse
    ) -> None:
        try:
            while True:
                again_at = time.monotonic() + _RETRY_SECONDS
                with closing(connection), response, suppress(*NETWORK_ERRORS):
                    self._read(response)
                with self.changed:
                    self.tracker.disconnected()
                    self.changed.notify_all()
                self.closed.wait(max(0.0, again_at - time.monotonic()))
                opened = self._reopen()
                if not opened:
                    return
                connection, response = opened
        except Exception as error:
            with self.changed:
                self.failure = error
                self.tracker.disconnected()
                self.changed.notify_all()

    def _read(self, response: http.client.HTTPResponse) -> None:
        fresh_at = time.monotonic()
        while not self.closed.is_set() and time.monotonic() - fresh_at < _SILENCE_SECONDS:
            line = response.readline(1 << 20)
            if not line.endswith(b"\n"):
                return
            if line.startswith(b"data:"):
                message = json.loads(line[5:])
                with self.changed:
                    now = time.monotonic()
                    if self.tracker.accept(message["type"], message, now):
                        fresh_at = now
                    self.changed.notify_all()

    def close(self) -> None:
        with self.changed:
            self.closed.set()
            self.tracker.disconnected()
            self.changed.notify_all()
            if self._socket:
                with suppress(OSError):
                    self._socket.shutdown(socket.SHUT_RDWR)


class Feed(Generic[T_co]):
    """Iterates over a device's outputs for ever, or until it is closed, from any thread.

    A gesture or a motion is always the newest, so a slow loop skips some and never falls behind.
    While none is young enough, one that holds still comes at once, and then every 0.1 s. The same
    comes last, before the iteration ends or raises.
    """

    def __init__(
        self, server: Server, device_id: str, kinds: Sequence[str], timeout: float
    ) -> None:
        if not 0.05 <= timeout <= 10:
            raise ValueError(f"the timeout must be from 0.05 to 10 seconds, got {timeout}")
        self._kinds = kinds
        self._given: dict[str, tuple[Gesture | Motion, float]] = {}
        self._reader = _Reader(server, require_name(device_id, "the device"), timeout)
        # A loop that breaks drops its feed, and must not keep one of the server's readers.
        weakref.finalize(self, self._reader.closed.set)

    def __iter__(self) -> Feed[T_co]:
        return self

    def __next__(self) -> T_co:
        reader = self._reader
        with reader.changed:
            while True:
                now = time.monotonic()
                ending = reader.closed.is_set() or reader.failure is not None
                output = self._due(now, ending)
                if output:
                    return cast(T_co, output)
                if reader.failure:
                    raise reader.failure
                if ending:
                    raise StopIteration
                reader.changed.wait(min(_HEARTBEAT_SECONDS, reader.tracker.next_expiry(now) - now))

    def _due(self, now: float, ending: bool) -> Output | None:
        tracker = self._reader.tracker
        if "event" in self._kinds and not ending and (event := tracker.next_event(now)):
            return event
        at = float("inf") if ending else now
        current: dict[str, Gesture | Motion] = {
            "gesture": tracker.gesture(at),
            "motion": tracker.motion(at),
        }
        # The kind that has waited longest goes first, so that neither starves the other.
        for kind in sorted(current, key=lambda k: self._given[k][1] if k in self._given else 0):
            output = current[kind]
            unused = isinstance(output, Motion) and not output.axes and len(self._kinds) > 1
            if kind not in self._kinds or unused:
                continue
            last, given_at = self._given.get(kind, (None, 0.0))
            repeat = output.state == TIMEOUT and now - given_at >= _HEARTBEAT_SECONDS
            if output != last or (repeat and not ending):
                self._given[kind] = (output, now)
                return output
        return None

    def close(self) -> None:
        self._reader.close()

    def __enter__(self) -> Feed[T_co]:
        return self

    def __exit__(self, *unused: object) -> None:
        self.close()
