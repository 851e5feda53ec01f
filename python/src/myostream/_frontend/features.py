"""Feature vectors, from the list that a model's card gives."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import covariances, spectra, waveforms
from .arrays import Array, mean
from .errors import UnsupportedRecipeError

_FORM = re.compile(r"(\w+)(?::([\d.eE+-]+))?(?:@([\d+]+))?")

_SPECTRAL: dict[str, Callable[[Array, float], Array]] = {
    "BANDPOW": spectra.band_powers,
    "MDF": spectra.median_frequency,
    "MNF": spectra.mean_frequency,
    "MNP": lambda x, _: mean(spectra.power(x)),
}

NAMES = frozenset({*_SPECTRAL, *waveforms.PLAIN, *waveforms.WITH_SETTING, *covariances.NAMES})


@dataclass(frozen=True)
class Feature:
    """One feature as a model uses it. Its channels count from 0, and none means all."""

    name: str
    setting: float | None
    channels: tuple[int, ...]

    @classmethod
    def parse(cls, text: str) -> Feature:
        """Read NAME[:SETTING][@CHANNEL+CHANNEL], or refuse it by name."""
        parts = _FORM.fullmatch(text)
        if parts is None or parts[1] not in NAMES:
            raise UnsupportedRecipeError(f"the feature {text}")
        channels = tuple(int(c) - 1 for c in parts[3].split("+")) if parts[3] else ()
        return cls(parts[1], float(parts[2]) if parts[2] else None, channels)

    def of(self, windows: Array, rate_hz: float) -> Array:
        """Turn windows by channels by time into windows by values."""
        chosen = list(self.channels or range(windows.shape[1]))
        if self.name in covariances.NAMES:
            return covariances.log_covariances(self.name, windows[:, chosen], rate_hz)
        if self.name in _SPECTRAL:
            values = _SPECTRAL[self.name](windows, rate_hz)
        elif self.name in waveforms.WITH_SETTING:
            default, formula = waveforms.WITH_SETTING[self.name]
            values = formula(windows, default if self.setting is None else self.setting)
        else:
            values = waveforms.PLAIN[self.name](windows)
        return values[:, chosen].reshape(len(windows), -1)


def vectors(features: list[Feature], windows: Array, rate_hz: float) -> Array:
    """Return each window's vector: feature by feature, and within each channel by channel."""
    return np.concatenate([feature.of(windows, rate_hz) for feature in features], 1)
