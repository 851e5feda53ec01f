"""Reads cards and a signal as JSON, and prints what the package's front end makes of them."""

import json
import sys

import numpy as np
from scipy import signal

from myostream._frontend.errors import UnsupportedRecipeError
from myostream._frontend.stream import FrontEnd

request = json.load(sys.stdin)
samples = np.array(request["channels"]).T
recipe, described = request["card"]["recipe"], request["card"]["input"]
try:
    front_end = FrontEnd(recipe)
except UnsupportedRecipeError as refusal:
    sys.exit(str(refusal))
batches = [batch for block in np.split(samples, [0, 1, 77, 401]) for batch in front_end.push(block)]
tensors = np.concatenate([values for _, values in batches])
assert list(tensors.shape[1:]) == described["shape"]

if recipe["representation"] == "samples":
    sections = np.array(described["filterSections"])
    steady = signal.sosfilt_zi(sections)[..., None] * samples[0]
    filtered = signal.sosfilt(sections, samples, 0, steady)[0]
    kept = filtered[recipe["decimation"] - 1 :: recipe["decimation"]]
    np.testing.assert_allclose(kept[: recipe["window"]].T, tensors[0], atol=1e-3)

ends = np.concatenate([end_samples for end_samples, _ in batches])
json.dump({"ends": ends.tolist(), "tensors": tensors.reshape(len(ends), -1).tolist()}, sys.stdout)
