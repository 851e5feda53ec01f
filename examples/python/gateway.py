"""Publishes an armband's samples: gateway.py KAFKA DEVICE. Put your driver in read_armband."""

import io
import pathlib
import random
import struct
import sys
import time
import uuid

import avro.io
import avro.schema
from confluent_kafka import Producer

CHANNELS, RATE_HZ, FRAME_SAMPLES = 8, 1000.0, 20
SCHEMAS = pathlib.Path(__file__).resolve().parents[2] / "schemas/src/main/avro"
WRITER = avro.io.DatumWriter(avro.schema.parse((SCHEMAS / "EmgFrame.avsc").read_text()))
# Avro's single-object marker, then the fingerprint of EmgFrame.
HEADER = bytes.fromhex("c301" "dc4e405cab11ee59")


def read_armband() -> list[int]:
    """Simulated noise, at about the pace of a real device: all channels of a sample, then the next."""
    time.sleep(FRAME_SAMPLES / RATE_HZ)
    return [round(random.gauss(0, 12)) for _ in range(CHANNELS * FRAME_SAMPLES)]


def main(kafka: str, device: str) -> None:
    producer = Producer(
        {"bootstrap.servers": kafka, "linger.ms": 0, "enable.idempotence": True, "partitioner": "murmur2_random"}
    )
    session = str(uuid.uuid4())  # New whenever the count of samples starts again.
    first = 0
    while True:
        values = read_armband()
        frame = {
            "deviceId": device,
            "sessionId": session,
            "firstSample": first,
            "sampleRateHz": RATE_HZ,
            "channels": CHANNELS,
            "encoding": "INT16",
            "samples": struct.pack(f"<{len(values)}h", *values),
            "scale": 1.0,
            "unit": "uV",
            "capturedAtMicros": time.time_ns() // 1000,
        }
        body = io.BytesIO()
        WRITER.write(frame, avro.io.BinaryEncoder(body))
        producer.produce("emg.frames", key=device, value=HEADER + body.getvalue())
        producer.poll(0)
        first += len(values) // CHANNELS


if __name__ == "__main__":
    main(*sys.argv[1:])
