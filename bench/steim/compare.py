"""Time the reading of Steim-2 miniSEED beside ObsPy's.

Usage: compare.py TIMER FILE, with the program built from main.go and a real record, which ObsPy writes out in several shapes.
The exit status is 1 unless both read the same samples, and tsuji is at least as fast for every shape.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import obspy

from bench.measure import TRIAL, exit_status, print_header, print_row, ratio

ROUNDS = 1 if TRIAL else 9
# A round reads about so many samples, and the file at least so many times.
SAMPLES, REPEATS = (1, 1) if TRIAL else (30_000_000, 6)


def write(source: str, path: Path, copies: int, record_length: int) -> None:
    stream = obspy.read(source)
    for trace in stream:
        trace.data = np.tile(trace.data, copies)
    stream.write(str(path), format="MSEED", encoding="STEIM2", reclen=record_length)


def compare(timer: str, path: Path, name: str) -> bool:
    stream = obspy.read(path, format="MSEED")  # warms it up
    count, total = sum(len(t) for t in stream), sum(int(t.data.sum(dtype=np.int64)) for t in stream)
    repeats = max(REPEATS, SAMPLES // count)
    ours, theirs = [], []
    for _ in range(ROUNDS):
        reply = json.loads(subprocess.check_output([timer, path, str(repeats)]))
        if (reply["count"], reply["sum"]) != (count, total):
            sys.exit(f"The programs read different samples from {name}.")
        ours.append(1e3 * reply["seconds"])
        start = time.process_time()
        for _ in range(repeats):
            obspy.read(path, format="MSEED")
        theirs.append(1e3 * (time.process_time() - start) / repeats)
    median, text = ratio(ours, theirs)
    print_row(name, f"{count:,}", f"{statistics.median(ours):.1f}", f"{statistics.median(theirs):.1f}", text)
    return median >= 1


def main() -> int:
    timer, source = sys.argv[1:]
    print_header("Steim-2 records", "Samples", "tsuji, CPU ms", "ObsPy", "Ratio (range)")
    met = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "record.mseed")
        for copies in (1, 2 if TRIAL else 48):
            for record_length in (512, 4096):
                write(source, path, copies, record_length)
                met.append(compare(timer, path, f"{record_length} bytes"))
    return exit_status(met)


if __name__ == "__main__":
    sys.exit(main())
