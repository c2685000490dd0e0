"""The arguments of `maximize`, checked and put in the methods' terms."""

import inspect
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from cubage.errors import InputError, printable, quote, suggest
from cubage.formula.numbers import Number, rational
from cubage.model.checks import expect, located
from cubage.model.notes import has_ends_like_reals
from cubage.model.problem import DesignSpace, Point, Variable
from cubage.model.variables import Catalogue, Domain, Options, Range, Setting, read_domain
from cubage.solver.black_box.calls import Call, Calls
from cubage.solver.black_box.limit import Bounds, Declared, Function, Limit, Minimized
from cubage.solver.monotonicity.directions import Direction
from cubage.solver.pointwise.sampler import Points

_STEPS_OF_ONE = "A range with no step takes steps of 1. For others, give its min, max and step."
_EITHER_FORM = (
    "{}: its optional arguments are offered the further variables. "
    "If it takes one array of them all, pass lambda x: f(x)."
)


@dataclass(frozen=True)
class Specification:
    """The functions are the volume, any cost, and then any further constraints."""

    variables: tuple[Variable, ...]
    calls: Calls
    limits: tuple[fmpq, ...]  # of each function after the volume
    directions: NDArray[np.int8]  # of each function's value in each variable
    sign: int  # -1 where the volume is minimized
    notes: tuple[str, ...]

    def settings_at(self, point: Point) -> dict[str, Setting]:
        return {v.name: v.domain.setting(i) for v, i in zip(self.variables, point, strict=True)}

    def describe(self, point: Point) -> str:
        settings = self.settings_at(point).items()
        return printable(", ".join(f"{name}={value}" for name, value in settings))

    def arguments(self, points: Points) -> list[list[Any]]:
        """For each variable, its values at the points as the functions receive them."""
        return [_column(v.domain, points[:, j].tolist()) for j, v in enumerate(self.variables)]


def specify(
    volume: Function,
    cost: Any,
    budget: Number | None,
    bounds: Any,
    constraints: Any,
    declared: tuple[Declared, Declared],
    vectorized: bool,
) -> Specification:
    if hasattr(bounds, "lb"):  # SciPy's
        bounds = np.stack([bounds.lb, bounds.ub], axis=1)
    if isinstance(bounds, np.ndarray | Iterator | list | tuple):
        bounds = [each.tolist() if isinstance(each, np.ndarray) else each for each in bounds]
    variables = _variables(bounds)
    names = [variable.name for variable in variables]
    shared = {"increasing": declared[0], "decreasing": declared[1]}
    if isinstance(volume, Minimized):
        sign, parts = -1, {"objective": Limit(volume.function, 0, **shared)}
    else:
        sign, parts = 1, {"volume": Limit(volume, 0, **shared)}
    if not (cost is None or callable(cost)) and budget is None:
        raise InputError(f"expected a cost, found {quote(cost)}. No starting point is needed.")
    if (cost is None) != (budget is None):
        raise InputError("a cost and a budget go together. Give both, or neither.")
    if budget is not None:
        parts["cost"] = Limit(cost, budget, **shared)
    if isinstance(constraints, Mapping) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    for number, constraint in enumerate(constraints, 1):
        label = f"constraint {number}"
        if isinstance(constraint, tuple | list) and len(constraint) == 2:
            constraint = Limit(constraint[0], constraint[1], **shared)
        with located(place=label):
            parts[label] = expect(constraint, Limit, "(function, limit) or a cubage.Limit")
    calls, limits, directions, notes = [], [], [], []
    for label, part in parts.items():
        with located(place=label):
            call, is_either = _call(label, part.function, names, isinstance(bounds, Mapping))
        if is_either and cost is None:
            call = call._replace(by_name=None)
        elif is_either:
            notes.append(_EITHER_FORM.format(label))
        calls.append(call)
        with located(place="budget" if label == "cost" else label):
            limits.append(rational(part.at_most))
        never_falls = _chosen(part.increasing, names, "increasing")
        never_rises = _chosen(part.decreasing, names, "decreasing")
        directions.append(~never_rises * Direction.RISES + ~never_falls * Direction.FALLS)
    specs = bounds.values() if isinstance(bounds, Mapping) else bounds
    return Specification(
        variables,
        Calls(tuple(calls), tuple(names), vectorized),
        tuple(limits[1:]),
        np.array(directions, dtype=np.int8),
        sign,
        (*notes, *[_STEPS_OF_ONE] * any(map(has_ends_like_reals, specs))),
    )


def _variables(bounds: Bounds) -> tuple[Variable, ...]:
    with located(place="bounds"):
        expect(bounds, (Mapping, list, tuple), "a list of (min, max), or a dict of them by name")
        if not bounds:
            raise InputError("there are no variables. Give each one its (min, max).")
    if not isinstance(bounds, Mapping):
        bounds = {f"x{number}": spec for number, spec in enumerate(bounds, 1)}
    variables = []
    for name, spec in bounds.items():
        with located(place=f"bounds of {printable(str(name))}"):
            if isinstance(spec, range):
                if not spec:
                    raise InputError("the range is empty. Give it at least one value.")
                ends = sorted((spec[0], spec[-1]))
                spec = {"min": ends[0], "max": ends[1], "step": abs(spec.step)}
            variables.append(Variable(str(name), read_domain(spec)))
    DesignSpace("", tuple(variables)).refuse_uncounted("a function with no formula")
    return tuple(variables)


def _call(label: str, function: Function, names: list[str], named: bool) -> tuple[Call, bool]:
    """Also whether it fits both forms, as f(x, a=2) does with two variables."""
    if not callable(function):
        raise InputError(f"expected a function, found {quote(function)}.")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return Call(label, function, by_name=False, as_array=True), False

    def takes(*arguments: object, **by_name: object) -> bool:
        try:
            signature.bind(*arguments, **by_name)
        except TypeError:
            return False
        return True

    if named and takes(**dict.fromkeys(names)):
        return Call(label, function, by_name=True, as_array=len(names) == 1 and takes(names)), False
    if takes(*names):
        is_either = len(names) > 1 and takes(names) and not takes()
        return Call(label, function, by_name=False, as_array=takes(names)), is_either
    if takes(names):
        return Call(label, function, by_name=None, as_array=True), False
    raise InputError(
        f"the function takes {printable(str(signature))}. Give it one argument for each "
        f"variable, ({printable(', '.join(names))}), or one for an array of them."
    )


def _chosen(declared: Declared, names: list[str], place: str) -> NDArray[np.bool_]:
    if declared is None or isinstance(declared, bool | np.bool_):
        return np.full(len(names), bool(declared))
    with located(place=place):
        entries = [declared] if isinstance(declared, str) else declared
        entries = list(expect(entries, Iterable, "True, False or a list of variables"))
        if len(entries) == len(names) and all(isinstance(e, bool | np.bool_) for e in entries):
            return np.array(entries)
        chosen = np.full(len(names), False)
        for entry in entries:
            if type(entry) is int and 0 <= entry < len(names):
                chosen[entry] = True
            elif entry in names:
                chosen[names.index(entry)] = True
            else:
                raise InputError(f"unknown variable {quote(entry)}. {suggest(str(entry), names)}")
        return chosen


def _column(domain: Domain, indices: list[int]) -> list[Any]:
    """Whole numbers where all of a variable's values are whole, and else the nearest floats."""
    if isinstance(domain, Options):
        return [domain.labels[index] for index in indices]
    if isinstance(domain, Catalogue):
        whole = all(value.q == 1 for value in domain.values)
        values = [int(v.p) if whole else int(v.p) / int(v.q) for v in domain.values]
        return [values[index] for index in indices]
    assert isinstance(domain, Range)
    unit = int(domain.start.q * domain.step.q)
    start, step = int((domain.start * unit).p), int((domain.step * unit).p)
    if unit == 1:
        return [start + step * index for index in indices]
    return [(start + step * index) / unit for index in indices]
