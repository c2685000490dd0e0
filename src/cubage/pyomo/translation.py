"""A Pyomo model as a Cubage model."""

import math
import re
from fractions import Fraction
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core.base.block import BlockData
from pyomo.core.expr import is_potentially_variable
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.sos import ISOS
from pyomo.environ import Constraint, Objective, SOSConstraint, Suffix, maximize, value

from cubage.errors import InputError, quote
from cubage.formula.expression import Expression, named
from cubage.model.checks import located
from cubage.model.model import Model
from cubage.pyomo.expressions import Define, constant, total, translator
from cubage.pyomo.variables import ConvertedVariable

_UNDERSTOOD = {
    *("Block", "Constraint", "Objective", "Var", "BooleanVar", "Param", "Expression", "Suffix"),
    *("Set", "SetOf", "RangeSet", "BuildAction", "BuildCheck", "ExternalFunction", "Port"),
    *("SOSConstraint", "IBlock", "IConstraint", "IObjective", "IVariable", "IParameter"),
    *("IExpression", "ISuffix", "ISOS", "ContinuousSet"),
}
_TRANSFORMATIONS = {
    **dict.fromkeys(("Disjunct", "Disjunction"), "gdp.bigm"),
    **dict.fromkeys(("DerivativeVar", "Integral"), "dae.finite_difference"),
    "LogicalConstraint": "core.logical_to_linear",
    "Complementarity": "mpec.simple_nonlinear",
    "Arc": "network.expand_arcs",
}
# Left on a constraint by mpec.nl and mpec.standard_form.
_HALF_A_COMPLEMENTARITY = ("_complementarity", "_complementarity_type")
_WORDS = {
    "no min.": "no lower bound.",
    "no max.": "no upper bound.",
    "a min.": "a lower bound.",
    "a max.": "an upper bound.",
}


class ConvertedBlock:
    def __init__(self, block: Any) -> None:
        _check_components(block)
        self.block = block
        self.variables = ComponentMap()  # those that the active formulas use
        self.conditions: list[Expression] = []
        self.constraints = list(block.component_data_objects(Constraint, active=True))
        self.ordered_sets = list(block.component_data_objects(SOSConstraint, active=True))
        self.objective = _objective(block)
        self.maximize = self.objective is not None and self.objective.sense == maximize
        self._windows: dict[str, bool] = {}  # each one's binary, and whether it is on at the start
        self.defines: dict[int, Define] = {}
        self._translate = translator(self._variable, self.defines)
        for constraint in self.constraints:
            with located(place=constraint.name):
                self.conditions += self._sides(constraint)
        for ordered_set in self.ordered_sets:
            with located(place=ordered_set.name):
                self.conditions += self._adjacency(ordered_set)
        self.aim = constant(0)
        if self.objective is not None:
            with located(place=self.objective.name):
                self.aim = self._translate(self.objective.expr)

    def model(self, *, with_objective: bool = True) -> Model:
        model = Model(self.block.name or "")
        for variable in self.variables.values():
            model.variable(variable.name, **variable.domain)
        for name in self._windows:
            model.variable(name, 0, 1)
        if not self.variables and not self._windows:
            model.variable("nothing_to_choose", 0, 0)
        for define in self.defines.values():
            model.define(define.name, define.formula)
        for number, condition in enumerate(self.conditions):
            model.constrain(condition, f"c{number}")
        aim = self.aim if with_objective else 0 * self.aim  # a point must still give it a value
        (model.maximize if self.maximize else model.minimize)(aim)
        return model

    def start(self) -> dict[str, Fraction]:
        """The point that Pyomo's variables hold."""
        windows = {name: Fraction(is_on) for name, is_on in self._windows.items()}
        return {each.name: each.setting() for each in self.variables.values()} | windows

    def in_pyomos_names(self, error: InputError) -> InputError:
        names = {each.name: each.original.name for each in self.variables.values()}
        problem = re.sub(r"'(x\d+)'", lambda x: quote(names.get(x[1], x[1])), error.problem)
        for ours, theirs in _WORDS.items():
            problem = problem.replace(ours, theirs)
        place = names.get(error.place.removeprefix("variables.")) or error.place
        return InputError(problem, source=error.source, place=place)

    def _variable(self, variable: Any) -> Expression:
        if variable not in self.variables:
            self.variables[variable] = ConvertedVariable(variable, f"x{len(self.variables)}")
            self.conditions.extend(self.variables[variable].conditions)
        expression: Expression = self.variables[variable].expression
        return expression

    def _sides(self, constraint: Any) -> list[Expression]:
        if any(hasattr(constraint, mark) for mark in _HALF_A_COMPLEMENTARITY):
            raise InputError(
                "it is half of a complementarity, in a form for other solvers. "
                f"Apply {quote(_TRANSFORMATIONS['Complementarity'])} to the original instead."
            )
        try:
            low, body, high = constraint.to_bounded_expression()
        except ValueError:  # a range with variables in its limits
            low, body, high = constraint.expr.args
        body = self._translate(body)
        if constraint.equality:
            return [body == self._translate(low)]
        sides = [] if _is_absent(low, -math.inf) else [body >= self._translate(low)]
        return sides if _is_absent(high, math.inf) else [*sides, body <= self._translate(high)]

    def _adjacency(self, ordered_set: Any) -> list[Expression]:
        """Binaries choose one window of neighbours, and each member outside it is zero."""
        members = members_of(ordered_set)
        width = ordered_set.level
        if (count := len(members) - width + 1) < 2:
            return []
        names = [f"window{len(self._windows) + at}" for at in range(count)]
        first = min([count - 1, *(at for at, member in enumerate(members) if member.value)])
        self._windows |= {name: at == first for at, name in enumerate(names)}
        conditions = [total(*map(named, names)) == 1]
        for at, member in enumerate(members):
            x = self._translate(member)
            is_inside = total(*map(named, names[max(0, at - width + 1) : at + 1]))
            converted = self.variables.get(member)  # a fixed one has none
            ends = (converted.low, converted.high) if converted else (None, None)
            for side, end in zip((-1, 1), ends, strict=True):
                if end is None:
                    conditions.append(side * x * (1 - is_inside) <= 0)
                elif side * end > 0:
                    conditions.append(side * x <= constant(side * end) * is_inside)
        return conditions


def members_of(ordered_set: Any) -> list[Any]:
    """By rising weight."""
    items = ordered_set.items() if isinstance(ordered_set, ISOS) else ordered_set.get_items()
    return [member for member, _ in sorted(items, key=lambda item: value(item[1]))]


def _is_absent(limit: Any, endless: float) -> bool:
    if limit is None or is_potentially_variable(limit):
        return limit is None
    try:
        return bool(value(limit, exception=False) == endless)
    except ArithmeticError:  # floats fail here, and exact arithmetic will tell
        return False


def _objective(block: Any) -> Any:
    objectives = list(block.component_data_objects(Objective, active=True))
    if len(objectives) > 1:
        names = ", ".join(quote(objective.name) for objective in objectives[:4])
        raise InputError(f"the model has several active objectives: {names}. Keep one active.")
    return objectives[0] if objectives else None


def _check_components(block: Any) -> None:
    if not (isinstance(block, IBlock) or (isinstance(block, BlockData) and block.is_constructed())):
        raise InputError("expected a ConcreteModel. For an AbstractModel, call create_instance().")
    if not block.active:  # it would pass for an empty model, and so be solved
        raise InputError(f"the block {quote(block.name)} is deactivated. Activate it to solve it.")
    for suffix in block.component_objects(Suffix, active=True):
        if suffix.local_name == "sosno" and suffix.export_enabled() and len(suffix):
            raise InputError(
                f"Cubage cannot read ordered sets from the suffix {quote(suffix.name)}. "
                "Write them as SOSConstraint."
            )
    for kind in sorted(block.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if (name := kind.__name__) not in _UNDERSTOOD:
            for component in block.component_data_objects(kind, active=True):
                mend = "Write it as plain constraints"
                if name in _TRANSFORMATIONS:
                    mend = f"Apply a transformation such as {quote(_TRANSFORMATIONS[name])} first"
                raise InputError(
                    f"Cubage cannot solve the {name} {quote(component.name)}. "
                    f"{mend}, or deactivate it."
                )
