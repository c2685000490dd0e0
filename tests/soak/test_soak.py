"""A seeded slice of the soak, and the proof that it finds the faults it was made for."""

import pytest

from tests.soak.families import FAMILIES, try_seed
from tests.soak.mutants import with_fault

MODELS = 800
FOUND_BY = {
    "constraint in the wrong group": "separable",
    "tolerance for a sign": "signed-factors",
    "ties outside inferred ends": "open-ends",
    "wide ball taken for zero": "extremes",
    "disagreement unnoticed": "extremes",
    "ratio's sum taken for a product": "ratios",
    "ratio's terms seem to cancel": "extreme-ratios",
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_slice_of_the_soak_agrees_with_its_oracle(family):
    count = max(8, MODELS * FAMILIES[family][0] // 1000)
    verdicts = [try_seed(seed, family)[1] for seed in range(count)]
    assert sum(verdict.startswith(("right", "a true")) for verdict in verdicts) > 0.7 * count


@pytest.mark.parametrize("fault", FOUND_BY)
def test_the_soak_finds_an_old_fault_that_is_put_back(fault):
    with with_fault(fault), pytest.raises((AssertionError, ValueError)):
        list(map(try_seed, range(3000), [FOUND_BY[fault]] * 3000))
