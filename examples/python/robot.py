"""Follows one device's gestures, and rests when they are old or stop: robot.py KAFKA DEVICE."""

import io
import pathlib
import signal
import sys
import time

import avro.io
import avro.schema
from confluent_kafka import OFFSET_END, Consumer, TopicPartition

TOPIC, MAX_AGE_MICROS = "emg.gestures", 500_000
SCHEMAS = pathlib.Path(__file__).resolve().parents[2] / "schemas/src/main/avro"
READER = avro.io.DatumReader(avro.schema.parse((SCHEMAS / "Gesture.avsc").read_text()))


def drive(gesture: str, intensity: float, state: str) -> None:
    """Put your motors here."""
    print(gesture, round(intensity, 2), state, flush=True)


def age_micros(gesture: dict, now_micros: int, held_micros: int) -> int:
    """The age of the signal. The time held here counts even if this machine's clock is behind."""
    now = max(now_micros, gesture["decidedAtMicros"] + held_micros)
    return max(held_micros, now - gesture["receivedAtMicros"] + gesture["delayMicros"])


def main(kafka: str, device: str) -> None:
    # No stored offset: a robot wants only what happens from now on.
    consumer = Consumer({"bootstrap.servers": kafka, "group.id": "unused", "enable.auto.commit": False})
    partitions = consumer.list_topics(TOPIC).topics[TOPIC].partitions
    consumer.assign([TopicPartition(TOPIC, number, OFFSET_END) for number in partitions])
    latest, arrived_at_nanos = None, 0
    while True:
        message = consumer.poll(0.05)
        if message and not message.error() and message.key() == device.encode():
            # The header has 10 bytes, or 5 in Confluent's framing. New fields only ever go last.
            body = message.value()[10 if message.value()[0] == 0xC3 else 5 :]
            latest = READER.read(avro.io.BinaryDecoder(io.BytesIO(body)))
            arrived_at_nanos = time.monotonic_ns()
        held_micros = (time.monotonic_ns() - arrived_at_nanos) // 1000
        if latest is None or age_micros(latest, time.time_ns() // 1000, held_micros) > MAX_AGE_MICROS:
            drive("rest", 0, "TIMEOUT")
        else:
            drive(latest["gesture"], latest["intensity"], latest["state"])


if __name__ == "__main__":
    # Without a handler, SIGTERM would end the program before the finally block.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        main(*sys.argv[1:])
    finally:
        drive("rest", 0, "STOPPED")
