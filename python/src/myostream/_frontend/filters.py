"""Filters and decimation."""

from __future__ import annotations

import re

import numpy as np
from scipy import signal

from .arrays import Array
from .errors import UnsupportedRecipeError

_FORM = re.compile(r"(highpass|lowpass|bandpass|bandstop|notch):([\d.]+(?:-[\d.]+)?)(?::(\d+))?")
_NOTCH_QUALITY = 30


def _sections(text: str, rate_hz: float) -> Array:
    parts = _FORM.fullmatch(text)
    if parts is None:
        raise UnsupportedRecipeError(f"the filter {text}")
    edges = np.squeeze([float(hz) for hz in parts[2].split("-")])
    if parts[1] == "notch":
        notch = np.concatenate(signal.iirnotch(float(edges), _NOTCH_QUALITY, rate_hz))
        return np.tile(notch, (int(parts[3] or 2) // 2, 1))
    return np.asarray(signal.butter(int(parts[3] or 4), edges, parts[1], fs=rate_hz, output="sos"))


class Conditioner:
    """Filters and decimates one stream, as if its first sample had always been there."""

    def __init__(self, filters: str, decimation: int, rate_hz: float) -> None:
        texts = [] if filters == "none" else filters.split(",")
        if decimation > 1:
            texts.append(f"lowpass:{0.4 * rate_hz / decimation}:8")
        self._sections = [_sections(text, rate_hz) for text in texts]
        self._decimation = decimation
        self._state: Array | None = None
        self._seen = 0

    def push(self, samples: Array) -> Array:
        """Take the next samples by channels, and return those that are kept, in 32-bit values."""
        if self._sections and len(samples):
            sections = np.concatenate(self._sections)
            if self._state is None:
                self._state = signal.sosfilt_zi(sections)[..., None] * samples[0]
            samples, self._state = signal.sosfilt(sections, samples, 0, self._state)
        first = (-self._seen - 1) % self._decimation
        self._seen += len(samples)
        return samples[first :: self._decimation].astype(np.float32).astype(np.float64)
