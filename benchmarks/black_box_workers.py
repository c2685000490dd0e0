"""A black box that sleeps, on one worker and on several: python -m benchmarks.black_box_workers

The times include starting the worker processes.
"""

import argparse
import time
from functools import partial

import cubage
from benchmarks.measuring import figure, table

SEARCHES = {
    "monotone": {"bounds": [(5, 200), (5, 200), (3, 40)], "increasing": True},
    "staircase": {"bounds": [(30, 70), (40, 80), (5, 36)], "increasing": True},
    "evolve": {"bounds": [(5, 200), (5, 200), (3, 40)], "max_evaluations": 1500},
    "exhaustive": {"bounds": [(42, 53), (60, 71), (15, 24)]},
}


def volume(frontage: int, depth: int, height: int) -> int:
    return frontage * depth * height


def cost(frontage: int, depth: int, height: int, *, sleep: float) -> int:
    time.sleep(sleep)
    return 147 * frontage * depth + 380 * depth * height + 500 * frontage * height + 120_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=list(SEARCHES))
    parser.add_argument("--workers", type=int, default=8)
    parser.add_argument("--sleep", type=float, default=0.05, metavar="SECONDS")
    options = parser.parse_args()
    slow_cost = partial(cost, sleep=options.sleep)
    rows = []
    for method in options.methods:
        one, many = (
            cubage.maximize(
                volume, slow_cost, 1_500_000, method=method, workers=workers, **SEARCHES[method]
            )
            for workers in (1, options.workers)
        )
        assert (one.solutions, one.stats.evaluations) == (many.solutions, many.stats.evaluations)
        seconds = one.stats.seconds, many.stats.seconds
        speedup = seconds[0] / seconds[1]
        rows.append([method, f"{one.stats.evaluations:,}", *map(figure, (*seconds, speedup))])
    header = ["Method", "Evaluations", "1 worker (s)", f"{options.workers} workers (s)", "Speed-up"]
    print(table(header, rows))


if __name__ == "__main__":
    main()
