"""Every rewrite on the way to the kernels keeps a formula's values and its domain."""

import random
from decimal import Decimal

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import cubage
from cubage.formula.numbers import rational
from cubage.formula.reals import reported
from cubage.model.model import problem_of
from cubage.solver.decomposition.separable import find_separable_model
from cubage.solver.kernels import kernels
from cubage.solver.lowering.lowered import lower
from tests import oracle, strategies
from tests.soak.separable import small_groups

# A, B and C stand for operands, of which some are undefined at some points.
REWRITES = {
    "terms that cancel": "A + B - A",
    "a running total": "(A + B) + (A + B + C) + C",
    "a factor of zero": "0 * A + B",
    "factors that cancel": "A * B / A",
    "powers that merge": "A**2 * A**-3 * B",
    "a power of zero": "A**0 + B",
    "a power of a product": "(3 * A * B)**-2",
    "a root of a square": "(A**2)**0.5 + (B**0.5)**2",
    "a scale too long for floats": "(1e40 * A) * (1e40 * B) / 1e80",
    "a fixed base": "2**A + 1**B",
    "a base that looks like one": "(pi / pi)**A * B",
    "a varying exponent": "A**B",
    "an exponent that is whole by a hair": "A**(sqrt(2)**2) + B**(2 + 1e-30)",
    "a division by a constant": "A / 0.7 + B / (k - 3)",
    "the scale of abs": "abs(-3 * A + 6 * B)",
    "the unit of max": "max(0.3 * A, 0.2 * B) + min(A, A, C)",
    "a floor of a whole number": "floor(2 * floor(A)) + ceil(B)",
    "a floor of a ratio": "floor(0.3 * A / (0.1 * B)) + (A + 0.5) // B",
    "the range of a remainder": "A % 0.7 + B % -3",
    "a remainder by a formula": "A % B",
    "the keys of a step": "step(rates, 0.5 - 2 * A) + step(rates, pi * B) + step(rates, k)",
    "hinges for a table": "interp(rates, A - B)",
    "comparisons as steps": "(A < B) + 2 * (A == B) + 4 * (A != C) + 8 * (A <= B <= C)",
    "a choice": "A if B > 0 else C",
    "a choice that is settled": "(A if k > 1 else B) + (C if k > 5 else A)",
    "a choice between equals": "A if B else A",
    "and": "A and B and C",
    "or": "(A > 0) or B or not C",
    "a guard inside a guard": "(A if B else 1) if C else 2",
    "a domain inside a domain": "log(sqrt(A) - 1) if B > 0 else tan(C)",
    "a fixed variable": "sqrt(k) * A + floor(k / 2) * B + log(k - 3)**0 * (C > 9)",
    "a vast threshold": "A if B < exp(60) else C",
}
OPERANDS = ["x", "y", "x", "y", "(x - y)", "(x * y)", "sqrt(x)", "(1 / y)", "log(y + 1)", "asin(x)"]
CONDITIONS = ["A <= B", "A > B", "A == B", "A != B", "A < B < C", "A and B", "A or B", "not A"]


def document_of(form, rng):
    for letter in "ABC":
        form = form.replace(letter, rng.choice(OPERANDS))
    step = Decimal(rng.choice(["1", "0.5", "0.3"]))
    variables = {
        "x": {"min": -2 * step, "max": 3 * step, "step": step},
        "y": rng.choice([[-2, 3], {"values": [-1, 0, Decimal("0.5"), 2]}, {"values": [0, 1]}]),
        "k": [rng.choice([3, 4, 4])] * 2,
    }
    tables = {"rates": [[-2, 1], [0, 4], [Decimal("0.6"), -1], [3, 7]]}
    return form, {"variables": variables, "tables": tables}


def verdicts(document, lowered):
    """For each point: the oracle's value, and the kernels' rows and interval there."""
    domains = [oracle.values_of(spec) for spec in document["variables"].values()]
    offset, unit = (oracle.real(reported(x)) for x in (lowered.score.offset, lowered.score.unit))
    box = kernels.Box(lowered.tape)
    for point in oracle.points(document):
        try:
            value = oracle.objective_at(document, point)
        except oracle.OutOfReach:
            assume(False)
        places = zip(domains, point.values(), lowered.firsts, strict=True)
        standing = kernels.standing_at(box, [d.index(v) + first for d, v, first in places])
        score = None if value is None else (oracle.real(value) - offset) / unit
        yield score, standing, box.output_range(0)


def check(document):
    lowered = lower(problem_of(cubage.Model.from_dict(document)))
    for score, (may_hold, may_break), (low, high) in verdicts(document, lowered):
        assert may_break if score is None else may_hold
        if score is not None:
            noise = (abs(score) + 1) / 10**40
            assert low - noise <= score <= high + noise


@pytest.mark.parametrize("form", REWRITES.values(), ids=REWRITES)
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6))
def test_an_objective_keeps_its_values_and_its_domain(form, seed):
    formula, document = document_of(form, random.Random(seed))
    check(document | {"maximize": formula})


@pytest.mark.parametrize("form", CONDITIONS)
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6))
def test_a_constraint_keeps_its_points(form, seed):
    formula, document = document_of(form, random.Random(seed))
    check(document | {"minimize": "x", "constraints": [formula]})


@given(strategies.documents())
def test_any_formula_keeps_its_values_and_its_domain(case):
    check(case[0])


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_groups_keep_each_points_value_and_feasibility(rng):
    """Each group is read on a tape of its own variables alone, as the decomposition reads it."""
    truth = small_groups(rng)
    problem = problem_of(cubage.Model.from_dict(truth.document))
    lowered = lower(problem)
    separable = find_separable_model(lowered, rng.choice([3, 8]))
    assume(separable)
    for _ in range(15):
        point = tuple(rng.randrange(variable.domain.count) for variable in problem.variables)
        may_hold, may_break, ends = True, False, []
        for variables, outputs, rows, _ in separable.groups:
            box = kernels.Box(kernels.Tape(lowered.program.instructions, variables, outputs, rows))
            holds, breaks = kernels.standing_at(
                box, [point[j] + lowered.firsts[j] for j in variables]
            )
            may_hold, may_break = may_hold and holds, may_break or breaks
            ends.append([box.output_range(output) for output in range(len(outputs))])
        (low, high), *weights = [
            tuple(map(sum, zip(*e, strict=True))) for e in zip(*ends, strict=True)
        ]
        rooms = list(zip(weights, separable.capacities, strict=True))
        value = truth.value_at(problem.settings_at(point))
        if value is None:
            assert may_break or any(most > capacity - 1e-9 for (_, most), capacity in rooms)
            continue
        assert may_hold
        assert all(least <= capacity for (least, _), capacity in rooms)
        if separable.score.covers(exact := rational(value)):
            first, last = separable.score.of(exact)
            assert low - 1e-9 * (1 + abs(low)) <= last
            assert first <= high + 1e-9 * (1 + abs(high))
