"""The whole `cubage solve` command on a small model, against starting Python with NumPy."""

import argparse
import sys
from statistics import median

from benchmarks.measuring import CUBAGE, SIZING, figure, measure, table


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.startup", description=__doc__)
    parser.add_argument("--repeats", type=int, default=15, help="runs of each command (15)")
    repeats = parser.parse_args().repeats
    model = SIZING / "cuboid-m.json"
    commands = {
        'python -c "import numpy"': (sys.executable, "-c", "import numpy"),
        "cubage solve cuboid-m.json": (CUBAGE, "solve", model),
        "cubage solve cuboid-m.json --json": (CUBAGE, "solve", model, "--json"),
    }
    # The commands take turns, so that a busy moment hits them alike. The first round warms caches.
    rounds = [[measure(*command) for command in commands.values()] for _ in range(repeats + 1)][1:]
    columns = list(zip(*rounds, strict=True))
    times = [median(run.seconds for run in runs) for runs in columns]
    rows = [
        (title, figure(time), figure(time / times[0]), figure(max(r.megabytes for r in runs)))
        for title, time, runs in zip(commands, times, columns, strict=True)
    ]
    print(table(("Command", "Median seconds", "÷ NumPy", "Peak MB"), rows))


if __name__ == "__main__":
    main()
