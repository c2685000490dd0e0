"""A sizing case as plain NumPy functions, for the methods that see no formulas."""

import ast
import csv
import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks.measuring import SIZING

_NUDGE = 1e-9  # floats make floor(9.6 / 1.6) five, and put 0.05 * 60 above 3
_LIBRARY = {
    "pi": np.pi,
    "sqrt": np.sqrt,
    "floor": lambda x: np.floor(x + _NUDGE),
    "ceil": lambda x: np.ceil(x - _NUDGE),
}


class Case(NamedTuple):
    bounds: dict[str, Any]
    parameters: dict[str, float]
    gain: Callable[..., Any]  # the objective, turned so that more is better
    excesses: list[Callable[..., Any]]  # each must be at most zero
    optimum: float  # of the gain

    def grids(self) -> list[np.ndarray]:
        specs = (
            {"min": spec[0], "max": spec[1], "step": 1} if isinstance(spec, list) else spec
            for spec in self.bounds.values()
        )
        return [np.arange(s["min"], s["max"] + s["step"] / 2, s["step"]).round(9) for s in specs]


def optima() -> dict[str, float]:
    """Of the single-building cases."""
    with (SIZING / "answers.tsv").open() as lines:
        rows = csv.DictReader(lines, delimiter="\t")
        answers = {row["name"]: float(row["objective"]) for row in rows}
    return {name: x for name, x in answers.items() if not name.startswith(("bins", "complex"))}


def load_case(name: str) -> Case:
    document = json.loads((SIZING / f"{name}.json").read_text())
    steps = "".join(f"    {key} = {text}\n" for key, text in document.get("define", {}).items())

    def function(formula: str) -> Callable[..., Any]:
        names = {**_LIBRARY, **document["parameters"]}
        exec(f"def _({', '.join(document['variables'])}):\n{steps}    return {formula}", names)
        return names["_"]

    def excess(constraint: str) -> str:
        test = ast.parse(constraint, mode="eval").body
        sides = [ast.unparse(side) for side in (test.left, *test.comparators)]
        less, more = sides if isinstance(test.ops[0], ast.LtE) else sides[::-1]
        return f"({less}) - ({more}) - {_NUDGE}"

    sign = 1 if "maximize" in document else -1
    return Case(
        document["variables"],
        document["parameters"],
        function(f"{sign} * ({document.get('maximize', document.get('minimize'))})"),
        [function(excess(constraint)) for constraint in document["constraints"]],
        sign * optima()[name],
    )
