"""What stands in for the state space where variables are real or lack an end."""

import math
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from flint import fmpq

from cubage.formula.numbers import plain, rational
from cubage.model.problem import Problem, Variable
from cubage.model.uncounted import OpenRange, RealRange, Uncounted
from cubage.model.variables import Domain, Range, Setting
from cubage.solver.continuous.real_lowering import lower_reals
from cubage.solver.kernels import kernels
from cubage.solver.lowering.lowered import lower
from cubage.solver.monotonicity.directions import Lowering

Ends = tuple[Setting | None, Setting | None]

_STEPS = 1000
_PASSES = 200
_VAST = 1e15


def lowering_for(problem: Problem) -> Lowering:
    return lower_reals if problem.uncounted else lower


def on_a_grid(problem: Problem) -> Problem:
    """With some of each variable's values, to draw samples from."""
    if not problem.uncounted:
        return problem
    variables = (Variable(name, _some_of(domain)) for name, domain in problem.variables)
    return replace(problem, variables=tuple(variables), origin=None)


def _some_of(domain: Domain) -> Domain:
    if not isinstance(domain, Uncounted):
        return domain
    if domain.low is not None and domain.high is not None:
        step = (domain.high - domain.low) / _STEPS
        return Range(domain.low, step or fmpq(1), _STEPS + 1 if step else 1)
    step = domain.step if isinstance(domain, OpenRange) else fmpq(1, 10)
    last = step * (_STEPS // 2) if domain.high is None else domain.high
    return Range(last - step * _STEPS if domain.low is None else domain.low, step, _STEPS + 1)


def implied_ends(problem: Problem) -> dict[str, Ends] | None:
    """Of each such variable, as far as intervals narrow it. None where they leave no point."""
    tape = lower_reals(problem).tape
    box = kernels.whole_box(tape)
    if not kernels.Propagator(tape).propagate(box, -math.inf, _PASSES):
        return None
    found: dict[str, Ends] = {}
    for j, (name, domain) in enumerate(problem.variables):
        if isinstance(domain, Uncounted):
            low, high = kernels.node_range(box, j)
            lows = [x for x in (domain.low, _end(domain, low, ROUND_FLOOR)) if x is not None]
            highs = [x for x in (domain.high, _end(domain, high, ROUND_CEILING)) if x is not None]
            found[name] = plain(max(lows)) if lows else None, plain(min(highs)) if highs else None
    return found


def _end(domain: Uncounted, x: float, rounding: str) -> fmpq | None:
    if abs(x) > _VAST:
        return None
    if isinstance(domain, OpenRange):
        return domain.value(int(x))
    assert isinstance(domain, RealRange)
    return rational(Context(prec=7, rounding=rounding).plus(Decimal(x)))
