"""This installation against another: single buildings, the starter's analyses and whole studies."""

import argparse
import math
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measuring import CUBAGE, ROOT, SIZING, figure, measure, table

_STARTER = ROOT / "tests" / "released" / "0.1.0" / "studies" / "pallet-warehouse.toml"
_STUDIES = ROOT / "benchmarks" / "cases" / "studies"
_BUILDINGS = sorted(f for f in SIZING.glob("*.json") if not f.name.startswith(("bins", "complex")))
_SOLVES_IN_A_ROW = 4
_MOST_SECONDS = 5


def _serve() -> None:
    """For each file named on the input, the seconds of its solve or its analyses."""
    import cubage
    from cubage import study

    for path in map(Path, map(str.strip, sys.stdin)):
        if path.suffix == ".toml":
            outcome = study.solve(loaded := study.load(path))
            started = time.perf_counter()
            study.analyse(loaded, outcome)
        else:
            model = cubage.load(path)
            started = time.perf_counter()
            cubage.solve(model, max_solutions=1, time_limit=_MOST_SECONDS)
        print(time.perf_counter() - started, flush=True)


def _least_seconds(
    pythons: Sequence[str], paths: Iterable[Path], rounds: int, in_a_row: int
) -> dict[Path, list[float]]:
    """The installations take turns, so that a busy spell slows them alike."""
    least = {path: [math.inf] * len(pythons) for path in paths}
    with ExitStack() as stack:
        servers = [stack.enter_context(_server(python)) for python in pythons]
        for path in [*least] * rounds:
            for side, server in enumerate(servers):
                for _ in range(in_a_row):
                    print(path, file=server.stdin, flush=True)
                    least[path][side] = min(least[path][side], float(server.stdout.readline()))
    return least


def _server(python: str) -> subprocess.Popen[str]:
    command = [python, "-c", "from benchmarks.against_release import _serve; _serve()"]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True)


def _row(title: str, slower: float, quicker: float, scale: float = 1.0) -> tuple[str, ...]:
    return title, figure(slower * scale), figure(quicker * scale), figure(slower / quicker)


def _in_process(other: str, repeats: int) -> str:
    pythons = other, sys.executable
    buildings = _least_seconds(pythons, _BUILDINGS, 5 * repeats, _SOLVES_IN_A_ROW)
    rows = [_row(path.stem, *seconds, 1000) for path, seconds in buildings.items()]
    means = map(geometric_mean, zip(*buildings.values(), strict=True))
    rows.append(_row(f"Geometric mean of the {len(buildings)}", *means, 1000))
    analyses = _least_seconds(pythons, [_STARTER], 2 * repeats, 1)[_STARTER]
    rows.append(_row("The starter warehouse's analyses", *analyses, 1000))
    return table(("Least wall time", "Other, ms", "This, ms", "Ratio"), rows)


def _sets(other: str, folders: Iterable[Path], repeats: int) -> str:
    rows = []
    for folder in folders:
        models = sorted(folder.absolute().glob("*.json"))
        least = _least_seconds((other, sys.executable), models, repeats, 1)
        means = map(geometric_mean, zip(*least.values(), strict=True))
        worst = max(least, key=lambda path: least[path][1] / least[path][0])
        rows += _row(folder.name, *means, 1000), _row(f"worst: {worst.stem}", *least[worst], 1000)
    return table(("Geometric mean", "Other, ms", "This, ms", "Ratio"), rows)


def _study_seconds(cubage: object, *arguments: object) -> float:
    measured = measure(cubage, "study", *arguments)
    if "In nine draws out of ten" not in measured.output or "Time ran out" in measured.output:
        print(f"{cubage} did not finish the analyses of {arguments[0]}", file=sys.stderr)
    return measured.seconds


def _whole_studies(other: str, repeats: int) -> str:
    two, four = (_STUDIES / f"{count}-warehouses.toml" for count in ("two", "four"))
    commands = [(study, "--threads", threads) for study in (two, four) for threads in (1, 2)]
    rounds = [[_study_seconds(CUBAGE, *c) for c in commands] for _ in range(repeats)]
    two_alone, of_two, four_alone, of_four = map(min, zip(*rounds, strict=True))
    released = _study_seconds(Path(other).with_name("cubage"), two)
    rows = [
        _row("Two warehouses: the other, and this", released, of_two),
        _row("This: four warehouses, and two", of_four, of_two),
        _row("This, on two warehouses: one thread, and two", two_alone, of_two),
        _row("This, on four warehouses: one thread, and two", four_alone, of_four),
    ]
    return table(("`cubage study`, wall time", "First, s", "Second, s", "Ratio"), rows)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.against_release", description=__doc__)
    parser.add_argument("python", help="the other installation's Python")
    parser.add_argument("--repeats", type=int, default=3, help="scales the runs of each (3)")
    parser.add_argument("--quick", action="store_true", help="leave out the whole studies")
    parser.add_argument("--sets", nargs="+", type=Path, help="time these folders of models instead")
    options = parser.parse_args()
    other = str(Path(options.python).absolute())
    if options.sets:
        print(_sets(other, options.sets, options.repeats))
        return
    print(_in_process(other, options.repeats), flush=True)
    if not options.quick:
        print(f"\n{_whole_studies(other, options.repeats)}")


if __name__ == "__main__":
    main()
