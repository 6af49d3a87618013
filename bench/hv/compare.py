"""Time tsuji's H/V beside hvsrpy's, in a running process and as whole commands.

Usage: compare.py TIMER TSUJI FILE, with the program built from main.go, the tsuji program and a three-component record.
The exit status is 1 unless the curves agree and every ratio meets its target.
"""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from bench.hv import peer
from bench.measure import (
    TRIAL,
    children_seconds,
    exit_status,
    print_header,
    print_row,
    ratio,
)

ROUNDS = 1 if TRIAL else 9
REPEATS = 1 if TRIAL else 10
# The count in Geopsy's settings for the reference record, and hvsrpy's default one.
MANY, FEW = 2048, 200
# The programs differ by a sample in a window's length, and in where they cut the smoothing off.
AGREEMENT = 0.01


def row(name: str, ours: list[float], theirs: list[float], target: int) -> bool:
    median, text = ratio(ours, theirs)
    print_row(name, f"{statistics.median(ours):.1f}", f"{statistics.median(theirs):.0f}", text, str(target))
    return median >= target


def in_process(timer: str, path: str, frequencies: int, padded: bool) -> bool:
    """Time reading the file, the curve and its peak."""
    their_curve, _ = peer.analyse(path, frequencies, padded)  # warms it up
    ours, theirs = [], []
    for _ in range(ROUNDS):
        reply = json.loads(subprocess.check_output([timer, path, str(frequencies), str(5 * REPEATS)]))
        ours.append(1e3 * reply["seconds"])
        start = time.process_time()
        for _ in range(REPEATS):
            peer.analyse(path, frequencies, padded)
        theirs.append(1e3 * (time.process_time() - start) / REPEATS)
    if (difference := np.median(np.abs(np.array(reply["curve"]) / their_curve - 1))) > AGREEMENT:
        sys.exit(f"The curves differ by a median of {difference:.1%}, so the settings are not equal.")
    return row(f"Warm, {frequencies} frequencies{', hvsrpy padded' if padded else ''}: CPU ms", ours, theirs, 5)


def run(command: list[str]) -> tuple[float, float, float]:
    """Return a command's elapsed ms, CPU ms and peak MB. A child of this process would inherit its peak, so GNU time starts it."""
    start, before = time.perf_counter(), children_seconds()
    done = subprocess.run(["time", "--format=%M", *command], check=True, capture_output=True)
    return 1e3 * (time.perf_counter() - start), 1e3 * (children_seconds() - before), 1024 * int(done.stderr.split()[-1]) / 1e6


def whole_commands(tsuji: str, path: str) -> list[bool]:
    settings = f"--window 60 --overlap 0 --taper tukey:0.1 --smooth ko:40 --horizontal squared --reject none --freq 0.3:40:{MANY}"
    commands = [tsuji, "hv", path, *settings.split()], [sys.executable, str(Path(peer.__file__)), path, str(MANY)]
    rounds = np.array([[run(command) for command in commands] for _ in range(ROUNDS)])
    targets = {"Command: elapsed ms": 25, "Command: CPU ms": 25, "Command: peak resident MB": 10}
    return [row(name, list(rounds[:, 0, i]), list(rounds[:, 1, i]), target) for i, (name, target) in enumerate(targets.items())]


def main() -> int:
    timer, tsuji, path = sys.argv[1:]
    print_header("H/V", "tsuji", "hvsrpy", "Ratio (range)", "Target")
    met = [in_process(timer, path, count, padded) for count, padded in ((MANY, False), (FEW, False), (MANY, True))]
    return exit_status(met + whole_commands(tsuji, path))


if __name__ == "__main__":
    sys.exit(main())
