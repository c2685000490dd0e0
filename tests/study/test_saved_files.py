"""Studies saved in format 1 must open, as they are, in every later release."""

from decimal import Decimal
from pathlib import Path

import pytest

from cubage import study

COSTS = {
    "pallet-warehouse": "9990898.96",
    "carton": "84.15",
    "gable": "1494079.18",
    "silo": "1978891.75",
    "tank": "2996668.72",
    "complex": "4274464.68",
}


@pytest.mark.parametrize("name", COSTS)
def test_a_study_of_format_1_still_gives_its_design(name):
    outcome = study.solve(study.load(Path(__file__).with_name("format-1") / f"{name}.toml"))
    assert (outcome.status, outcome.design.cost) == ("optimal", Decimal(COSTS[name]))
