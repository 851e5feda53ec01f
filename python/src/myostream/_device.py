"""NumPy arrays as a live device."""

from __future__ import annotations

import time
import uuid

import numpy as np
import numpy.typing as npt

from myostream._frames import MAX_CHANNELS, MAX_VALUE, Stream
from myostream._http import Server, require_name
from myostream._outbox import Block, Outbox
from myostream._training import post_label


class Device:
    """One session of a device, from Client.device. Send to it from one thread at a time."""

    def __init__(
        self,
        server: Server,
        device_id: str,
        rate_hz: float,
        channels: int,
        unit: str,
        buffer_seconds: float,
    ) -> None:
        if not 1 <= rate_hz <= 50_000:
            raise ValueError(f"rate_hz must be from 1 to 50,000, got {rate_hz}")
        if not 1 <= channels <= MAX_CHANNELS:
            raise ValueError(f"channels must be from 1 to {MAX_CHANNELS}, got {channels}")
        if not buffer_seconds >= 0:
            raise ValueError(f"buffer_seconds must be 0 or more, got {buffer_seconds}")
        self._server = server
        self._stream = Stream(
            require_name(device_id, "the device"),
            str(uuid.uuid4()),
            float(rate_hz),
            int(channels),
            unit,
        )
        self._next_sample = 0
        self._outbox = Outbox(server, self._stream, buffer_seconds)

    @property
    def session_id(self) -> str:
        return self._stream.session_id

    @property
    def next_sample(self) -> int:
        """The index that the next sample will have."""
        return self._next_sample

    @property
    def dropped_samples(self) -> int:
        """How many samples were given up, because the system was away for too long."""
        return self._outbox.dropped_samples

    def send(self, samples: npt.ArrayLike, *, captured_at: float | None = None) -> range:
        """Queues an array of samples by channels, and returns the indices that they got.

        Its last sample counts as measured now, or at captured_at, in seconds of time.time().
        Raises RefusedError if the server has refused earlier samples for good.
        """
        values = self._checked(samples)
        first, end = self._next_sample, self._next_sample + len(values)
        last_at = time.time() if captured_at is None else captured_at
        step = self._stream.max_frame_samples
        for start in range(first, end, step):
            stop = min(end, start + step)
            self._outbox.put(
                Block(
                    start,
                    stop,
                    values[start - first : stop - first].tobytes(),
                    round(1e6 * (last_at - (end - stop) / self._stream.rate_hz)),
                    time.monotonic(),
                )
            )
            self._next_sample = stop
        return range(first, end)

    def _checked(self, samples: npt.ArrayLike) -> npt.NDArray[np.float32]:
        values = np.asarray(samples, dtype=np.float64)
        channels = self._stream.channels
        if values.ndim == 1 and (channels == 1 or len(values) in (0, channels)):
            values = values.reshape(-1, channels)
        if values.ndim != 2 or values.shape[1] != channels:
            hint = "; transpose it with .T" if values.shape[:-1] == (channels,) else ""
            raise ValueError(
                f"the array must have a row for each sample and {channels} columns, but its shape"
                f" is {values.shape}{hint}"
            )
        if not np.all(np.abs(values) <= MAX_VALUE):
            raise ValueError(
                "the array holds NaN or a value beyond 1e12; leave lost samples out, and count"
                " them with skip()"
            )
        return values.astype("<f4")

    def skip(self, count: int) -> None:
        """Counts samples that the sensor has lost, so that no window spans the gap."""
        if count < 0:
            raise ValueError(f"the count of lost samples must be 0 or more, got {count}")
        self._next_sample += int(count)

    def label(self, subject: str, gesture: str, samples: range) -> str:
        """Says that these samples are one repetition of a gesture. Returns the label's id."""
        stream = self._stream
        return post_label(
            self._server, subject, gesture, stream.device_id, stream.session_id, samples
        )

    def flush(self, timeout: float = 10.0) -> None:
        """Waits until the server has what is queued, or raises UnreachableError."""
        self._outbox.flush(timeout)

    def close(self) -> None:
        """Ends the session at once. Leaving a with block in good order flushes first."""
        self._outbox.close()

    def __enter__(self) -> Device:
        return self

    def __exit__(self, kind: type[BaseException] | None, *unused: object) -> None:
        try:
            if kind is None:
                self.flush()
        finally:
            self.close()
