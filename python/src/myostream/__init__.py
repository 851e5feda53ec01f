"""A client of Myostream: sends EMG as a device, and reads gestures, events and axes."""

from myostream._client import Client
from myostream._device import Device
from myostream._errors import MyostreamError, RefusedError, TrainingError, UnreachableError
from myostream._feed import Feed
from myostream._outputs import Event, Gesture, Motion, Output

__all__ = [
    "Client",
    "Device",
    "Event",
    "Feed",
    "Gesture",
    "Motion",
    "MyostreamError",
    "Output",
    "RefusedError",
    "TrainingError",
    "UnreachableError",
]
