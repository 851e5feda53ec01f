"""From samples to a model's input, in NumPy, as the Java library libs/signal does it."""
