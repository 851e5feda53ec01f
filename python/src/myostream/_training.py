"""Labels and training jobs."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Mapping

from myostream._errors import TrainingError
from myostream._http import Server, escape, require_name

_LOG = logging.getLogger("myostream")
_POLL_SECONDS = 0.15

# The server gives a label up if its samples have not come within a minute.
_LABEL_TIMEOUT_SECONDS = 180.0


def post_label(
    server: Server, subject: str, gesture: str, device_id: str, session_id: str, samples: range
) -> str:
    if samples.step != 1 or not samples:
        raise ValueError(f"a label needs one or more samples in a row, got {samples}")
    body = {
        "subject": require_name(subject, "the subject"),
        "gesture": require_name(gesture, "the gesture"),
        "deviceId": device_id,
        "sessionId": session_id,
        "startSample": samples.start,
        "endSample": samples.stop,
    }
    return str(server.call("POST", "labels", body)["labelId"])


def await_labels(server: Server, subject: str) -> None:
    """Waits until a subject's labels are in the archive, and warns of those with a problem."""
    deadline = time.monotonic() + _LABEL_TIMEOUT_SECONDS
    while True:
        labels = server.call("GET", f"labels?subject={escape(subject)}")
        if all(label["state"] != "PENDING" for label in labels):
            break
        if time.monotonic() > deadline:
            raise TrainingError(f"labels of {subject} are still waiting for their samples")
        time.sleep(_POLL_SECONDS)
    for label in labels:
        if label["problem"]:
            _LOG.warning("the label %(labelId)s of %(gesture)s: %(problem)s", label)


def run_job(
    server: Server, request: Mapping[str, object], progress: Callable[[float, str], None] | None
) -> str:
    """Returns the id of the job's model. Ctrl-C cancels the job."""
    job = server.call("POST", "jobs", request)
    path = f"jobs/{escape(job['id'])}"
    try:
        while job["state"] in ("QUEUED", "RUNNING"):
            if progress:
                progress(job["progress"], job["message"])
            time.sleep(_POLL_SECONDS)
            job = server.call("GET", path)
    except KeyboardInterrupt:
        server.call("POST", f"{path}/cancel", {})
        raise
    if job["state"] != "SUCCEEDED":
        raise TrainingError(f"the job {job['id']} is {job['state'].lower()}: {job['message']}")
    return str(job["modelId"])
