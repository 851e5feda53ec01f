"""Plays a robot on each way out. At each change it prints NAME MICROS and moving or still.

Its arguments are the server, the device, a path for a serial port, and the name of LSL streams,
which is empty for none. Its first line gives the ports of its rosbridge and its UDP receiver.
"""

from __future__ import annotations

import asyncio
import ctypes
import json
import os
import pty
import socket
import sys
import threading
import time
import tty
from collections.abc import AsyncIterable
from pathlib import Path

from websockets.server import serve

import myostream

states: dict[str, bool] = {}
printing = threading.Lock()


def note(name: str, moving: bool) -> None:
    with printing:
        if states.get(name) != moving:
            states[name] = moving
            print(name, time.time_ns() // 1000, "moving" if moving else "still", flush=True)


def note_line(way: str, line: str) -> None:
    words = line.split()
    if words[:1] == ["gesture"]:
        note(f"{way}-gesture", words[1] != "rest")
    elif words[:1] == ["speed"]:
        note(f"{way}-axes", float(words[2]) != 0)
    elif len(words) == 2:
        note(f"{way}-gesture", float(words[1]) != 0)


def serial(board: int) -> None:
    with os.fdopen(board) as lines:
        for line in lines:
            note_line("serial", line)


def udp(receiver: socket.socket) -> None:
    while True:
        for line in receiver.recv(4096).decode().splitlines():
            note_line("udp", line)


def package(server: str, device: str) -> None:
    for output in myostream.Client(server).outputs(device):
        if isinstance(output, myostream.Gesture):
            note("python-gesture", output.gesture != "rest")
        elif isinstance(output, myostream.Motion):
            note("python-axes", any(output.axes.values()))


def lsl(name: str, is_text: bool) -> None:
    library = ctypes.CDLL(os.environ["MYOSTREAM_LIBLSL"] + "/liblsl.so")
    library.lsl_create_inlet.restype = ctypes.c_void_p
    info, wait = ctypes.c_void_p(), ctypes.c_double(32e6)
    library.lsl_resolve_byprop(ctypes.byref(info), 1, b"name", name.encode(), 1, wait)
    inlet = ctypes.c_void_p(library.lsl_create_inlet(info, 1, 0, 1))
    words, numbers, error = (ctypes.c_char_p * 3)(), (ctypes.c_float * 1)(), ctypes.c_int()
    while not error.value:
        if is_text:
            library.lsl_pull_sample_str(inlet, words, 3, wait, ctypes.byref(error))
            note("lsl-gesture", words[0] != b"rest")
        else:
            library.lsl_pull_sample_f(inlet, numbers, 1, wait, ctypes.byref(error))
            note("lsl-axes", numbers[0] != 0)


async def rosbridge(client: AsyncIterable[str | bytes]) -> None:
    types = {}
    async for text in client:
        operation = json.loads(text)
        topic = operation["topic"]
        if operation["op"] == "advertise":
            types[topic] = operation["type"]
        elif types[topic] == "geometry_msgs/msg/Twist":
            note("ros-twist", operation["msg"]["linear"]["x"] != 0)
        elif types[topic] == "sensor_msgs/msg/Joy":
            note("ros-joy", any(operation["msg"]["axes"]))
        elif topic.endswith("/gesture"):
            note("ros-gesture", operation["msg"]["data"] != "rest")


async def main(server: str, device: str, port: str, streams: str) -> None:
    board, host = pty.openpty()
    tty.setraw(host)
    Path(port).symlink_to(os.ttyname(host))
    receiver = socket.socket(type=socket.SOCK_DGRAM)
    receiver.bind(("127.0.0.1", 0))
    bridge = await serve(rosbridge, "127.0.0.1", 0)
    print(next(iter(bridge.sockets)).getsockname()[1], receiver.getsockname()[1], flush=True)
    threading.Thread(target=serial, args=(board,)).start()
    threading.Thread(target=udp, args=(receiver,)).start()
    threading.Thread(target=package, args=(server, device)).start()
    if streams:
        threading.Thread(target=lsl, args=(f"{streams}-gestures", True)).start()
        threading.Thread(target=lsl, args=(f"{streams}-axes", False)).start()
    await bridge.wait_closed()


asyncio.run(main(*sys.argv[1:]))
