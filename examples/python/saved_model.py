"""Prints a saved model's top gesture for each window of a recording, with no system and no Java.

usage: saved_model.py MODEL.onnx RECORDING RATE_HZ

The recording is a NumPy file of samples by channels, or 16-bit binary as in the dataset myo.
"""

import sys

import numpy as np

from myostream.model import Model

if len(sys.argv) != 4:
    sys.exit(__doc__)
model = Model(sys.argv[1])
if sys.argv[2].endswith(".npy"):
    samples = np.load(sys.argv[2])
else:
    samples = np.fromfile(sys.argv[2], "<i2").reshape(-1, model.channels)

result = model.predict(samples, float(sys.argv[3]))
print("endSample,topGesture,confidence")
for row in zip(result.end_samples, result.top_gestures, result.confidences):
    print(*row, sep=",")
