"""Features of one channel in time. Each works along the last axis; docs/features.md defines it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .arrays import POWER_FLOOR, Array, log, mean, ratio, total

_AR_ORDER = 4
_ENTROPY_BINS = 16


def _centred(x: Array) -> Array:
    centred: Array = x - mean(x)[..., None]
    return centred


def _variance(x: Array) -> Array:
    return mean(_centred(x) ** 2)


def _length(x: Array) -> Array:
    return total(abs(np.diff(x)))


def _mobility(x: Array) -> Array:
    return np.sqrt(ratio(_variance(np.diff(x)), _variance(x)))


def _moment(x: Array, order: int) -> Array:
    return ratio(mean(_centred(x) ** order), _variance(x) ** (order / 2))


def _tapered(x: Array, outer_weight: float | None) -> Array:
    index = np.arange(1, x.shape[-1] + 1)
    position = 4 * np.minimum(index, x.shape[-1] - index) / x.shape[-1]
    outer = position if outer_weight is None else np.full(len(index), outer_weight)
    return mean(np.where(position >= 1, 1, outer) * abs(x))


def _l_scale(x: Array) -> Array:
    n = x.shape[-1]
    return ratio(np.sort(x) @ (2.0 * np.arange(n) - n + 1), n * (n - 1))


def _entropy(x: Array) -> Array:
    above = x - x.min(-1, keepdims=True)
    bins = np.minimum(
        np.floor(above * ratio(_ENTROPY_BINS, above.max(-1, keepdims=True))), _ENTROPY_BINS - 1
    )
    shares = np.stack([(bins == b).mean(-1) for b in range(_ENTROPY_BINS)], -1)
    bits: Array = -(shares * log(shares)).sum(-1) / np.log(2)
    return bits


def _katz_dimension(x: Array) -> Array:
    n = x.shape[-1]
    if n <= 2:
        return np.ones(x.shape[:-1])
    path = np.hypot(1, np.diff(x)).sum(-1)
    reach = np.hypot(np.arange(n), x - x[..., :1]).max(-1)
    return ratio(np.log(n - 1), np.log(n - 1) + np.log(reach / path))


def _autoregression(x: Array) -> Array:
    """Solve the Yule-Walker equations by Levinson's recursion, which a flat channel survives."""
    n = x.shape[-1]
    lags = range(_AR_ORDER + 1)
    correlation = np.stack([(x[..., k:] * x[..., : max(0, n - k)]).sum(-1) for k in lags], -1)
    coefficients = np.zeros_like(correlation)
    coefficients[..., 0] = 1
    error = correlation[..., 0]
    for order in lags[1:]:
        residual = (coefficients[..., :order] * correlation[..., order:0:-1]).sum(-1)
        reflection = -ratio(residual, np.maximum(error, 0))
        mirrored = coefficients[..., order - 1 :: -1]
        coefficients[..., 1 : order + 1] += reflection[..., None] * mirrored
        error = error * (1 - reflection**2)
    return np.asarray(coefficients[..., 1:])


def _shape(x: Array) -> Array:
    def unit(values: Array) -> Array:
        return ratio(values, np.sqrt(mean(values**2))[..., None])

    y = unit(x)
    heard = (x**2).sum(-1) >= POWER_FLOOR
    spikiness = [heard * log(mean(abs(y))), heard * log(mean(y**4))]
    return np.stack([*spikiness, mean(y**3), mean(unit(np.diff(x)) ** 3)], -1)


def _descriptors(x: Array) -> Array:
    bends = np.diff(x, 2)
    m0, m2, m4 = (
        value**0.1 / 0.1
        for value in (
            ratio(np.sqrt((x**2).sum(-1)), x.shape[-1] - 1),
            np.sqrt(mean(np.diff(x) ** 2)),
            np.sqrt(ratio((bends**2).sum(-1), x.shape[-1] - 1)),
        )
    )
    sparseness = ratio(np.sqrt(abs((m0 - m2) * (m0 - m4))), m0)
    irregularity = ratio(m2, np.sqrt(m0 * m4))
    length_ratio = np.sqrt(ratio(_length(x), abs(bends).sum(-1)))
    return log(abs(np.stack([m0, m0 - m2, m0 - m4, sparseness, irregularity, length_ratio])))


def _spectral_moment(x: Array, index: int) -> Array:
    a, b = _descriptors(x)[index], _descriptors(np.log(x**2 + 2.0**-52))[index]
    return ratio(-2 * a * b, a**2 + b**2)


# The three counts compare in 32 bits, as Java does, so that a tie falls on the same side.


def _zero_crossings(x: Array, threshold: float) -> Array:
    y = x.astype(np.float32)
    crossed = (y[..., 1:] * y[..., :-1] < 0) & (abs(np.diff(y)) >= np.float32(threshold))
    return np.asarray(crossed.sum(-1), np.float64)


def _slope_changes(x: Array, threshold: float) -> Array:
    steps = np.diff(x.astype(np.float32))
    turned = steps[..., :-1] * -steps[..., 1:] >= np.float32(threshold)
    return np.asarray(turned.sum(-1), np.float64)


def _jumps(x: Array, threshold: float) -> Array:
    jumped = abs(np.diff(x.astype(np.float32))) > np.float32(threshold)
    return np.asarray(jumped.sum(-1), np.float64)


WITH_SETTING: dict[str, tuple[float, Callable[[Array, float], Array]]] = {
    "FC": (1, lambda x, unit: _katz_dimension(ratio(x, unit))),
    "LOG": (1, lambda x, unit: np.exp(mean(log(abs(ratio(x, unit)))))),
    "MMAV1": (0.5, _tapered),
    "MYOP": (0.016, lambda x, threshold: mean(abs(x) > threshold)),
    "SSC": (0, _slope_changes),
    "WAMP": (0.002, _jumps),
    "Y3": (1, lambda x, unit: abs(mean(ratio(x, unit) ** 3))),
    "Y4": (1, lambda x, unit: mean(ratio(x, unit) ** 4)),
    "Y5": (1, lambda x, unit: abs(mean(ratio(x, unit) ** 5))),
    "ZC": (0, _zero_crossings),
}
"""The features that take a setting, each with its default."""

PLAIN: dict[str, Callable[[Array], Array]] = {
    "AAC": lambda x: _length(x) / x.shape[-1],
    "AAV": mean,
    "ACT": _variance,
    "AR": _autoregression,
    "COMP": lambda x: ratio(_mobility(np.diff(x)), _mobility(x)),
    "DASDV": lambda x: np.sqrt(mean(np.diff(x) ** 2)),
    "IAV": lambda x: total(abs(x)),
    "IRF": lambda x: _spectral_moment(x, 4),
    "KURT": lambda x: _moment(x, 4),
    "LD": lambda x: np.exp(mean(log(abs(x) + 1))),
    "LS": _l_scale,
    "M0": lambda x: _spectral_moment(x, 0),
    "M2": lambda x: _spectral_moment(x, 1),
    "M4": lambda x: _spectral_moment(x, 2),
    "MAD": lambda x: mean(abs(_centred(x))),
    "MAV": lambda x: mean(abs(x)),
    "MAVSLP": lambda x: (
        mean(abs(x[..., x.shape[-1] // 2 :])) - mean(abs(x[..., : x.shape[-1] // 2]))
    ),
    "MFL": lambda x: ratio(log(_length(x)), np.log(10)),
    "MMAV2": lambda x: _tapered(x, None),
    "MOB": _mobility,
    "MPK": lambda x: np.asarray(x.max(-1)),
    "MSR": lambda x: np.hypot(mean(np.sqrt(x.clip(0))), mean(np.sqrt((-x).clip(0)))),
    "RMS": lambda x: np.sqrt(mean(x**2)),
    "SE": _entropy,
    "SHAPE": _shape,
    "SKEW": lambda x: _moment(x, 3),
    "SPARSI": lambda x: _spectral_moment(x, 3),
    "SSI": lambda x: total(x**2),
    "STD": lambda x: np.sqrt(ratio((_centred(x) ** 2).sum(-1), x.shape[-1] - 1)),
    "VAR": lambda x: mean(x**2),
    "WL": _length,
    "WLF": lambda x: _spectral_moment(x, 5),
}
"""The features that need only the samples."""
