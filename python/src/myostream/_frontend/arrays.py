"""The array type and the guarded operations that all features share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
"""Of float64. NumPy's own type hints lose that in arithmetic."""

FLOOR = 1e-12
"""Stands in for 0 under a logarithm."""

POWER_FLOOR = 1e-30
"""The same for a power."""


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Array:
    """Return a quotient that is 0 where it would be undefined."""
    above, below = np.broadcast_arrays(numerator, denominator)
    quotient: Array = np.divide(above, below, out=np.zeros(above.shape), where=below != 0)
    return quotient


def log(values: Array) -> Array:
    """Return the natural logarithm of the values, taken as at least FLOOR."""
    logarithm: Array = np.log(np.maximum(values, FLOOR))
    return logarithm


def total(values: Array) -> Array:
    """Return the sum along the last axis."""
    return np.asarray(values.sum(-1))


def mean(values: Array) -> Array:
    """Return the mean along the last axis, which is 0 if that is empty."""
    return ratio(total(values), values.shape[-1])
