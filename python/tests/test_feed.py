"""The timeout on a clock of the test's own, and the iterators over a connection."""

from __future__ import annotations

import logging
import unittest
from itertools import islice

from fake_system import START_MICROS, FakeSystem, output, wait_until

import myostream
from myostream._tracker import Tracker

FEED = "GET outputs?device=left%20arm"
MINUTE = 60_000


class TrackerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.tracker = Tracker(0.5)
        self.tracker.connected(START_MICROS, 100)

    def arrives(self, now: float, message: dict[str, object]) -> None:
        self.tracker.accept(str(message["type"]), message, now)

    def test_a_movement_ends_before_its_signal_is_half_a_second_old(self) -> None:
        self.arrives(100.45, output("gesture", 0))
        self.assertEqual(self.tracker.gesture(100.48).gesture, "fist")
        self.assertEqual(self.tracker.gesture(100.5), myostream.Gesture("rest", 0, "TIMEOUT"))

    def test_a_longer_age_limit_never_lengthens_the_hold(self) -> None:
        self.arrives(101, output("gesture", 0, MINUTE))
        self.assertEqual(self.tracker.gesture(101.48).gesture, "fist")
        self.assertEqual(self.tracker.gesture(101.5).gesture, "rest")

    def test_a_speed_goes_to_zero_and_a_position_holds(self) -> None:
        self.arrives(100, output("motion", 0))
        self.assertEqual(self.tracker.motion(100.4).axes, {"wrist": -0.25, "hand": 0.75})
        self.assertEqual(self.tracker.motion(100.5).axes, {"wrist": 0, "hand": 0.75})

    def test_a_late_or_untrusted_motion_moves_nothing(self) -> None:
        self.arrives(100, output("motion", 0))
        other = {"wrist": 1, "hand": 0.1}
        self.arrives(100.04, output("motion", 40, axes=other, state="STALE"))
        self.assertEqual(self.tracker.motion(100.04).axes, {"wrist": 0, "hand": 0.75})
        self.arrives(101, output("motion", 80, axes=other))
        self.assertEqual(self.tracker.motion(101).axes, {"wrist": 0, "hand": 0.75})

    def test_a_speed_that_becomes_a_position_has_no_value_yet(self) -> None:
        self.arrives(100, output("motion", 0))
        self.arrives(100.04, output("motion", 40, axes={}, positions=["wrist"]))
        self.assertEqual(self.tracker.motion(100.04).axes, {"hand": 0.75})

    def test_a_redelivered_movement_does_not_follow_the_rest_that_ended_it(self) -> None:
        self.arrives(100.08, output("gesture", 80, gesture="rest"))
        self.arrives(100.08, output("motion", 80, axes={"wrist": 0}))
        self.arrives(100.09, output("gesture", 40))
        self.arrives(100.09, output("motion", 40))
        self.assertEqual(self.tracker.gesture(100.09).gesture, "rest")
        self.assertEqual(self.tracker.motion(100.09).axes, {"wrist": 0})

    def test_an_event_is_given_once_and_never_late(self) -> None:
        self.arrives(100, output("event", 0))
        self.arrives(100, output("event", 0))
        self.assertEqual(self.tracker.next_event(100), myostream.Event("snap", 0.5, 0.9, "s", 0))
        self.assertIsNone(self.tracker.next_event(100))
        self.arrives(100.1, output("event", 100))
        self.assertIsNone(self.tracker.next_event(100.6))


class FeedTest(unittest.TestCase):
    def setUp(self) -> None:
        logging.disable()
        self.addCleanup(logging.disable, logging.NOTSET)
        self.system = FakeSystem()
        self.addCleanup(self.system.close)
        self.system.replies[FEED] = [(200, None)]
        self.client = myostream.Client(self.system.url)

    def await_fist(self, feed: myostream.Feed[myostream.Gesture], millis: int) -> None:
        self.system.feed.put(output("gesture", millis, MINUTE))
        wait_until(lambda: next(feed).gesture == "fist")

    def test_silence_gives_rest_again_and_again(self) -> None:
        with self.client.gestures("left arm", timeout=1) as feed:
            self.await_fist(feed, 0)
            self.assertEqual([one.state for one in islice(feed, 3)], ["TIMEOUT"] * 3)

    def test_it_rests_through_an_outage_and_then_goes_on(self) -> None:
        self.system.replies[FEED] = [(200, None), (503, {}), (200, None)]
        with self.client.gestures("left arm", timeout=10) as feed:
            self.await_fist(feed, 0)
            self.system.feed.put(None)
            self.assertEqual(next(feed).gesture, "rest")
            self.await_fist(feed, 40)

    def test_rest_comes_before_the_end(self) -> None:
        feed = self.client.gestures("left arm", timeout=10)
        self.await_fist(feed, 0)
        feed.close()
        self.assertEqual([one.gesture for one in feed], ["rest"])

    def test_rest_comes_before_a_refusal(self) -> None:
        self.system.replies[FEED] = [(200, None), (401, {"detail": "the token has expired"})]
        with self.client.gestures("left arm", timeout=10) as feed:
            self.await_fist(feed, 0)
            self.system.feed.put(None)
            self.assertEqual(next(feed).gesture, "rest")
            with self.assertRaisesRegex(myostream.RefusedError, "expired"):
                list(feed)

    def test_a_slow_loop_gets_every_event_and_only_the_newest_of_the_rest(self) -> None:
        with self.client.outputs("left arm", timeout=10) as feed:
            for millis in (0, 40):
                for kind in ("event", "gesture", "motion"):
                    self.system.feed.put(output(kind, millis, MINUTE))
            wait_until(lambda: feed._reader.tracker.motion(0).end_sample == 40)
            self.assertEqual(
                [(type(one).__name__, one.end_sample) for one in islice(feed, 4)],
                [("Event", 0), ("Event", 40), ("Gesture", 40), ("Motion", 40)],
            )

    def test_a_first_connection_that_fails_raises_at_once(self) -> None:
        self.system.replies[FEED] = [(0, None)]
        with self.assertRaisesRegex(myostream.UnreachableError, "myostream up"):
            self.client.events("left arm")
