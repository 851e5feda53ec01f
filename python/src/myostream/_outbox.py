"""Samples on their way to the server, and the thread that sends them."""

from __future__ import annotations

import logging
import threading
import time
from collections import deque
from contextlib import closing
from dataclasses import dataclass

from myostream._errors import MyostreamError, RefusedError, UnreachableError
from myostream._frames import Stream
from myostream._http import Server

_LOG = logging.getLogger("myostream")
_MAX_BYTES = 32 << 20
_TIMEOUT_SECONDS = 5.0
_RETRY_SECONDS = 0.2
_MIN_INTERVAL_SECONDS = 0.005

# The server learns this machine's clock from the frames, and forgets it after a minute. Until it
# knows that clock, it would take a backlog for new signal, so there is none.
_CLOCK_MEMORY_SECONDS = 30.0
_FRESH_SECONDS = 0.1


@dataclass(frozen=True)
class Block:
    """Samples from first up to end, which fit in one frame."""

    first: int
    end: int
    values: bytes
    captured_at_micros: int
    queued_at: float


class Outbox:
    """Sends blocks in order until each is acknowledged, or has waited for too long.

    Blocks that wait are joined into one frame. Only the sending thread takes blocks out.
    """

    def __init__(self, server: Server, stream: Stream, buffer_seconds: float) -> None:
        self.dropped_samples = 0
        self._server = server
        self._stream = stream
        self._buffer_seconds = buffer_seconds
        self._blocks: deque[Block] = deque()
        self._bytes = 0
        self._changed = threading.Condition()
        self._closed = threading.Event()
        self._failure: Exception | None = None
        self._acknowledged_at = -float("inf")
        self._outage: MyostreamError | None = None
        threading.Thread(target=self._run, name="myostream-sender", daemon=True).start()

    def put(self, block: Block) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._bytes < _MAX_BYTES or self._closed.is_set())
            self._require_working()
            self._blocks.append(block)
            self._bytes += len(block.values)
            self._changed.notify_all()

    def flush(self, timeout: float) -> None:
        with self._changed:
            empty = self._changed.wait_for(
                lambda: not self._blocks or self._closed.is_set(), timeout
            )
            self._require_working()
            if self._outage or not empty:
                raise UnreachableError(
                    f"not every sample was stored: {self._outage or 'the system is too slow'}"
                )

    def close(self) -> None:
        with self._changed:
            self._closed.set()
            self._changed.notify_all()

    def _require_working(self) -> None:
        if self._failure:
            raise self._failure
        if self._closed.is_set():
            raise ValueError("the device has been closed")

    def _run(self) -> None:
        try:
            with closing(self._server.connection(_TIMEOUT_SECONDS)) as connection:
                while blocks := self._next_frame():
                    frame = self._stream.encode(
                        blocks[0].first,
                        b"".join(block.values for block in blocks),
                        blocks[-1].captured_at_micros,
                    )
                    if time.monotonic() - self._acknowledged_at > _TIMEOUT_SECONDS:
                        connection.close()  # A proxy may have dropped it while it was idle.
                    try:
                        self._server.exchange(connection, "POST", "frames", frame)
                    except (UnreachableError, RefusedError) as error:
                        self._failed(error, len(blocks))
                    else:
                        self._stored(len(blocks))
        except Exception as error:
            self._failure = error
            self.close()

    def _next_frame(self) -> list[Block]:
        """Waits for blocks. Returns none once it is closed."""
        with self._changed:
            while not self._closed.is_set():
                if self._outage:
                    self._drop_old()
                if self._blocks:
                    return self._adjoining()
                self._changed.wait()
            return []

    def _adjoining(self) -> list[Block]:
        first = end = self._blocks[0].first
        blocks = []
        for block in self._blocks:
            if block.first != end or block.end - first > self._stream.max_frame_samples:
                break
            blocks.append(block)
            end = block.end
        return blocks

    def _drop_old(self) -> None:
        now = time.monotonic()
        known = now - self._acknowledged_at < _CLOCK_MEMORY_SECONDS
        oldest = now - (self._buffer_seconds if known else _FRESH_SECONDS)
        while self._blocks and self._blocks[0].queued_at < oldest:
            self.dropped_samples += self._remove(1)

    def _remove(self, count: int) -> int:
        """Takes the oldest blocks out, and returns how many samples they had."""
        with self._changed:
            removed = [self._blocks.popleft() for _ in range(count)]
            self._bytes -= sum(len(block.values) for block in removed)
            self._changed.notify_all()
        return sum(block.end - block.first for block in removed)

    def _stored(self, count: int) -> None:
        if self._outage:
            _LOG.warning(
                "%s is sending again; %d samples have been dropped",
                self._stream.device_id,
                self.dropped_samples,
            )
        self._outage = None
        self._acknowledged_at = time.monotonic()
        self._remove(count)
        self._closed.wait(_MIN_INTERVAL_SECONDS)

    def _failed(self, error: MyostreamError, count: int) -> None:
        if isinstance(error, RefusedError) and error.status < 500 and not error.is_temporary:
            raise error
        if not self._outage:
            _LOG.warning("%s cannot send, and will try again: %s", self._stream.device_id, error)
        self._outage = error
        if isinstance(error, RefusedError) and error.status == 500:
            # The same frame would meet the same bug.
            self.dropped_samples += self._remove(count)
        self._closed.wait(_RETRY_SECONDS)
