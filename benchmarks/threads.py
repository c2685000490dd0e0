"""One thread against several, on the same models."""

import argparse
from pathlib import Path
from statistics import median

from benchmarks.measuring import figure, measure_solve, table


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.threads", description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--threads", type=int, default=2, help="to compare with one (2)")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--seconds", type=float, default=60, help="the limit for each solve (60)")
    parser.add_argument("--repeats", type=int, default=3, help="runs on each side (3)")
    options = parser.parse_args()
    limits = ("--method", options.method, "--time-limit", options.seconds)
    rows = []
    for model in options.models:
        pairs = [
            [measure_solve(model, "--threads", n, *limits)[0] for n in (1, options.threads)]
            for _ in range(options.repeats)
        ]
        sides = list(zip(*pairs, strict=True))
        one, many = (median(result["stats"]["seconds"] for result in side) for side in sides)
        nodes = " / ".join(f"{side[0]['stats']['nodes']:,}" for side in sides)
        answers = {(result["status"], result["objective"]) for side in sides for result in side}
        proved = all(status in ("optimal", "infeasible") for status, _ in answers)
        gain = "unproved" if not proved else "DIFFERENT" if len(answers) > 1 else figure(one / many)
        rows.append((model.stem, figure(one), figure(many), gain, nodes))
    print(table(("Model", "1 thread, s", f"{options.threads} threads, s", "Gain", "Nodes"), rows))


if __name__ == "__main__":
    main()
