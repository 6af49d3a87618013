"""Print as JSON the traces that ObsPy reads from the file named on the command line."""

import json
import sys
import warnings

import obspy


def main(path: str) -> None:
    """Treat any complaint of ObsPy's about the file as a failure."""
    warnings.simplefilter("error", UserWarning)
    traces = [
        {
            "network": trace.stats.network,
            "station": trace.stats.station,
            "channel": trace.stats.channel,
            "start": str(trace.stats.starttime),
            "rate": trace.stats.sampling_rate,
            "samples": trace.data.tolist(),
        }
        for trace in obspy.read(path)
    ]
    json.dump(traces, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
