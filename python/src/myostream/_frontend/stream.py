"""The whole way from a stream's samples to a model's input."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Array
from .filters import Conditioner
from .representations import Representation

_BATCH = 64

Batch = tuple[NDArray[np.int64], NDArray[np.float32]]


class FrontEnd:
    """Follows a card's recipe on one unbroken stream. After a gap, start a new one."""

    def __init__(self, recipe: Mapping[str, Any]) -> None:
        """Raise UnsupportedRecipeError, naming the part, if the recipe cannot be followed."""
        self._channels = int(recipe["channels"])
        self._decimation = int(recipe["decimation"])
        self._length = int(recipe["window"])
        self._hop = int(recipe["hop"])
        rate_hz = float(recipe["sampleRateHz"])
        self._conditioner = Conditioner(recipe["filter"], self._decimation, rate_hz)
        self._representation = Representation.parse(
            recipe["representation"], rate_hz / self._decimation
        )
        self._kept: Array = np.zeros((0, self._channels))
        self._dropped = 0
        self._next_start = 0

    def push(self, samples: ArrayLike) -> Iterator[Batch]:
        """Take the next samples by channels, and give the windows that they finish, in batches.

        A batch is each window's end sample, one past its last, and each window's tensor.
        """
        block = np.asarray(samples, np.float32).astype(np.float64)
        if block.ndim != 2 or block.shape[1] != self._channels:
            raise ValueError(
                f"the model needs a row for each sample and {self._channels} columns, "
                f"got the shape {block.shape}"
            )
        if not np.isfinite(block).all():
            raise ValueError("the samples must be finite; fill or cut out the missing ones")
        kept, dropped = np.concatenate([self._kept, self._conditioner.push(block)]), self._dropped
        starts = np.arange(self._next_start, dropped + len(kept) - self._length + 1, self._hop)
        self._next_start += len(starts) * self._hop
        self._dropped = max(0, self._next_start - max(self._representation.lags, default=0))
        self._kept = kept[self._dropped - dropped :]
        return (
            self._batch(kept, dropped, starts[first : first + _BATCH])
            for first in range(0, len(starts), _BATCH)
        )

    def _batch(self, kept: Array, dropped: int, starts: NDArray[np.int64]) -> Batch:
        windows = np.lib.stride_tricks.sliding_window_view(kept, self._length, 0)
        tensors = [
            self._representation.of(windows[np.maximum(0, starts - lag) - dropped])
            for lag in (*self._representation.lags, 0)
        ]
        largest = np.finfo(np.float32).max
        return (
            (starts + self._length) * self._decimation,
            np.concatenate(tensors, 1).clip(-largest, largest).astype(np.float32),
        )
