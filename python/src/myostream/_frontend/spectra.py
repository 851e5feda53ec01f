"""Features of the spectrum. Windows are arrays of windows by channels by time."""

import math

import numpy as np
from numpy.typing import NDArray

from .arrays import FLOOR, POWER_FLOOR, Array, ratio

_WIDE_EDGES_HZ = np.array([20.0, 70, 130, 220, 500])
_NARROW_BANDS = 10

Spectra = NDArray[np.complex128]


def _padded(length: int, least: int) -> int:
    return max(least, 1 << (length - 1).bit_length())


def _bands(x: Array, rate_hz: float, edges_hz: Array) -> list[Spectra]:
    """Cut the tapered spectrum at these edges. A band that holds no bin takes the next one."""
    length = x.shape[-1]
    size = _padded(length, 4)
    index = np.arange(length)
    inside = np.minimum(1, np.minimum(index, length - 1 - index) / max(1, 0.1 * (length - 1)))
    spectra = np.fft.rfft(x * (1 - np.cos(np.pi * inside)) / 2 / length, size)
    bins = [min(size // 2, max(1, math.ceil(hz * size / rate_hz - 1e-9))) for hz in edges_hz]
    return [
        spectra[..., min(low, size // 2 - 1) :][..., : max(1, high - low)]
        for low, high in zip(bins, bins[1:])
    ]


def _wide_edges(rate_hz: float) -> Array:
    top = min(_WIDE_EDGES_HZ[-1], rate_hz / 2)
    bottom = min(_WIDE_EDGES_HZ[0], top / 5)
    edges: Array = np.interp(_WIDE_EDGES_HZ, _WIDE_EDGES_HZ[[0, -1]], [bottom, top])
    return edges


def wide_bands(x: Array, rate_hz: float) -> list[Array]:
    """Return BANDCOV's four bands, with the real and imaginary parts of the bins as samples."""
    return [
        np.concatenate([band.real, band.imag], -1)
        for band in _bands(x, rate_hz, _wide_edges(rate_hz))
    ]


def band_powers(x: Array, rate_hz: float) -> Array:
    """Return BANDPOW, as windows by channels by bands. Its floor depends on every channel."""
    lowest = 15 * _wide_edges(rate_hz)[0] / _WIDE_EDGES_HZ[0]
    span = min(1000, rate_hz / 2) / lowest
    edges = lowest * span ** (np.arange(_NARROW_BANDS + 1) / _NARROW_BANDS)
    powers = np.stack([(abs(band) ** 2).mean(-1) for band in _bands(x, rate_hz, edges)], -1)
    floor = np.maximum(1e-6 * powers.mean((1, 2), keepdims=True), POWER_FLOOR)
    logarithms: Array = np.log(powers + floor)
    return logarithms


def power(x: Array) -> Array:
    """Return the power in each bin below half the rate, with no taper."""
    size = _padded(x.shape[-1], 2)
    powers: Array = abs(np.fft.rfft(x, size)[..., : size // 2] / x.shape[-1]) ** 2
    return powers


def mean_frequency(x: Array, rate_hz: float) -> Array:
    """Return MNF. The last bin counts as half the rate."""
    powers = power(x)
    bins = powers.shape[-1]
    return ratio(powers @ np.arange(bins) * rate_hz / 2, powers.sum(-1) * (bins - 1))


def median_frequency(x: Array, rate_hz: float) -> Array:
    """Return MDF. The last bin counts as half the rate."""
    sums = power(x).cumsum(-1)
    return ratio((sums > sums[..., -1:] / 2).argmax(-1) * rate_hz / 2, sums.shape[-1] - 1)


def spectrogram(x: Array, frame: int, hop: int) -> Array:
    """Return the log STFT magnitude, as windows by channels by frequencies by frames."""
    first = (x.shape[-1] - frame) % hop
    frames = np.lib.stride_tricks.sliding_window_view(x, frame, -1)[:, :, first::hop]
    taper = 0.5 - 0.5 * np.cos(2 * np.pi * np.arange(frame) / frame)
    floor = 0.01 * np.sqrt((x**2).mean((1, 2))) + FLOOR
    magnitudes = abs(np.fft.rfft(frames * taper)).swapaxes(2, 3)
    logarithms: Array = np.log(magnitudes + floor[:, None, None, None])
    return logarithms
