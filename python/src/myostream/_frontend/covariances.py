"""The features that are matrix logarithms of covariances between channels."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import POWER_FLOOR, Array
from .spectra import wide_bands

_RIDGE = 0.001
_LAG_SECONDS = 0.002


def _log_covariance(x: Array) -> Array:
    """Return the upper triangle, row by row."""
    size = x.shape[1]
    covariance = x @ x.swapaxes(1, 2) / max(1, x.shape[2])
    power = np.maximum(np.trace(covariance, axis1=1, axis2=2) / size, POWER_FLOOR)
    values, vectors = np.linalg.eigh(covariance + _RIDGE * power[:, None, None] * np.eye(size))
    logarithm = vectors * np.log(values)[:, None] @ vectors.swapaxes(1, 2)
    rows, columns = np.triu_indices(size)
    triangle: Array = logarithm[:, rows, columns]
    return triangle


def _with_delayed_copies(x: Array, rate_hz: float) -> list[Array]:
    length = x.shape[-1]
    lag = min(length - 1, max(1, math.floor(_LAG_SECONDS * rate_hz + 0.5)))
    return [np.concatenate([x[..., : length - lag], x[..., lag:]], 1)]


_KINDS: dict[str, tuple[int, Callable[[Array, float], list[Array]]]] = {
    "LOGCOV": (16, lambda x, _: [x]),
    "DLOGCOV": (16, lambda x, _: [np.diff(x)]),
    "BANDCOV": (12, wide_bands),
    "LAGCOV": (12, _with_delayed_copies),
}
"""For each feature, the most channels in a block, and what its covariances are taken of."""

NAMES = frozenset(_KINDS)


def log_covariances(name: str, x: Array, rate_hz: float) -> Array:
    """Return one of NAMES as windows by values, block of neighbouring channels by block."""
    largest, inputs = _KINDS[name]
    channels = x.shape[1]
    blocks = math.ceil(channels / largest)
    return np.concatenate(
        [
            _log_covariance(part)
            for b in range(blocks)
            for part in inputs(x[:, b * channels // blocks : (b + 1) * channels // blocks], rate_hz)
        ],
        1,
    )
