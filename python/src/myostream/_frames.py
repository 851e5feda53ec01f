"""The EmgFrame record in Avro's single-object encoding. Its schema never changes."""

from __future__ import annotations

import struct
from dataclasses import dataclass

MAX_CHANNELS = 512
MAX_SAMPLE_BYTES = 512 << 10
MAX_SECONDS = 60
MAX_VALUE = 1e12
VALUE_BYTES = 4

_HEADER = bytes.fromhex("c301dc4e405cab11ee59")
_FLOAT32 = 3


def _number(value: int) -> bytes:
    rest = (value << 1) ^ (value >> 63)
    encoded = bytearray()
    while rest > 0x7F:
        encoded.append(rest & 0x7F | 0x80)
        rest >>= 7
    encoded.append(rest)
    return bytes(encoded)


def _counted(data: bytes) -> bytes:
    return _number(len(data)) + data


@dataclass(frozen=True)
class Stream:
    """What all the frames of a session have in common."""

    device_id: str
    session_id: str
    rate_hz: float
    channels: int
    unit: str

    @property
    def max_frame_samples(self) -> int:
        return min(
            MAX_SAMPLE_BYTES // VALUE_BYTES // self.channels, int(MAX_SECONDS * self.rate_hz)
        )

    def encode(self, first_sample: int, samples: bytes, captured_at_micros: int) -> bytes:
        """A frame of little-endian float32 values: all channels of one sample, then the next."""
        return b"".join(
            (
                _HEADER,
                _counted(self.device_id.encode()),
                _counted(self.session_id.encode()),
                _number(first_sample),
                struct.pack("<d", self.rate_hz),
                _number(self.channels),
                _number(_FLOAT32),
                _counted(samples),
                struct.pack("<d", 1.0),
                _counted(self.unit.encode()),
                _number(captured_at_micros),
            )
        )
