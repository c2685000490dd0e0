"""How `auto` shares its work. Work is counted, not timed, so it is the same on every machine."""

import pytest

import cubage
from cubage.solver.decomposition.pricing import Pricing
from cubage.solver.decomposition.work_meter import WorkMeter
from cubage.solver.methods import turns


def three_buildings(shared_cost):
    rates = [(121, 331), (183, 425), (144, 392)]
    own = " + ".join(
        f"{floor}*w{i}*l{i} + {wall}*(w{i} + l{i})*h{i} + w{i}*l{i}*(1.1*h{i}**2 + 0.7*w{i})"
        for i, (floor, wall) in enumerate(rates)
    )
    ranges = {"w": [10, 80], "l": [10, 70], "h": [4, 19]}
    return cubage.Model.from_dict(
        {
            "maximize": "18*w0*l0*h0 + 24*w1*l1*h1 + 23*w2*l2*h2",
            "constraints": [f"{own} + {shared_cost} <= 2979000"],
            "variables": {f"{name}{i}": ends for i in range(3) for name, ends in ranges.items()},
        }
    )


@pytest.mark.parametrize(
    ("shared_cost", "most_work"),
    [
        ("900 * sqrt(w0*l0 + w1*l1 + w2*l2)", 0),  # links would leave nearly all in one group
        ("300 * max(h0, h1, h2) * (w0 + w1 + w2)", 500_000_000),  # links give the looser bound
    ],
)
def test_a_poor_decomposition_does_not_starve_branch_and_bound(shared_cost, most_work, monkeypatch):
    meters = []
    monkeypatch.setattr(turns, "WorkMeter", lambda run: meters.append(WorkMeter(run)) or meters[-1])
    result = cubage.solve(three_buildings(shared_cost), max_solutions=1)
    assert (result.status, result.method) == ("optimal", "branch-and-bound")
    assert result.stats.nodes > 30_000  # so it outlasts its head start
    assert sum(meter.work for meter in meters) <= most_work


def test_a_step_that_never_ends_does_not_starve_branch_and_bound(monkeypatch):
    def endless(pricing, *_):
        while True:
            pricing.meter.spend(10**7)

    monkeypatch.setattr(Pricing, "list_points", endless)
    result = cubage.solve(three_buildings("300 * max(h0, h1, h2) * (w0 + w1 + w2)"))
    assert (result.status, result.method) == ("optimal", "branch-and-bound")
