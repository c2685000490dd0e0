"""How time and memory grow with the number of bins under one budget."""

import argparse
import json
import random
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measuring import figure, measure_solve, table


def bins_model(count: int, seed: int) -> dict[str, object]:
    """Bins whose worth flattens and whose cost steepens with size, as in bins-500."""
    draw = random.Random(seed).randint
    worths, costs, variables, budget = [], [], {}, 0.0
    for number in range(1, count + 1):
        name, largest, linear, square = f"x{number}", draw(10, 60), draw(5, 60), draw(1, 20) / 10
        variables[name] = [1, largest]
        worths.append(f"{draw(20, 200)}*sqrt({name})")
        costs.append(f"{linear}*{name} + {square}*{name}**2")
        budget += 0.27 * (linear * largest + square * largest**2)
    return {
        "name": f"bins-{count}",
        "maximize": " + ".join(worths),
        "constraints": [f"{' + '.join(costs)} <= {round(budget)}"],
        "variables": variables,
    }


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("--bins", type=int, nargs="+", default=[500, 5000], help="(500 5000)")
    parser.add_argument("--seeds", type=int, default=3, help="models of each size (3)")
    parser.add_argument("--seconds", type=float, default=60, help="the limit for each solve (60)")
    options = parser.parse_args()
    rows, first = [], None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "bins.json")
        for count in options.bins:
            runs, proved = [], 0
            for seed in range(options.seeds):
                file.write_text(json.dumps(bins_model(count, seed)))
                result, whole = measure_solve(file, "--time-limit", options.seconds)
                runs.append((result["stats"]["seconds"], whole.seconds, whole.megabytes))
                proved += result["status"] == "optimal"
            means = [geometric_mean(column) for column in zip(*runs, strict=True)]
            first = first or means
            growth = (f"{figure(m)} (×{m / f:.1f})" for m, f in zip(means, first, strict=True))
            rows.append((f"{count:,}", f"{proved} of {options.seeds}", *growth))
    print(table(("Bins", "Proved", "Solving, s", "Whole command, s", "Peak MB"), rows))


if __name__ == "__main__":
    main()
