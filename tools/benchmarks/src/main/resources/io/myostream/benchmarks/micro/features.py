"""The benchmarked features in NumPy, on batches of windows with no loop over windows or channels.

Arguments: FEATURES CHANNELS LENGTH RATE SECONDS. Standard input holds float32 samples, row by row.
It tries both precisions and several batch sizes for SECONDS each, and reports the fastest.
"""
import json
import sys
import time
from functools import cached_property

import numpy as np

names = sys.argv[1].split(",")
channels, length, rate, seconds = map(int, sys.argv[2:])
size = 1 << (length - 1).bit_length()
ramp = np.minimum(np.arange(length), np.arange(length)[::-1]) / (0.1 * (length - 1))
taper = (1 - np.cos(np.pi * np.minimum(ramp, 1))) / 2 / length
wide = np.ceil(np.array([20, 70, 130, 220, 500]) * size / rate - 1e-9).astype(int)
narrow = np.ceil(np.geomspace(15, rate / 2, 11) * size / rate - 1e-9).astype(int)
ranks = (2 * np.arange(length) - length + 1) / length / (length - 1)
triangles = {n: np.triu_indices(n) for n in (channels, 2 * channels)}


def log_covariance(x):
    n = x.shape[1]
    covariance = x @ x.transpose(0, 2, 1) / x.shape[2]
    values, vectors = np.linalg.eigh(covariance)
    logs = np.log(values + 0.001 * values.mean(1, keepdims=True))
    return ((vectors * logs[:, None]) @ vectors.transpose(0, 2, 1))[(slice(None), *triangles[n])]


def dot(a, b):
    return np.einsum("wcs,wcs->wc", a, b)


class Batch:
    """Windows by channels by samples. What several features need is computed once."""

    def __init__(self, x):
        self.x = x
        self.d = np.diff(x)
        self.magnitude = np.abs(x)
        self.step = np.abs(self.d)

    @cached_property
    def spectrum(self):
        return np.fft.rfft(self.x * taper, size)

    def MAV(self):
        return self.magnitude.mean(2)

    def ZC(self):
        return np.count_nonzero(self.x[..., 1:] * self.x[..., :-1] < 0, 2)

    def SSC(self):
        return np.count_nonzero(self.d[..., 1:] * self.d[..., :-1] <= 0, 2)

    def WL(self):
        return self.step.sum(2)

    def LS(self):
        return np.sort(self.x) @ ranks.astype(self.x.dtype)

    def MFL(self):
        return np.log10(self.WL())

    def MSR(self):
        root = np.sqrt(self.magnitude)
        return np.hypot(root.sum(2), np.copysign(root, self.x).sum(2)) / np.sqrt(2) / length

    def WAMP(self):
        return np.count_nonzero(self.step > 0.002, 2)

    def LOGCOV(self):
        return log_covariance(self.x)

    def DLOGCOV(self):
        return log_covariance(self.d)

    def LAGCOV(self):
        lag = round(0.002 * rate)
        return log_covariance(np.concatenate([self.x[..., :-lag], self.x[..., lag:]], 1))

    def BANDCOV(self):
        parts = self.spectrum.view(np.float64)
        return np.hstack([log_covariance(parts[..., 2 * a : 2 * b]) for a, b in zip(wide, wide[1:])])

    def BANDPOW(self):
        bins = self.spectrum[..., : narrow[-1]]
        power = np.add.reduceat(bins.real**2 + bins.imag**2, narrow[:-1], 2) / np.diff(narrow)
        return np.log(power + 1e-6 * power.mean((1, 2), keepdims=True))

    def SHAPE(self):
        squares, steps = self.x * self.x, self.d * self.d
        power, step_power = squares.mean(2), steps.mean(2)
        values = [
            np.log(self.MAV() / np.sqrt(power)),
            np.log(dot(squares, squares) / length / power**2),
            dot(squares, self.x) / length / power**1.5,
            dot(steps, self.d) / (length - 1) / step_power**1.5,
        ]
        return np.stack(values, 2)


def extract(x):
    batch = Batch(x)
    return np.hstack([getattr(batch, name)().reshape(len(x), -1) for name in names])


def micros(x, count):
    started, done = time.perf_counter(), 0
    while done == 0 or time.perf_counter() - started < seconds:
        for at in range(0, len(x), count):
            extract(x[at : at + count])
        done += len(x)
    return 1e6 * (time.perf_counter() - started) / done


samples = np.frombuffer(sys.stdin.buffer.read(), "<f4")
windows = np.ascontiguousarray(samples.reshape(-1, length, channels).transpose(0, 2, 1))
fastest = min(micros(windows.astype(kind), count) for kind in ("f4", "f8") for count in (8, 32, 256))
json.dump({"micros": fastest, "vector": extract(windows[:1].astype("f8"))[0].tolist()}, sys.stdout)
