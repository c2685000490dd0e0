"""What more workers gain, for a sweep of quick scenarios and for a slow black box."""

import argparse
import hashlib
import random
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import CUBAGE, ROOT, figure, measure, table

_SLEEP = 0.05  # seconds


def sweeps(rows: int, folder: Path) -> str:
    """The whole command, start-up included. A tenth of the rows shows how memory grows."""
    scenarios, output = folder / "scenarios.csv", folder / "out.csv"
    command = (CUBAGE, "sweep", ROOT / "examples" / "cuboid.toml", scenarios, "--output", output)
    lines, serial = [], {}
    for count, workers, more in (
        (rows // 10, 1, ()),
        (rows, 1, ()),
        (rows, 2, ()),
        (rows, 2, ("--checkpoint", folder / "checkpoint")),
    ):
        draw = random.Random(1).randint
        cells = (f"{draw(300_000, 3_000_000)},{draw(60, 120)}\n" for _ in range(count))
        scenarios.write_text("budget,a\n" + "".join(cells))
        run = measure(*command, "--workers", workers, *more)
        digest = hashlib.sha256(output.read_bytes()).digest()
        seconds, expected = serial.setdefault(count, (run.seconds, digest))
        gain = figure(seconds / run.seconds) if digest == expected else "DIFFERENT"
        title = f"{count:,} scenarios{', with a checkpoint' if more else ''}"
        lines.append((title, workers, figure(run.seconds), gain, figure(run.megabytes)))
    return table(("Sweep", "Workers", "Seconds", "Gain", "Peak MB"), lines)


def slow_volume(x: int, y: int) -> int:
    time.sleep(_SLEEP)
    return x * y


def cost(x: int, y: int) -> int:
    return 2 * x + 3 * y


def black_boxes(side: int) -> str:
    """Every point is affordable, so that every evaluation sleeps."""
    import cubage

    lines, serial = [], None
    for workers in (1, 8):
        started = time.perf_counter()
        result = cubage.maximize(slow_volume, cost, 5 * side, [(1, side)] * 2, workers=workers)
        seconds = time.perf_counter() - started
        serial = serial or (seconds, result.solutions)
        gain = figure(serial[0] / seconds) if result.solutions == serial[1] else "DIFFERENT"
        lines.append((f"{result.stats.evaluations:,} evaluations", workers, figure(seconds), gain))
    return table((f"Black box of {_SLEEP * 1000:.0f} ms", "Workers", "Seconds", "Gain"), lines)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.sweep", description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000, help="scenarios (10000)")
    parser.add_argument("--side", type=int, default=35, help="of the black box's square (35)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print(sweeps(options.rows, Path(folder)), end="\n\n", flush=True)
    print(black_boxes(options.side))


if __name__ == "__main__":
    main()
