"""Time tsuji's dispersion curves beside disba's, and count each one's wrong points.

Usage: compare.py PROGRAM FOLDER, with the program built from main.go and the folder of reference modes.
The exit status is 1 unless tsuji is at least three times faster in every case and right at every point.
"""

import contextlib
import csv
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from disba import DispersionError, PhaseDispersion
from disba._cps._surf96 import dltar
from numba import njit
from numpy.typing import NDArray

from bench.measure import (
    TRIAL,
    children_seconds,
    exit_status,
    print_header,
    print_row,
    ratio,
)

Array = NDArray[np.float64]

FREQUENCIES: Array = np.geomspace(1, 40, 60)
SCAN_STEP = 1e-4  # relative
ROUNDS = 1 if TRIAL else 9
TARGET = 3


def scan(model: Array, frequency: float, love: bool, roots: Array) -> None:
    """Fill roots from the changes of sign of disba's own dispersion function, in steps too fine to miss one."""
    thickness, vp, vs, density = model[0], model[1], model[2], model[3]
    omega, scratch, velocity = 2 * np.pi * frequency, np.empty((5, 5)), 0.8 * vs.min()
    found, last = 0, 0.0
    while velocity < vs[-1] and found < len(roots):
        value = dltar(omega / velocity, omega, thickness, vp, vs, density, 1 if love else 2, -1, scratch)
        if value * last < 0:
            roots[found] = 1000 * velocity
            found += 1
        last, velocity = value, velocity * (1 + SCAN_STEP)


compiled_scan = njit(scan)


@dataclass
class Case:
    """Curves are arrays by model, mode and frequency, in m/s, with 0 where a mode is absent."""

    program: str
    models: dict[str, Array]
    wave: str
    modes: int

    def tsuji(self, frequencies: Array, repeats: int = 1) -> tuple[Array, float]:
        """Return the curves and the CPU seconds for a model, which include starting the program."""
        keys = ("thickness", "vp", "vs", "density")
        job = {
            "models": [[dict(zip(keys, row, strict=True)) for row in m.tolist()] for m in self.models.values()],
            "frequencies": frequencies.tolist(),
            "love": self.wave == "love",
            "modes": self.modes,
            "repeats": repeats,
        }
        before = children_seconds()
        output = subprocess.check_output([self.program], input=json.dumps(job).encode())
        return np.array(json.loads(output), dtype=float), (children_seconds() - before) / repeats / len(self.models)

    def disba(self, frequencies: Array) -> Array:
        periods = np.ascontiguousarray(1 / frequencies[::-1])
        curves = np.zeros((len(self.models), self.modes, len(periods)))
        for i, model in enumerate(self.models.values()):
            solver = PhaseDispersion(*np.ascontiguousarray(model.T / 1000))
            for mode in range(self.modes):
                with contextlib.suppress(DispersionError):
                    curve = solver(periods, mode=mode, wave=self.wave)
                    curves[i, mode, np.searchsorted(periods, curve.period)] = 1000 * curve.velocity
        return curves[:, :, ::-1]

    def scanned(self) -> Array:
        curves = np.zeros((len(self.models), self.modes, len(FREQUENCIES)))
        for i, model in enumerate(self.models.values()):
            for j, frequency in enumerate(FREQUENCIES):
                compiled_scan(np.ascontiguousarray(model.T / 1000), frequency, self.wave == "love", curves[i, :, j])
        return curves

    def disba_seconds(self, repeats: int) -> float:
        """Return the CPU seconds for a model. One call for the highest mode is timed, as it finds the lower ones too."""
        periods = np.ascontiguousarray(1 / FREQUENCIES[::-1])
        solvers = [PhaseDispersion(*np.ascontiguousarray(m.T / 1000)) for m in self.models.values()]
        start = time.thread_time()
        for solver in solvers * repeats:
            with contextlib.suppress(DispersionError):  # giving up early only shortens its time
                solver(periods, mode=self.modes - 1, wave=self.wave)
        return (time.thread_time() - start) / repeats / len(solvers)

    def wrong(self, got: Array, want: Array) -> str:
        """Count points that are missing, extra or out by 0.1 %, but for those within 1 % of the half-space's Vs."""
        limit = 0.99 * np.array([m[-1, 2] for m in self.models.values()])[:, None, None]
        judged = ((want > 0) & (want < limit)) | ((want == 0) & (got > 0) & (got < limit))
        return f"{np.sum(judged & (np.abs(got - want) > 1e-3 * want))} of {np.sum((want > 0) & (want < limit))}"

    def table(self, path: Path) -> tuple[Array, Array]:
        """Return the frequencies and curves of the finite-element table."""
        rows = list(csv.DictReader(path.read_text().splitlines()))
        frequencies = sorted({float(row["frequency"]) for row in rows})
        curves = np.zeros((len(self.models), self.modes, len(frequencies)))
        for row in rows:
            if row["model"] in self.models and row["wave"] == self.wave and int(row["mode"]) < self.modes:
                place = list(self.models).index(row["model"]), int(row["mode"]), frequencies.index(float(row["frequency"]))
                curves[place] = float(row["phase_velocity"])
        return np.array(frequencies), curves


def compare(case: Case, folder: Path) -> bool:
    """Print a row of the table, and report whether tsuji met its target."""
    case.disba_seconds(1)  # warms it up
    fine = case.scanned()
    frequencies, table = case.table(folder / "modes.csv")
    ours, theirs = [], []
    for _ in range(ROUNDS):
        ours.append(case.tsuji(FREQUENCIES, 400 // case.modes)[1])
        theirs.append(case.disba_seconds(50 // case.modes))
    median, text = ratio(ours, theirs)
    our_errors = [case.wrong(case.tsuji(f)[0], want) for f, want in ((frequencies, table), (FREQUENCIES, fine))]
    print_row(
        f"{case.wave.title()}, {case.modes}",
        *(f"{1e6 * statistics.median(seconds):.0f}" for seconds in (ours, theirs)),
        text,
        *(our_errors[0], case.wrong(case.disba(frequencies), table)),
        *(our_errors[1], case.wrong(case.disba(FREQUENCIES), fine)),
    )
    return median >= TARGET and all(errors.startswith("0 ") for errors in our_errors)


def main() -> int:
    program, folder = sys.argv[1], Path(sys.argv[2])
    models = {path.stem: np.loadtxt(path, skiprows=1) for path in sorted(folder.glob("*.txt"))[: 1 if TRIAL else None]}
    print_header("Wave, modes", "tsuji, µs", "disba, µs", "Ratio (range)", "A: tsuji", "A: disba", "B: tsuji", "B: disba")
    met = [compare(Case(program, models, wave, modes), folder) for wave in ("rayleigh", "love") for modes in (1, 5)]
    print("Wrong points: A against finite elements at 24 frequencies, B against a fine scan at the 60 that are timed.")
    return exit_status(met)


if __name__ == "__main__":
    sys.exit(main())
