"""Runs a saved model with no system. It needs SciPy and ONNX Runtime: install myostream[models].

It gives the model's own outputs. Smoothing, rejection, self-fitting and the checks of the signal
are the decision chain's, so use a system's gestures to move a robot.
"""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import ArrayLike, NDArray

from myostream._errors import MyostreamError
from myostream._frontend.errors import UnsupportedRecipeError
from myostream._frontend.stream import FrontEnd

__all__ = ["FrontEnd", "Model", "Prediction", "Stream", "UnsupportedRecipeError"]

_CARD_KEY = "myostream.card"
_NEWEST_CARD = 2
_RATE_TOLERANCE = 0.001


@dataclass(frozen=True)
class Prediction:
    """What a model made of some windows.

    `outputs` has a row for each window, and a column for each of `names`: the probability of a
    gesture, or the value of an axis. A window's end sample is one past its last.
    """

    names: tuple[str, ...]
    end_samples: NDArray[np.int64]
    outputs: NDArray[np.float32]

    @property
    def top_gestures(self) -> list[str]:
        """The likeliest gesture of each window."""
        return [self.names[top] for top in self.outputs.argmax(1)]

    @property
    def confidences(self) -> NDArray[np.float32]:
        """The probability of each window's top gesture."""
        return np.asarray(self.outputs.max(1))


class Model:
    """A model file, with the filters, windows and features that its card names."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        """Raise MyostreamError for a file that is no model, or that this package cannot run."""
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        # As in Java, which unpacks int8 weights once.
        options.add_session_config_entry("session.disable_quant_qdq", "1")
        content = Path(path).read_bytes()
        try:
            self._session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
        except Exception as failure:  # ONNX Runtime's errors have no other base.
            raise MyostreamError(f"{path} is not an ONNX model that can be run") from failure
        text = self._session.get_modelmeta().custom_metadata_map.get(_CARD_KEY)
        if text is None:
            raise MyostreamError(f"{path} has no Myostream card, so its input is unknown")
        self.card: dict[str, Any] = json.loads(text)
        if self.card["formatVersion"] > _NEWEST_CARD:
            raise UnsupportedRecipeError(f"a card of version {self.card['formatVersion']}")
        FrontEnd(self.card["recipe"])
        self.names: tuple[str, ...] = tuple(self.card["gestures"])
        self.channels: int = self.card["recipe"]["channels"]
        self.rate_hz: float = self.card["recipe"]["sampleRateHz"]

    def predict(self, samples: ArrayLike, rate_hz: float) -> Prediction:
        """Run it on a whole recording: unfiltered samples by channels, in the unit of training."""
        return self.stream(rate_hz).push(samples)

    def stream(self, rate_hz: float) -> Stream:
        """Start on a signal that comes block by block."""
        if not abs(rate_hz - self.rate_hz) <= _RATE_TOLERANCE * self.rate_hz:
            raise ValueError(f"the model needs samples at {self.rate_hz:g} Hz, got {rate_hz:g} Hz")
        return Stream(self)

    def run(self, tensors: NDArray[np.float32]) -> NDArray[np.float32]:
        """Return the outputs for a batch of tensors that FrontEnd has made."""
        port = self._session.get_inputs()[0]
        # A model made elsewhere may have more axes of length 1, or take one window at a time.
        tensors = tensors.reshape(-1, *port.shape[1:])
        batches = list(tensors[:, None]) if port.shape[0] == 1 else [tensors]
        outputs = [self._session.run(None, {port.name: batch})[0] for batch in batches]
        return np.asarray(np.concatenate(outputs), np.float32).reshape(-1, len(self.names))


class Stream:
    """A model at work on one unbroken signal. How it is cut into blocks changes nothing."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._front_end = FrontEnd(model.card["recipe"])

    def push(self, samples: ArrayLike) -> Prediction:
        """Take the next samples by channels, and return the windows that they finish."""
        ends = [np.zeros(0, np.int64)]
        outputs = [np.zeros((0, len(self._model.names)), np.float32)]
        for end_samples, tensors in self._front_end.push(samples):
            ends.append(end_samples)
            outputs.append(self._model.run(tensors))
        return Prediction(self._model.names, np.concatenate(ends), np.concatenate(outputs))
