"""hvsrpy's side of compare.py. As a command, it prints the peak of the file that it is given."""

import sys

import hvsrpy
import numpy as np
from numpy.typing import NDArray


def analyse(path: str, frequencies: int, padded: bool) -> tuple[NDArray[np.float64], float]:
    """Return the mean curve and f0. Unless told otherwise, hvsrpy pads each window to 32,768 samples."""
    windows = hvsrpy.preprocess(hvsrpy.read([path]), hvsrpy.HvsrPreProcessingSettings(window_length_in_seconds=60, detrend="linear"))
    settings = hvsrpy.HvsrTraditionalProcessingSettings(
        window_type_and_width=["tukey", 0.1],
        smoothing={"operator": "konno_and_ohmachi", "bandwidth": 40, "center_frequencies_in_hz": np.geomspace(0.3, 40, frequencies)},
        method_to_combine_horizontals="squared_average",
        fft_settings=None if padded else {"n": None},
    )
    result = hvsrpy.process(windows, settings)
    return result.mean_curve(), result.mean_curve_peak()[0]


if __name__ == "__main__":
    print(analyse(sys.argv[1], int(sys.argv[2]), padded=False)[1])
