"""Intervals and planes hold every value of a formula, and single points have the oracle's."""

import os
import random
from fractions import Fraction

import cubage
from cubage.checker.boxes import BoxBounds, whole_box
from cubage.checker.intervals import UNDEFINED, UNKNOWN
from cubage.checker.points import PointJudge
from cubage.checker.verify import circuit_of
from cubage.formula.functions import FUNCTIONS
from cubage.formula.numbers import fraction
from tests import oracle, strategies

ROUNDS = 5 * int(os.environ.get("CERTIFICATE_ROUNDS", 14))


def check_box(document, rng, boxes=3, points=4):
    circuit = circuit_of(cubage.Model.from_dict(document))
    problem, whole = circuit.problem, whole_box(circuit)
    bounds, judge = BoxBounds(circuit, whole), PointJudge(problem, None)
    for turn in range(boxes):
        box = {v: tuple(sorted(rng.randint(*ends) for _ in "ab")) for v, ends in whole.items()}
        box = box if turn else whole
        bounds.move(box)
        interval, roofs = bounds.of(circuit.score_gate), {}
        for side in (1, -1):
            roofs[side] = bounds.roof({gate: side * w for gate, w in circuit.score.items()})
        for _ in range(points):
            point = tuple(
                rng.choice([*box[v], sum(box[v]) // 2, rng.randint(*box[v])]) for v in box
            )
            value = oracle.objective_at(document, oracle.as_fractions(problem.settings_at(point)))
            assert (judge.rank(point) is None) == (value is None)
            if value is None or interval is UNKNOWN:
                continue
            assert interval is not UNDEFINED
            score = value if problem.maximize else -value
            low, high = map(fraction, interval)
            assert oracle.subtract(low, score) <= 0 <= oracle.subtract(high, score)
            for side, roof in roofs.items():
                drops = (
                    bounds.top_within(roof, v, at, at) - roof.top for v, at in enumerate(point)
                )
                assert oracle.subtract(fraction(roof.top + sum(drops)), side * score) >= 0


def test_random_formulas_stay_within_their_bounds():
    checked = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        document = strategies.random_model(rng)
        try:
            oracle.check_constants(document)
            check_box(document | {"constraints": []} if seed % 2 else document, rng)
        except oracle.OutOfReach:
            continue
        checked += 1
    assert checked > ROUNDS * 0.8


def test_every_function_stays_within_its_bounds_across_its_turns_and_ends():
    rng = random.Random(0)
    calls = [f"{name}(x)" for name, function in FUNCTIONS.items() if function.arguments == 1]
    calls += [f"x ** {p}" for p in ("2", "3", "-1", "-2", "0", "1.5", "-0.5", "x", "pi")]
    for call in [*calls, "interp(t, x)", "step(t, x)", "max(x, 1 - x)", "x % 0.7"]:
        for reach in (Fraction(3, 2), Fraction(8)):
            x = {"min": -reach, "max": reach, "step": reach / 20}
            tables = {"t": [[-1, 3], [0, -2], [1, 5], [4, 4]]}
            check_box({"maximize": call, "variables": {"x": x}, "tables": tables}, rng, 4, 6)
