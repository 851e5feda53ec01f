"""Steers a wrist and a hand at once, by two axes: two_axes.py DEVICE [AXIS AXIS]."""

import signal
import sys
import time

import myostream

FULL_SPEED_DEGREES = 90.0  # each second
LIMIT_DEGREES = 90.0


def move(angles: dict[str, float], state: str) -> None:
    """Put your motors here."""
    print(*(f"{name} {angle:+6.1f}" for name, angle in angles.items()), state, flush=True)


def main(device: str, first: str = "wrist", second: str = "hand") -> None:
    angles = {first: 0.0, second: 0.0}
    last = time.monotonic()
    # When decisions stop or grow old, speeds are 0 and positions stay, so both joints stand still.
    with myostream.Client().axes(device) as motions:
        for motion in motions:
            now = time.monotonic()
            seconds, last = min(now - last, 0.1), now
            for name in angles.keys() & motion.axes.keys():
                if name in motion.positions:
                    angle = LIMIT_DEGREES * motion.axes[name]
                else:
                    angle = angles[name] + FULL_SPEED_DEGREES * motion.axes[name] * seconds
                angles[name] = max(-LIMIT_DEGREES, min(LIMIT_DEGREES, angle))
            move(angles, motion.state)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    main(*sys.argv[1:])
