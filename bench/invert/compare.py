"""Invert the same dispersion curves within the same bounds with tsuji and with evodcinv.

Usage: compare.py PROGRAM, with the tsuji program. The exit status is 1 unless, on every ground,
tsuji's misfit is no higher than evodcinv's and takes at most a tenth of the CPU time.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from disba import PhaseDispersion
from evodcinv import Curve, EarthModel, Layer
from evodcinv._progress import ProgressBar
from numpy.typing import NDArray

from bench.measure import TRIAL, children_seconds, exit_status, print_header, print_row

Array = NDArray[np.float64]

# evodcinv 2.2.2 uses this name, which NumPy 2 has dropped.
np.Inf = np.inf  # type: ignore[attr-defined]
ProgressBar.file = None  # drawing it would count as the search's time

FREQUENCIES: Array = np.geomspace(2, 30, 30)
NOISE = 0.02
ROUNDS = 1 if TRIAL else 3
TARGET = 10
POPULATION, ITERATIONS = 50, 2 if TRIAL else 200
# Misfits that agree to this share are equal.
EQUAL = 0.005
# Thickness in m and Vs in m/s.
GROUNDS: dict[str, list[tuple[float, float]]] = {
    "3 layers": [(6, 150), (18, 260), (0, 600)],
    "4 layers": [(3, 120), (8, 190), (20, 320), (0, 700)],
    "5 layers": [(2, 110), (5, 170), (10, 250), (22, 400), (0, 800)],
}


def dry_soil(layers: list[tuple[float, float]]) -> Array:
    """Return rows of thickness, Vp, Vs and density in km, km/s and g/cm³, by tsuji's relations above the water table."""
    rows: Array = np.array([(h, 2 * vs, vs, min(1700 + 0.6 * vs, 2600)) for h, vs in layers]) / 1000
    return rows


def velocities(model: Array) -> Array:
    """Return the curve in m/s by disba, with a step too fine to miss the mode. It judges both programs."""
    solver = PhaseDispersion(*np.ascontiguousarray(model.T), dc=0.0001)
    curve: Array = 1000 * solver(np.ascontiguousarray(1 / FREQUENCIES[::-1])).velocity[::-1]
    return curve


@dataclass
class Case:
    """Each value is sought from 0.4 to 3 times the truth, so that the truth is not in the middle."""

    layers: list[tuple[float, float]]
    seed: int

    def __post_init__(self) -> None:
        noise = NOISE * np.random.default_rng(self.seed).standard_normal(len(FREQUENCIES))
        self.observed: Array = velocities(dry_soil(self.layers)) * np.exp(noise)
        self.bounds: Array = np.array([(0.4 * h, 3 * h, 0.4 * vs, 3 * vs) for h, vs in self.layers])

    def misfit(self, model: Array) -> float:
        return float(np.sqrt(np.mean(((velocities(model) / self.observed - 1) / NOISE) ** 2)))

    def tsuji(self, program: str) -> tuple[float, float]:
        """Return the misfit and the CPU seconds of the whole command, with its errors and its range of profiles."""
        with tempfile.TemporaryDirectory() as folder:
            curve, bounds = Path(folder, "curve.csv"), Path(folder, "bounds.csv")
            np.savetxt(curve, np.column_stack([FREQUENCIES, self.observed, NOISE * self.observed]), delimiter=",")
            np.savetxt(bounds, self.bounds, delimiter=",")
            line = [program, "invert", "--json", f"--dispersion={curve}", f"--bounds={bounds}", "--water-table=1e6", f"--seed={self.seed}"]
            before = children_seconds()
            output = subprocess.check_output(line)
            seconds = children_seconds() - before
        rows = [[layer[key] for key in ("thickness", "vp", "vs", "density")] for layer in json.loads(output)["model"]]
        return self.misfit(np.array(rows) / 1000), seconds

    def evodcinv(self, iterations: int = ITERATIONS) -> tuple[float, float]:
        """Return the misfit, and the CPU seconds after which the search had come within EQUAL of it."""
        search = EarthModel()
        for low, high, slow, fast in self.bounds / 1000:
            search.add(Layer([low or 1, high or 1], [slow, fast], 1 / 3))
        search.configure(
            optimizer="cpso",
            misfit="rmse",
            density=lambda vp: np.minimum(1.7 + 0.3 * vp, 2.6),
            optimizer_args={"popsize": POPULATION, "maxiter": iterations, "seed": self.seed},
        )
        data = np.ascontiguousarray(self.observed[::-1] / 1000)
        curve = Curve(np.ascontiguousarray(1 / FREQUENCIES[::-1]), data, uncertainties=NOISE * data)
        start = time.thread_time()
        result = search.invert([curve])
        seconds = time.thread_time() - start
        history = result.global_misfits
        share = (1 + int(np.argmax(history <= history[-1] * (1 + EQUAL)))) / len(history)
        return self.misfit(result.model), seconds * share


def compare(program: str, name: str) -> bool:
    """Print a row for each round, and report whether tsuji met its target."""
    ratios, lower = [], True
    for seed in range(1, ROUNDS + 1):
        case = Case(GROUNDS[name], seed)
        (ours, our_seconds), (theirs, their_seconds) = case.tsuji(program), case.evodcinv()
        ratios.append(their_seconds / our_seconds)
        lower = lower and ours <= theirs * (1 + EQUAL)
        print_row(f"{name}, {seed}", f"{ours:.3f}", f"{theirs:.3f}", f"{our_seconds:.2f}", f"{their_seconds:.1f}", f"{ratios[-1]:.0f}")
    return lower and statistics.median(ratios) >= TARGET


def main() -> int:
    Case(GROUNDS["3 layers"], 0).evodcinv(2)  # warms it up
    print_header("Ground, seed", "Misfit: tsuji", "evodcinv", "CPU s: tsuji", "evodcinv", "Ratio")
    met = [compare(sys.argv[1], name) for name in GROUNDS]
    return exit_status(met)


if __name__ == "__main__":
    sys.exit(main())
