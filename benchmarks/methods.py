"""The paper's methods against their rivals: python -m benchmarks.methods [PART ...]

monotone     its evaluations of a black box, against the staircase's of the compiled formula
exhaustive   its time on cuboid-dm, against a chunked NumPy sweep
evolve       its gaps after 20,000 evaluations, against SciPy's differential evolution
"""

import argparse
import math
import statistics
import time
import warnings

import numpy as np

import cubage
from benchmarks.as_functions import Case, load_case, optima
from benchmarks.measuring import SIZING, figure, table

EVALUATIONS = 20_000
# What a user would declare of the gable's rules h + g <= 24 and 0.05 w - g <= 0.
GABLE_RULES = [
    {"increasing": True, "decreasing": ["w", "l"]},
    {"increasing": ["w", "l", "h"], "decreasing": ["l", "h", "g"]},
]


def as_black_box(case: Case, rules: list[dict], **options: object) -> cubage.Result:
    cost, *others = case.excesses
    limits = [cubage.Limit(other, 0, **rule) for other, rule in zip(others, rules, strict=False)]
    return cubage.maximize(
        case.gain, cost, 0, case.bounds, constraints=limits, vectorized=True, **options
    )


def monotone(quick: bool) -> str:
    rows = []
    for name in ["cuboid-m"] if quick else ["cuboid-dm", "cuboid-cm", "gable-dm"]:
        case = load_case(name)
        stairs = cubage.solve(cubage.load(SIZING / f"{name}.json"), method="staircase")
        boxes = as_black_box(case, GABLE_RULES, increasing=True, method="monotone")
        assert boxes.status == stairs.status == "optimal"
        assert math.isclose(boxes.objective, case.optimum)
        assert stairs.solution in boxes.solutions
        counts = stairs.stats.evaluations, boxes.stats.evaluations
        rows.append([name, *map("{:,}".format, counts), figure(counts[0] / counts[1])])
    return table(["Case", "staircase", "monotone", "Times fewer"], rows)


def numpy_sweep(case: Case, chunk: int) -> float:
    """Broadcasting keeps each term of the formulas as small as it can be."""
    first, second, third = case.grids()
    rows = max(1, chunk // len(second))
    best = -math.inf
    for z in third:
        for start in range(0, len(first), rows):
            x = first[start : start + rows, None]
            fits = case.excesses[0](x, second, z) <= 0
            best = max(best, case.gain(x, second, z).max(where=fits, initial=-math.inf))
    return best


def hand_tuned_sweep(case: Case, chunk: int) -> float:
    """For the cuboid alone, with its formulas rearranged so that the least work is repeated."""
    p = case.parameters
    first, second, third = case.grids()
    footprints = first[:, None] * second
    slabs = (p["a"] + p["c"]) * footprints
    rows = max(1, chunk // len(second))
    best = -math.inf
    for z in third:
        sides = 2 * p["b"] * z * second
        money = (p["B"] - p["e"] - (p["b"] + p["d"]) * z * first + 1e-9)[:, None]
        for start in range(0, len(first), rows):
            part = slice(start, start + rows)
            best = max(best, z * ((slabs[part] + sides <= money[part]) * footprints[part]).max())
    return best


def exhaustive(quick: bool) -> str:
    name = "cuboid-m" if quick else "cuboid-dm"
    case = load_case(name)
    result = cubage.solve(cubage.load(SIZING / f"{name}.json"), method="exhaustive")
    assert math.isclose(result.objective, case.optimum)
    times = {"cubage --method exhaustive": result.stats.seconds}
    for label, sweep in (("NumPy", numpy_sweep), ("NumPy tuned by hand", hand_tuned_sweep)):
        for chunk in (2**14, 2**16):
            started = time.perf_counter()
            assert math.isclose(sweep(case, chunk), case.optimum)
            times[f"{label}, chunks of {chunk:,} points"] = time.perf_counter() - started
    rows = [[label, figure(seconds)] for label, seconds in times.items()]
    return table([f"{name}, {result.stats.evaluations:,} points", "Seconds"], rows)


def differential_evolution(case: Case, seed: int) -> float | None:
    """SciPy's defaults on the same grid, with its own handling of constraints and no early stop."""
    from scipy.optimize import NonlinearConstraint, differential_evolution

    grids = case.grids()

    def settings(indices: np.ndarray) -> list[float]:
        return [grid[round(index)] for grid, index in zip(grids, indices, strict=True)]

    def excesses(indices: np.ndarray) -> np.ndarray:
        return np.nan_to_num([f(*settings(indices)) for f in case.excesses], nan=1e9)

    with warnings.catch_warnings(action="ignore"):
        found = differential_evolution(
            lambda indices: np.nan_to_num(-case.gain(*settings(indices)), nan=1e18),
            [(0, len(grid) - 1) for grid in grids],
            constraints=NonlinearConstraint(excesses, -np.inf, 0),
            integrality=[True] * len(grids),
            maxiter=EVALUATIONS // (15 * len(grids)) - 1,
            tol=0,
            atol=-1,
            polish=False,
            seed=seed,
        )
    return -found.fun if (excesses(found.x) <= 0).all() else None


def evolve(quick: bool, seeds: int) -> str:
    def gap(case: Case, found: float | None) -> float:
        shortfall = 1.0 if found is None else (case.optimum - found) / abs(case.optimum)
        return 0.0 if abs(shortfall) < 1e-13 else shortfall

    gaps = {}
    for name in ["cuboid-m"] if quick else optima():
        case = load_case(name)
        rules = [{}] * len(case.excesses)
        ours = [
            as_black_box(case, rules, method="evolve", max_evaluations=EVALUATIONS, seed=seed)
            for seed in range(seeds)
        ]
        gaps[name] = (
            statistics.median(gap(case, result.objective) for result in ours),
            statistics.median(gap(case, differential_evolution(case, s)) for s in range(seeds)),
        )
    columns = list(zip(*gaps.values(), strict=True))
    gaps |= {"Median": map(statistics.median, columns), "Worst": map(max, columns)}
    rows = [[name, *(f"{x:.1e}" if x else "0" for x in pair)] for name, pair in gaps.items()]
    return table([f"Gap (median of {seeds} seeds)", "evolve", "SciPy"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", default=["monotone", "exhaustive", "evolve"])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--quick", action="store_true", help="only the smallest case")
    options = parser.parse_args()
    parts = {
        "monotone": lambda: monotone(options.quick),
        "exhaustive": lambda: exhaustive(options.quick),
        "evolve": lambda: evolve(options.quick, options.seeds),
    }
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    for part in options.parts:
        print(parts[part](), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
