"""What the comparisons share: clocks, tables, and the switch for a trial."""

import os
import resource
import statistics
from collections.abc import Sequence

# A trial shows only that a comparison runs. It takes one small round, and judges no speed.
TRIAL = os.environ.get("BENCH_TRIAL") == "1"


def children_seconds() -> float:
    """Return the CPU time of all child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def ratio(ours: Sequence[float], theirs: Sequence[float]) -> tuple[float, str]:
    """Return the median of theirs over ours, round by round, and that as text with its range."""
    ratios = sorted(t / o for t, o in zip(theirs, ours, strict=True))
    median = statistics.median(ratios)
    return median, f"{median:.1f} ({ratios[0]:.1f} to {ratios[-1]:.1f})"


def exit_status(met: Sequence[bool]) -> int:
    return int(not TRIAL and not all(met))
