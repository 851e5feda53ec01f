"""The entry point."""

from __future__ import annotations

import logging
import os
import ssl
import time
from collections.abc import Callable, Mapping
from typing import Any

from myostream._device import Device
from myostream._errors import MyostreamError
from myostream._feed import Feed
from myostream._http import Server, escape
from myostream._outputs import Event, Gesture, Motion, Output
from myostream._training import await_labels, post_label, run_job

_LOG = logging.getLogger("myostream")


class Client:
    """A running system. It holds no connection, and is safe for several threads.

    The defaults are those of the command: MYOSTREAM_SERVER or else http://127.0.0.1:8080, and
    MYOSTREAM_TOKEN. Give tls for a certificate that this machine does not trust.
    """

    def __init__(
        self,
        server: str | None = None,
        token: str | None = None,
        *,
        tls: ssl.SSLContext | None = None,
    ) -> None:
        self._server = Server(
            server or os.environ.get("MYOSTREAM_SERVER") or "http://127.0.0.1:8080",
            token or os.environ.get("MYOSTREAM_TOKEN"),
            tls,
        )

    def device(
        self,
        device_id: str,
        *,
        rate_hz: float,
        channels: int,
        unit: str = "",
        buffer_seconds: float = 10.0,
    ) -> Device:
        """Starts a session. Through an outage, it keeps samples for buffer_seconds."""
        return Device(self._server, device_id, rate_hz, channels, unit, buffer_seconds)

    def gestures(self, device_id: str, *, timeout: float = 0.5) -> Feed[Gesture]:
        """Follows the held gesture. It is rest once none has come for timeout seconds."""
        return Feed(self._server, device_id, ["gesture"], timeout)

    def events(self, device_id: str, *, timeout: float = 0.5) -> Feed[Event]:
        """Follows the brief gestures. One that has waited for timeout seconds is dropped."""
        return Feed(self._server, device_id, ["event"], timeout)

    def axes(self, device_id: str, *, timeout: float = 0.5) -> Feed[Motion]:
        """Follows the continuous axes. They hold still once none has come for timeout seconds."""
        return Feed(self._server, device_id, ["motion"], timeout)

    def outputs(self, device_id: str, *, timeout: float = 0.5) -> Feed[Output]:
        """Follows gestures, events and axes in one loop."""
        return Feed(self._server, device_id, ["gesture", "event", "motion"], timeout)

    def record(self, subject: str, gesture: str, device_id: str, seconds: float = 3.0) -> str:
        """Labels the next seconds of any live device as one repetition. Returns the label's id."""
        path = f"devices/{escape(device_id)}"
        before = self._server.call("GET", path)
        time.sleep(seconds)
        after = self._server.call("GET", path)
        if after["sessionId"] != before["sessionId"] or not after["streaming"]:
            raise MyostreamError(f"{device_id} stopped or restarted; check it, and record again")
        samples = range(before["currentSample"], after["currentSample"])
        return post_label(self._server, subject, gesture, device_id, after["sessionId"], samples)

    def train(
        self,
        subject: str,
        *,
        model: str | None = None,
        settings: Mapping[str, object] | None = None,
        window: str | int | None = None,
        hop: str | int | None = None,
        filters: str | None = None,
        split: str | None = None,
        progress: Callable[[float, str], None] | None = None,
    ) -> str:
        """Trains on all of a subject's recordings and labels, and returns the model's id.

        The options are those of 'myostream train'. progress gets the fraction done and a message.
        """
        await_labels(self._server, subject)
        options = {
            "model": model,
            "settings": _as_text(settings or {}),
            "recipe": _as_text({"window": window, "hop": hop, "filter": filters}),
            "split": split,
        }
        return run_job(self._server, {"subject": subject, "options": options}, progress)

    def card(self, model_id: str) -> dict[str, Any]:
        """A model's card, with its gestures, recipe and test scores."""
        return dict(self._server.call("GET", f"models/{escape(model_id)}")["card"])

    def deploy(
        self,
        model_id: str | None,
        device_id: str,
        *,
        control: Mapping[str, object] | None = None,
        events_model_id: str | None = None,
    ) -> list[str]:
        """Changes a device's model, control settings or events model. What is None stays.

        A setting of None restores its default. Returns the server's warnings, and logs them.
        """
        change = {
            "modelId": model_id,
            "control": None if control is None else _as_text(control),
            "eventsModelId": events_model_id,
        }
        reply = self._server.call("PUT", f"deployments/{escape(device_id)}", change)
        warnings = [str(warning["message"]) for warning in reply["warnings"]]
        for warning in warnings:
            _LOG.warning("%s", warning)
        return warnings

    def pause(self, device_id: str) -> None:
        """Keeps a device at rest until it is resumed."""
        self._server.call("POST", f"controls/{escape(device_id)}/pause", {})

    def resume(self, device_id: str) -> None:
        self._server.call("POST", f"controls/{escape(device_id)}/resume", {})

    def request(self, method: str, path: str, body: object = None) -> Any:  # noqa: ANN401
        """Calls any other route under /api/v1, such as ("GET", "devices"), and returns its JSON."""
        return self._server.call(method, path.lstrip("/"), body)


def _as_text(values: Mapping[str, object]) -> dict[str, str | None]:
    return {
        name: None
        if value is None
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
        for name, value in values.items()
    }
