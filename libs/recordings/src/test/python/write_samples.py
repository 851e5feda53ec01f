"""Writes one made-up recording in many formats, with other people's writers where there are any.

usage: write_samples.py FOLDER [SAMPLES]

Without SAMPLES it writes the small files in src/test/resources/written. With it, it writes one
long file of each streamed format, for ReaderBenchmark. It needs NumPy 1, SciPy, h5py, hdf5storage,
openpyxl and ezc3d. XDF has no writer to install, so that one follows the specification.
"""

import datetime
import struct
import sys
import zipfile
from pathlib import Path
from typing import Any

import ezc3d
import h5py
import hdf5storage
import numpy as np
import openpyxl
import scipy.io
from numpy.typing import NDArray

Array = NDArray[Any]

RATE = 200
SHORT = 120


def signal(samples: int, channels: int) -> Array:
    """WrittenFiles.value in the Java tests is the same formula."""
    i, c = np.mgrid[:samples, :channels].astype(np.int64)
    values: Array = (i * i * 7919 + i * 104729 + (c + 1) * (i + 3) * 1299709) % 4001 - 2000
    return values / 4


def labels(samples: int) -> Array:
    return np.arange(samples) // 60 % 2


def cell(*items: object) -> Array:
    array = np.empty((1, len(items)), dtype=object)
    for index, item in enumerate(items):
        array[0, index] = item
    return array


def matlab_layouts(x: Array) -> dict[str, dict[str, Any]]:
    y = labels(len(x)).astype(float)[:, None]
    trials = np.empty((1, 2), dtype=[("data", object), ("label", object)])
    trials[0, 0], trials[0, 1] = (x[:60], "rest"), (x[60:], "fist")
    unrelated = np.zeros((2, 3, 2), dtype=[("note", object)])
    unrelated["note"] = 1.0
    seconds = np.arange(len(x))[:, None] / RATE
    return {
        "matrix": {"emg": x, "fs": float(RATE), "labels": y, "video": np.ones((4, 4, 40))},
        "struct": {"rec": {"signal": x.T, "Fs": float(RATE), "labels": y, "gain": np.eye(2)}},
        "vectors": {"ch1": x[:, :1], "ch2": x[:, 1:], "t": seconds, "labels": y},
        "cell": {"data": cell(x[:60], x[60:]), "labels": cell("rest", "fist"), "fs": float(RATE)},
        "trials": {"trials": trials, "fs": float(RATE)},
        "unrelated": {"aaa": unrelated, "emg": x, "fs": float(RATE), "labels": y},
    }


def write_v73(path: Path, variables: dict[str, Any]) -> None:
    path.unlink(missing_ok=True)
    hdf5storage.savemat(str(path), variables, format="7.3", store_python_metadata=False)


def write_hdf5(path: Path, x: Array, libver: str = "earliest", **storage: object) -> None:
    with h5py.File(path, "w", libver=libver) as file:
        group = file.create_group("day1")
        group.attrs["sampling_rate"] = RATE
        data = group.create_dataset("emg", data=x, **storage)
        data.attrs["units"] = "uV"
        group["labels"] = labels(max(x.shape)).astype("u1")
        file["loop"] = file["/"]
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/emg")


def write_workbook(path: Path, x: Array, *, dates: bool = False) -> None:
    book = openpyxl.Workbook(write_only=True)
    book.create_sheet("Notes").append(["Recorded in", 2026])
    sheet = book.create_sheet("Trial")
    sheet.append(["A made-up trial"])
    sheet.append([])
    sheet.append([None, "time", *(f"muscle {c + 1} (uV)" for c in range(x.shape[1])), "label"])
    noon = datetime.datetime.fromisoformat("2026-01-05T12:00:00")
    for i, (row, label) in enumerate(zip(x.tolist(), labels(len(x)), strict=True)):
        when = noon + datetime.timedelta(seconds=i / RATE) if dates else i / RATE
        sheet.append([None, when, *row, ("rest", "fist")[label]])
    book.save(path)


def write_c3d(path: Path, x: Array, per_frame: int) -> None:
    c3d = ezc3d.c3d()
    parameters = c3d["parameters"]
    parameters["POINT"]["RATE"]["value"] = [RATE / per_frame]
    parameters["POINT"]["LABELS"]["value"] = ["wrist"]
    parameters["ANALOG"]["RATE"]["value"] = [RATE]
    parameters["ANALOG"]["LABELS"]["value"] = ["Plate", *(f"M{c}" for c in range(x.shape[1]))]
    parameters["ANALOG"]["UNITS"]["value"] = ["N"] + ["uV"] * x.shape[1]
    c3d["data"]["points"] = np.ones((4, 1, len(x) // per_frame))
    c3d["data"]["analogs"] = np.vstack([x[:, 0] + 700, x.T])[None]
    c3d.write(str(path))


def xdf_chunk(tag: int, content: bytes) -> bytes:
    return struct.pack("<BIH", 4, len(content) + 2, tag) + content


def xdf_header(stream: int, kind: str, channels: int, rate: int, stored: str) -> bytes:
    xml = (
        f"<?xml version='1.0'?><info><name>{kind} {stream}</name><type>{kind}</type>"
        f"<channel_count>{channels}</channel_count><nominal_srate>{rate}</nominal_srate>"
        f"<channel_format>{stored}</channel_format><desc><channels>"
        + "<channel><label>muscle</label><unit>microvolts</unit></channel>" * channels
        + "</channels></desc></info>"
    )
    return xdf_chunk(2, struct.pack("<I", stream) + xml.encode())


def write_xdf(path: Path, x: Array) -> None:
    """The markers come from another computer, whose clock is 1000 s ahead."""
    with path.open("wb") as file:
        file.write(b"XDF:" + xdf_chunk(1, b"<info><version>1.0</version></info>"))
        file.write(xdf_header(7, "Gaze", 1, 60, "int16") + xdf_header(8, "Markers", 1, 0, "string"))
        file.write(xdf_header(9, "EMG", x.shape[1], RATE, "float32"))
        file.write(xdf_chunk(3, struct.pack("<IBBBdh", 7, 1, 1, 8, 50, 3)))
        for start in range(0, len(x), 60):
            rows = [row.tobytes() for row in x[start : start + 60].astype("<f4")]
            first = struct.pack("<IBIBd", 9, 4, len(rows), 8, 50 + start / RATE)
            file.write(xdf_chunk(3, first + b"\0".join(rows)))
            marker = struct.pack("<IBBBdBB", 8, 1, 1, 8, 1050 + start / RATE, 1, 4)
            file.write(xdf_chunk(3, marker + (b"rest", b"fist")[start // 60 % 2]))
        file.write(xdf_chunk(4, struct.pack("<Idd", 8, 1050.5, -1000)) + xdf_chunk(5, bytes(16)))


def write_short(folder: Path) -> None:
    x = signal(SHORT, 2)
    layouts = matlab_layouts(x)
    for name, variables in layouts.items():
        scipy.io.savemat(folder / f"v7-{name}.mat", variables, do_compression=True)
        write_v73(folder / f"v73-{name}.mat", variables)
    scipy.io.savemat(folder / "v4-vectors.mat", layouts["vectors"], format="4")
    write_hdf5(folder / "plain.h5", x.astype(">f8"))
    write_hdf5(folder / "gzip.h5", x, chunks=(50, 1), compression=4, shuffle=True, fletcher32=True)
    write_hdf5(folder / "latest.h5", x.T, "latest", chunks=(2, 32), maxshape=(2, None))
    write_hdf5(folder / "lzf.h5", x.astype("f4"), "v110", compression="lzf")
    write_hdf5(folder / "newest.h5", x, "latest", compression="gzip")
    with h5py.File(folder / "huge.h5", "w") as file:
        file.create_dataset("emg", (10**9, 8), "f4", chunks=(10**5, 8), compression="gzip")[0] = 1
    with h5py.File(folder / "deep.h5", "w") as file:
        file["a/" * 20 + "emg"] = x[:4]
    write_workbook(folder / "sheets.xlsx", x)
    write_workbook(folder / "dates.xlsx", x, dates=True)
    write_c3d(folder / "trial.c3d", x, 4)
    write_xdf(folder / "streams.xdf", x)


def write_long(folder: Path, samples: int) -> None:
    x = signal(samples, 8)
    write_hdf5(folder / "plain.h5", x)
    write_hdf5(folder / "gzip.h5", x, chunks=True, compression="gzip")
    write_v73(folder / "v73.mat", {"emg": x, "fs": float(RATE)})
    write_c3d(folder / "trial.c3d", x, 100)
    write_xdf(folder / "streams.xdf", x)
    # A sheet has at most a million rows.
    write_workbook(folder / "sheets.xlsx", x[: samples // 20])
    with zipfile.ZipFile(
        folder / "study.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as zipped:
        zipped.writestr("dataset.yaml", f"files: '*.npy'\nsampleRateHz: {RATE}\n")
        for number, start in enumerate(range(0, samples, 20_000)):
            with zipped.open(f"{number}.npy", "w") as entry:
                np.save(entry, x[start : start + 20_000])


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    if sys.argv[2:]:
        write_long(target, int(sys.argv[2]))
    else:
        write_short(target)
