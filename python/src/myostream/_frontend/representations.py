"""What a model sees of its windows."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import POWER_FLOOR, Array
from .errors import UnsupportedRecipeError
from .features import Feature, vectors
from .spectra import spectrogram


@dataclass(frozen=True)
class Representation:
    """Turns windows by channels by time into tensors.

    With history, `lags` says how many samples earlier the other windows start, oldest first, and
    their tensors go before the window's own.
    """

    of: Callable[[Array], Array]
    lags: tuple[int, ...] = ()

    @classmethod
    def parse(cls, text: str, rate_hz: float) -> Representation:
        """Read a card's representation, or refuse it by name."""
        if text == "samples":
            return cls(lambda windows: windows)
        if listed := re.fullmatch(r"(?:features|history:([\d,]+)):(.+)", text):
            features = [Feature.parse(name) for name in listed[2].split(",")]
            lags = tuple(int(lag) for lag in listed[1].split(",")) if listed[1] else ()
            return cls(lambda windows: vectors(features, windows, rate_hz), lags)
        if sizes := re.fullmatch(r"stft:(\d+)/(\d+)", text):
            frame, hop = int(sizes[1]), int(sizes[2])
            return cls(lambda windows: spectrogram(windows, frame, hop))
        if count := re.fullmatch(r"envelopes:(\d+)", text):
            steps = int(count[1])
            return cls(lambda windows: _envelopes(windows, steps))
        raise UnsupportedRecipeError(f"the representation {text}")


def _envelopes(windows: Array, steps: int) -> Array:
    count, channels, length = windows.shape
    size = length // steps
    x = windows[..., length - steps * size :].reshape(count, channels, steps, size).swapaxes(1, 2)
    power = (x**2).sum(-1)
    power += 1e-5 * power.mean(-1, keepdims=True) + POWER_FLOOR
    lagged = (x[..., 1:] * x[..., :-1]).sum(-1) / power
    paired = (x * np.roll(x, -1, 2)).sum(-1) / np.sqrt(power * np.roll(power, -1, 2))
    return np.stack([np.log(power / size) / 2, lagged, paired], 2)
