"""Sends, labels, trains, deploys and follows with the Python package, on noise that it makes."""

import time

import numpy as np

import myostream

LEVELS = {"rest": (5, 5), "fist": (200, 20), "open": (20, 200)}
CONTROL = {"axis.hand": "fist-open", "max-age": "60s", "silence": "60s"}
random = np.random.default_rng(1)
client = myostream.Client()

with client.device("numpy arm", rate_hz=200, channels=2, unit="uV") as arm:
    for gesture in 3 * list(LEVELS):
        arm.label("numpy", gesture, arm.send(random.normal(0, LEVELS[gesture], (600, 2)))[150:])
    model = client.train("numpy", model="lda", window="200ms", settings={"features": "MAV"})
    print("gestures", *sorted(client.card(model)["gestures"]))
    client.deploy(model, "numpy arm", control=CONTROL)

    def hold(gesture: str, paused: bool = False) -> None:
        """Makes a gesture until both the gestures and the axis show it, or show rest."""
        expected = "rest" if paused else gesture
        direction = {"rest": 0, "fist": 1, "open": -1}[expected]
        seen: set[str] = set()
        with client.outputs("numpy arm", timeout=2) as outputs:
            while len(seen) < 2:
                arm.send(random.normal(0, LEVELS[gesture], (8, 2)))
                time.sleep(0.04)
                output = next(outputs)
                if isinstance(output, myostream.Gesture) and output.state == "OK":
                    seen |= {"gesture"} if output.gesture == expected else set()
                elif isinstance(output, myostream.Motion) and output.state == "OK":
                    seen |= {"axis"} if np.sign(output.axes["hand"]) == direction else set()
        print("saw", expected)

    hold("fist")
    hold("open")
    client.pause("numpy arm")
    hold("open", paused=True)
    client.resume("numpy arm")
    hold("fist")
    print("dropped", arm.dropped_samples)
