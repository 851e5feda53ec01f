"""Forwards any BrainFlow board: brainflow_board.py DEVICE BOARD_ID [SERIAL_PORT]."""

import sys
import time

from brainflow.board_shim import BoardShim, BrainFlowInputParams

import myostream

device, kind, params = sys.argv[1], int(sys.argv[2]), BrainFlowInputParams()
params.serial_port = "".join(sys.argv[3:])
rows, rate = BoardShim.get_exg_channels(kind), BoardShim.get_sampling_rate(kind)
board = BoardShim(kind, params)
board.prepare_session()
with myostream.Client().device(device, rate_hz=rate, channels=len(rows), unit="uV") as arm:
    board.start_stream()
    while True:
        time.sleep(0.02)
        arm.send(board.get_board_data()[rows].T)
