import random

import pytest
from flint import arb, fmpq

from cubage.pacing import CutShort, stopping_when
from cubage.solver.continuous import elimination
from cubage.solver.continuous.elimination import CONSTANT, Echelon


def system(seed, rows, unknowns):
    rng, keys = random.Random(seed), [*range(unknowns), CONSTANT]
    return [{j: fmpq(x) for j in keys if (x := rng.randint(-3, 3))} for _ in range(rows)]


@pytest.mark.parametrize("shape", [(6, 6), (5, 8), (8, 5)])
def test_dense_elimination_gives_the_same_rows(shape, monkeypatch):
    sparse = [Echelon(system(seed, *shape)) for seed in range(10)]
    monkeypatch.setattr(elimination, "_DENSE_AFTER", 5)
    for seed, expected in enumerate(sparse):
        dense = Echelon(system(seed, *shape))
        assert (dense.rows, dense.is_consistent) == (expected.rows, expected.is_consistent)


def test_a_large_rational_system_takes_few_steps():
    solved = Echelon(system(0, 80, 80))
    assert (len(solved.determined()), solved.steps < 20_000) == (80, True)


def test_a_long_elimination_heeds_the_time_limit():
    with stopping_when(lambda: True), pytest.raises(CutShort):
        Echelon([*system(0, 80, 80), {0: arb.pi()}])
