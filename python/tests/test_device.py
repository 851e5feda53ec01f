"""Sending. Avro's own library decodes the frames, by the project's schema."""

from __future__ import annotations

import io
import logging
import runpy
import sys
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import avro.io
import avro.schema
import numpy as np
from fake_system import FakeSystem, wait_until

import myostream

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = avro.schema.parse((ROOT / "schemas/src/main/avro/EmgFrame.avsc").read_text())
FRAMES = "POST frames"
STORED: tuple[int, object] = (200, {})
AWAY: tuple[int, object] = (503, {"detail": "Kafka is away"})


class DeviceTest(unittest.TestCase):
    def setUp(self) -> None:
        logging.disable()
        self.addCleanup(logging.disable, logging.NOTSET)
        self.system = FakeSystem()
        self.addCleanup(self.system.close)
        self.system.replies[FRAMES] = [STORED]
        self.signal = np.random.default_rng(1).normal(0, 50, (100, 3)).astype(np.float32)

    def device(self, buffer_seconds: float = 60) -> myostream.Device:
        arm = myostream.Client(self.system.url, "secret").device(
            "Zoë's arm", rate_hz=2000, channels=3, unit="µV", buffer_seconds=buffer_seconds
        )
        self.addCleanup(arm.close)
        return arm

    def frames(self) -> list[Any]:
        bodies = self.system.bodies(FRAMES)
        self.assertEqual({body[:10].hex() for body in bodies}, {"c301dc4e405cab11ee59"})
        reader = avro.io.DatumReader(SCHEMA)
        return [reader.read(avro.io.BinaryDecoder(io.BytesIO(body[10:]))) for body in bodies]

    def stored(self) -> bytes:
        return b"".join(frame["samples"] for frame in self.frames())

    def test_an_array_becomes_a_frame(self) -> None:
        with self.device() as arm:
            self.assertEqual(arm.send(self.signal, captured_at=1700000000.25), range(100))
        expected = {
            "deviceId": "Zoë's arm",
            "sessionId": arm.session_id,
            "firstSample": 0,
            "sampleRateHz": 2000.0,
            "channels": 3,
            "encoding": "FLOAT32",
            "samples": self.signal.tobytes(),
            "scale": 1.0,
            "unit": "µV",
            "capturedAtMicros": 1700000000250000,
        }
        self.assertEqual(self.frames(), [expected])
        self.assertEqual(self.system.tokens, {"Bearer secret"})

    def test_a_long_array_is_cut_and_its_earlier_part_is_older(self) -> None:
        signal = np.asfortranarray(np.arange(150_000, dtype=np.float32).reshape(-1, 3))
        with self.device() as arm:
            arm.send(signal, captured_at=1000)
        first, second = self.frames()
        self.assertEqual(second["firstSample"], 512 * 1024 // 12)
        self.assertEqual(first["capturedAtMicros"], 10**9 - 500 * (50_000 - second["firstSample"]))
        self.assertEqual(self.stored(), signal.tobytes(order="C"))

    def test_what_is_not_acknowledged_is_sent_again_in_order(self) -> None:
        self.system.replies[FRAMES] = [STORED, AWAY, (0, None), (429, {}), STORED]
        with self.device() as arm:
            arm.send(self.signal[:10])
            arm.flush(60)
            for sample in self.signal[10:]:
                arm.send(sample)
        self.assertEqual(self.stored(), self.signal.tobytes())
        self.assertEqual(arm.dropped_samples, 0)

    def test_lost_samples_leave_a_gap(self) -> None:
        with self.device() as arm:
            arm.send(self.signal)
            arm.skip(7)
            arm.send(self.signal)
        self.assertEqual([frame["firstSample"] for frame in self.frames()], [0, 107])

    def test_a_server_that_has_never_answered_gets_no_backlog(self) -> None:
        self.system.replies[FRAMES] = [AWAY, STORED]
        with self.device() as arm:
            arm.send(self.signal)
            wait_until(lambda: arm.dropped_samples == 100)
            with self.assertRaisesRegex(myostream.UnreachableError, "Kafka is away"):
                arm.flush()
            with mock.patch("myostream._outbox._FRESH_SECONDS", 60):
                arm.send(self.signal)
                arm.flush(60)
        self.assertEqual([frame["firstSample"] for frame in self.frames()], [100])

    def test_the_buffer_is_bounded(self) -> None:
        self.system.replies[FRAMES] = [STORED, AWAY]
        arm = self.device(buffer_seconds=0.3)
        arm.send(self.signal)
        arm.flush(60)
        arm.send(self.signal[:40])
        wait_until(lambda: arm.dropped_samples == 40)

    def test_a_refusal_reaches_the_caller(self) -> None:
        self.system.replies[FRAMES] = [(403, {"detail": "this token is for another device"})]
        arm = self.device()
        arm.send(self.signal)
        with self.assertRaisesRegex(myostream.RefusedError, "another device"):
            arm.flush(60)
        with self.assertRaises(myostream.RefusedError):
            arm.send(self.signal)

    def test_a_wrong_array_is_refused_and_counts_nothing(self) -> None:
        arm = self.device()
        with self.assertRaisesRegex(ValueError, r"\(3, 100\); transpose"):
            arm.send(self.signal.T)
        with self.assertRaisesRegex(ValueError, "NaN"):
            arm.send([1, float("nan"), 3])
        self.assertEqual(arm.send(np.empty((0, 3))), range(0))

    def test_the_brainflow_example_forwards_a_stand_in_boards_signal_rows(self) -> None:
        table = np.vstack([np.arange(100), self.signal.T, np.zeros(100)])

        def board_data() -> object:
            if board.get_board_data.call_count == 1:
                return table
            wait_until(lambda: self.system.bodies(FRAMES))
            raise KeyboardInterrupt

        module = mock.Mock()
        module.BoardShim.get_exg_channels.return_value = [1, 2, 3]
        module.BoardShim.get_sampling_rate.return_value = 250
        board = module.BoardShim.return_value
        board.get_board_data.side_effect = board_data
        with (
            mock.patch.dict(sys.modules, {"brainflow": module, "brainflow.board_shim": module}),
            mock.patch.dict("os.environ", MYOSTREAM_SERVER=self.system.url),
            mock.patch("sys.argv", ["", "arm", "0", "COM3"]),
            self.assertRaises(KeyboardInterrupt),
        ):
            runpy.run_path(str(ROOT / "examples/python/brainflow_board.py"))
        self.assertEqual(self.stored(), self.signal.tobytes())
