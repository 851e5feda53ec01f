"""Labels, training and deployment. PythonIT runs them against a real system."""

from __future__ import annotations

import json
import unittest

from fake_system import FakeSystem

import myostream

LABELS = "GET labels?subject=ada%2F1"


def job(state: str) -> tuple[int, object]:
    return 200, {"id": "j", "state": state, "progress": 0.5, "message": "why", "modelId": "m"}


def labels(state: str, problem: str = "") -> tuple[int, object]:
    return 200, [{"labelId": "l", "gesture": "fist", "state": state, "problem": problem}]


class ClientTest(unittest.TestCase):
    def setUp(self) -> None:
        self.system = FakeSystem()
        self.addCleanup(self.system.close)
        self.client = myostream.Client(self.system.url)
        self.system.replies[LABELS] = [labels("ARCHIVED")]
        self.system.replies["POST jobs"] = [job("QUEUED")]

    def test_training_waits_for_the_labels_and_names_a_poor_one(self) -> None:
        self.system.replies[LABELS] = [labels("PENDING"), labels("ARCHIVED", "it was not held")]
        self.system.replies["GET jobs/j"] = [job("RUNNING"), job("SUCCEEDED")]
        with self.assertLogs("myostream") as logged:
            self.assertEqual(self.client.train("ada/1"), "m")
        self.assertIn("fist: it was not held", logged.output[0])
        self.assertEqual(
            [one[0] for one in self.system.requests[:3]], [LABELS, LABELS, "POST jobs"]
        )

    def test_a_failed_job_raises_with_its_cause(self) -> None:
        self.system.replies["GET jobs/j"] = [job("FAILED")]
        with self.assertRaisesRegex(myostream.TrainingError, "failed: why"):
            self.client.train("ada/1")

    def test_ctrl_c_cancels_the_job(self) -> None:
        def interrupt(done: float, message: str) -> None:
            raise KeyboardInterrupt

        self.system.replies["POST jobs/j/cancel"] = [job("CANCELLED")]
        with self.assertRaises(KeyboardInterrupt):
            self.client.train("ada/1", progress=interrupt)
        self.assertEqual(self.system.requests[-1][0], "POST jobs/j/cancel")

    def test_a_deployment_sends_settings_as_text_and_gives_its_warnings(self) -> None:
        self.system.replies["PUT deployments/arm"] = [(200, {"warnings": [{"message": "no rest"}]})]
        with self.assertLogs("myostream"):
            warnings = self.client.deploy("m", "arm", control={"votes": 3, "wake": None})
        self.assertEqual(warnings, ["no rest"])
        sent = json.loads(self.system.bodies("PUT deployments/arm")[0])
        self.assertEqual(sent["control"], {"votes": "3", "wake": None})

    def test_a_repetition_across_a_restart_is_not_labelled(self) -> None:
        self.system.replies["GET devices/arm"] = [
            (200, {"sessionId": session, "streaming": True, "currentSample": 5}) for session in "ab"
        ]
        with self.assertRaisesRegex(myostream.MyostreamError, "stopped or restarted"):
            self.client.record("ada", "fist", "arm", seconds=0)

    def test_a_wrong_address_or_token_is_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "such as http"):
            myostream.Client("ftp://127.0.0.1")
        with self.assertRaisesRegex(ValueError, "token"):
            myostream.Client(self.system.url, "two\nlines")
