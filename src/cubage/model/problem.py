"""A model with every name resolved: what the methods solve."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from cubage.errors import InputError, quote, suggest
from cubage.formula.evaluation import Evaluator, Value, at_rising_precision
from cubage.formula.graph import Graph
from cubage.formula.reals import Real, reported, sign
from cubage.model.checks import located
from cubage.model.uncounted import RealRange, Uncounted
from cubage.model.variables import Domain, Setting, index_of

Point = tuple[int, ...]  # for each variable, the index of its value; see `RealRange` for a real one


class Variable(NamedTuple):
    name: str
    domain: Domain


class Constraint(NamedTuple):
    name: str  # its text, where the user gave it no name
    text: str
    node: int


@dataclass(frozen=True)
class Evaluation:
    """A model's figures at one point: exact where rational, and None where undefined."""

    feasible: bool
    objective: Fraction | None
    values: Mapping[str, Fraction | None]
    slacks: Mapping[str, Fraction | None]
    violated: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class DesignSpace:
    source: str
    variables: tuple[Variable, ...]

    @cached_property
    def uncounted(self) -> list[Variable]:
        """Those that are real or lack an end."""
        return [variable for variable in self.variables if isinstance(variable.domain, Uncounted)]

    @property
    def has_reals(self) -> bool:
        return any(isinstance(variable.domain, RealRange) for variable in self.uncounted)

    def refuse_uncounted(self, subject: str) -> None:
        for name, domain in self.uncounted[:1]:
            kind = "is real" if isinstance(domain, RealRange) else "lacks an end"
            raise InputError(
                f"{subject} needs steps between two ends, and {quote(name)} {kind}. "
                "Give it a min, a max and a step.",
                source=self.source,
            )

    def settings_at(self, point: Point) -> dict[str, Setting]:
        return {v.name: v.domain.setting(i) for v, i in zip(self.variables, point, strict=True)}

    def point_of(self, settings: Mapping[str, object]) -> Point:
        names = {variable.name for variable in self.variables}
        for name in settings:
            if name not in names:
                raise InputError(f"unknown variable {quote(name)}. {suggest(name, names)}")
        point = []
        for name, domain in self.variables:
            with located(place=name):
                if name not in settings:
                    raise InputError("this variable has no value. Give it one.")
                point.append(index_of(domain, settings[name]))
        return tuple(point)


@dataclass(frozen=True, eq=False)
class Problem(DesignSpace):
    graph: Graph
    parameters: Mapping[str, fmpq]
    maximize: bool
    objective: int
    constraints: tuple[Constraint, ...]
    defines: Mapping[str, int]
    origin: "Problem | None" = None  # the problem that this is a variant of

    def varied(self, **changes: Any) -> "Problem":
        """A variant, which is prepared only where it differs. Its graph may have more nodes."""
        return replace(self, origin=self.origin or self, **changes)

    @cached_property
    def prepared(self) -> dict[object, Any]:
        """Where the solver keeps work that this problem's variants share."""
        return {}

    @cached_property
    def evaluator(self) -> Evaluator:
        origin = self.origin.evaluator if self.origin else None
        return Evaluator(self.graph, self.parameters, origin)

    @cached_property
    def steps(self) -> list[int]:
        """The nodes that decide a point, leaving out constants and unused defines."""
        origin = self.origin
        if origin and origin.objective == self.objective and origin.constraints is self.constraints:
            return origin.steps
        return self.evaluator.steps_for([self.objective, *(c.node for c in self.constraints)])

    def constraint(self, name: str) -> Constraint:
        return next(constraint for constraint in self.constraints if constraint.name == name)

    def values_at(self, point: Point, steps: Sequence[int], bits: int) -> list[Value]:
        settings = [v.domain.value(index) for v, index in zip(self.variables, point, strict=True)]
        # Rounded values with the same digits may differ, so they cannot name a point.
        is_shared = self.origin and self.origin.variables is self.variables and not self.uncounted
        return self.evaluator.values(steps, settings, bits, point if is_shared else None)

    def objective_at(self, point: Point, bits: int, *, if_feasible: bool = True) -> Real | None:
        """None where undefined or infeasible. Ask through `at_rising_precision`."""
        values = self.values_at(point, self.steps, bits)
        if if_feasible and not self.is_met(values):
            return None
        return self.evaluator.known(values[self.objective])

    def evaluate(self, point: Point, only: Collection[str] | None = None) -> Evaluation:
        """With `only`, just those named formulas are reported, and no slacks."""
        steps = [index for index, fixed in enumerate(self.graph.is_constant) if not fixed]
        return at_rising_precision(
            lambda bits: self.figures(self.values_at(point, steps, bits), only)
        )

    def figures(self, values: list[Value], only: Collection[str] | None = None) -> Evaluation:
        names, measured = (self.defines, self.constraints) if only is None else (only, ())
        objective = self._figure(values[self.objective])
        violated = tuple(c.name for c in self.constraints if not self._holds(values[c.node]))
        return Evaluation(
            feasible=objective is not None and not violated,
            objective=objective,
            values={name: self._figure(values[self.defines[name]]) for name in names},
            slacks={c.name: self._slack(c.node, values) for c in measured},
            violated=violated,
        )

    def is_met(self, values: list[Value]) -> bool:
        return all(self._holds(values[constraint.node]) for constraint in self.constraints)

    def _holds(self, value: Value) -> bool:
        known = self.evaluator.known(value)
        return known is not None and sign(known) != 0

    def _figure(self, value: Value) -> Fraction | None:
        known = self.evaluator.known(value)
        return None if known is None else reported(known)

    def _slack(self, index: int, values: list[Value]) -> Fraction | None:
        """The room that a comparison has left, negative where it is broken."""
        op, operands, _ = self.graph.nodes[index]
        if op == "chain":
            links = [self._slack(link, values) for link in operands]
            return None if None in links else min(link for link in links if link is not None)
        if op not in ("<", "<=", "==", ">=", ">"):
            return None
        left, right = (self.evaluator.known(values[side]) for side in operands)
        if left is None or right is None:
            return None
        room = reported(right - left)
        return -abs(room) if op == "==" else room if op in ("<", "<=") else -room
