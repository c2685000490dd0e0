"""Proof that an objective is unbounded: a feasible point, and a ray from it that gains forever."""

from collections.abc import Callable, Mapping
from enum import IntEnum

from cubage.formula.expression import Expression, tree_of
from cubage.formula.syntax import Syntax
from cubage.model.model import Model
from cubage.pyomo.translation import ConvertedBlock

_LONGEST_STEP = 10**6


class _Motion(IntEnum):
    CONSTANT = 0
    RESTING = 1  # it depends on variables, and on none that moves
    MOVING = 2


class _Curved(Exception):
    """A variable that lacks a bound does not enter linearly."""


def is_unbounded(converted: ConvertedBlock, has_a_point: Callable[[Model], bool]) -> bool:
    """Only variables that lack a bound move along the ray, and whole ones by whole steps."""
    moving = {each.name: each for each in converted.variables.values() if each.is_open}
    ray = Model()
    for name, variable in moving.items():
        low = -_LONGEST_STEP if variable.low is None else 0
        high = _LONGEST_STEP if variable.high is None else 0
        ray.variable(name, low, high, real=variable.is_real)
    motions = dict.fromkeys(moving, _Motion.MOVING)
    try:
        for name, formula, _ in converted.defines.values():
            motions[name] = _motion(tree := tree_of(formula), motions)
            is_constant = motions[name] is _Motion.CONSTANT
            ray.define(name, formula if is_constant else Expression(_change(tree, motions)))
        gain = Expression(_change(tree_of(converted.aim), motions))
        ray.constrain(gain >= 1 if converted.maximize else gain <= -1, "gain")
        for number, condition in enumerate(map(tree_of, converted.conditions)):
            sides = [_change(side, motions) for side in condition.operands]
            ray.constrain(Expression(Syntax(condition.op, sides)), f"c{number}")
    except (_Curved, RecursionError):
        return False
    ray.minimize(0)
    return has_a_point(ray) and has_a_point(converted.model(with_objective=False))


def _change(tree: Syntax, motions: Mapping[str, _Motion]) -> Syntax:
    """What one step along the ray adds to a formula."""
    if _motion(tree, motions) is not _Motion.MOVING:
        return tree_of(0)
    if tree.op == "name":
        return tree
    if tree.op in ("+", "neg"):
        return Syntax(tree.op, [_change(operand, motions) for operand in tree.operands])
    varying = [at for at, operand in enumerate(tree.operands) if _motion(operand, motions)]
    if (tree.op == "*" and len(varying) == 1) or (tree.op == "/" and varying == [0]):
        factors = [
            _change(x, motions) if at in varying else x for at, x in enumerate(tree.operands)
        ]
        return Syntax(tree.op, factors)
    raise _Curved


def _motion(tree: Syntax, motions: Mapping[str, _Motion]) -> _Motion:
    if tree.op == "name":
        return motions.get(tree.data, _Motion.RESTING)
    return max((_motion(operand, motions) for operand in tree.operands), default=_Motion.CONSTANT)
