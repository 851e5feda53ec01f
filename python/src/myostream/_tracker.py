"""The robot's timeout: what one device asks for now, from what has come so far."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from myostream._outputs import TIMEOUT, Event, Gesture, Motion

Message = Mapping[str, Any]

_REMEMBERED_EVENTS = 256

# A hold ends this much early, so that the loop has rest within the timeout.
_MARGIN_SECONDS = 0.01

# The server's clock is taken to run a little slow, so that this side never gets ahead of it.
_CLOCK_RATE = 1 - 200e-6


class _Order:
    """Recognises a window that comes again after a service has been restarted."""

    def __init__(self) -> None:
        self._newest: Message | None = None

    def is_repeat(self, message: Message) -> bool:
        newest = self._newest
        if (
            newest
            and message["sessionId"] == newest["sessionId"]
            and message["endSample"] <= newest["endSample"]
            and message["receivedAtMicros"] <= newest["receivedAtMicros"]
        ):
            return True
        self._newest = message
        return False


class Tracker:
    """Holds each output until its signal is too old, or for the timeout if that is sooner.

    Every now is in seconds of one monotonic clock. The server's clock is worked out from the
    quickest message, so this machine's need not be right. Not safe for several threads.
    """

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._server_micros = self._synced_at = 0.0
        self._gesture, self._gesture_until, self._gestures = Gesture(), 0.0, _Order()
        self._motion, self._motion_until, self._motions = Motion(), 0.0, _Order()
        self._events: deque[tuple[Event, float]] = deque(maxlen=_REMEMBERED_EVENTS)
        self._seen: deque[tuple[str, int]] = deque(maxlen=_REMEMBERED_EVENTS)

    def connected(self, server_micros: int, now: float) -> None:
        self._server_micros, self._synced_at = server_micros, now

    def disconnected(self) -> None:
        self._gesture_until = self._motion_until = -float("inf")

    def accept(self, kind: str, message: Message, now: float) -> bool:
        """Takes a gesture, an event or a motion. Returns whether it came in time."""
        server_micros = self._server_micros + 1e6 * _CLOCK_RATE * (now - self._synced_at)
        if message["decidedAtMicros"] > server_micros:
            server_micros = message["decidedAtMicros"]
            self.connected(message["decidedAtMicros"], now)
        life = float(message["expiresAtMicros"] - server_micros) / 1e6
        until = now + min(self._timeout, life) - _MARGIN_SECONDS
        if kind == "gesture":
            self._take_gesture(message, until)
        elif kind == "motion":
            self._take_motion(message, until, now)
        elif kind == "event":
            self._take_event(message, until)
        return until > now

    def _take_gesture(self, message: Message, until: float) -> None:
        if self._gestures.is_repeat(message) and message["gesture"].lower() != "rest":
            return
        self._gesture_until = until
        self._gesture = Gesture(
            message["gesture"],
            message["intensity"],
            message["state"],
            message["sessionId"],
            message["endSample"],
            message["probabilities"],
        )

    def _take_motion(self, message: Message, until: float, now: float) -> None:
        moves = message["state"] == "OK" and until > now
        if self._motions.is_repeat(message) and moves:
            return
        named = frozenset(message["positions"])
        given = frozenset(message["axes"]) - named
        positions = (self._motion.positions - given) | named
        # A speed's last value must not become a position.
        axes = {
            name: value
            for name, value in self._still().items()
            if name in self._motion.positions or name not in positions
        }
        axes.update(message["axes"] if moves else dict.fromkeys(given, 0.0))
        self._motion_until = until
        self._motion = Motion(
            axes, positions, message["state"], message["sessionId"], message["endSample"]
        )

    def _take_event(self, message: Message, until: float) -> None:
        key = (message["sessionId"], message["endSample"])
        if key not in self._seen:
            self._seen.append(key)
            event = Event(message["gesture"], message["intensity"], message["confidence"], *key)
            self._events.append((event, until))

    def _still(self) -> dict[str, float]:
        positions = self._motion.positions
        return {name: x if name in positions else 0.0 for name, x in self._motion.axes.items()}

    def gesture(self, now: float) -> Gesture:
        return self._gesture if now < self._gesture_until else Gesture()

    def motion(self, now: float) -> Motion:
        if now < self._motion_until:
            return self._motion
        return replace(self._motion, axes=self._still(), state=TIMEOUT)

    def next_event(self, now: float) -> Event | None:
        """Takes out the oldest event that has not expired."""
        while self._events:
            event, until = self._events.popleft()
            if now < until:
                return event
        return None

    def next_expiry(self, now: float) -> float:
        ends = (self._gesture_until, self._motion_until)
        return min((end for end in ends if end > now), default=float("inf"))
