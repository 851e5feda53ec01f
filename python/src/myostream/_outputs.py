"""What a robot acts on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Union

TIMEOUT = "TIMEOUT"


@dataclass(frozen=True)
class Gesture:
    """A held gesture. Act on gesture and intensity alone: they rest in every state but OK.

    The state is the server's, or TIMEOUT once its decisions have stopped or grown old.
    """

    gesture: str = "rest"
    intensity: float = 0.0
    state: str = TIMEOUT
    session_id: str = ""
    end_sample: int = 0
    probabilities: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Event:
    """One brief gesture, such as a snap. Each comes at most once, and never late."""

    gesture: str
    intensity: float
    confidence: float
    session_id: str
    end_sample: int


@dataclass(frozen=True)
class Motion:
    """Continuous axes. In every state but OK, a speed is 0 and a position keeps its last value.

    The axes that are not named in positions are speeds. An axis is left out until it has a value.
    """

    axes: Mapping[str, float] = field(default_factory=dict)
    positions: frozenset[str] = frozenset()
    state: str = TIMEOUT
    session_id: str = ""
    end_sample: int = 0


Output = Union[Gesture, Event, Motion]
