"""Rent by area, loans, tax, renewals and exit values, against a calculation in plain floats."""

import itertools
import math
import re
from fractions import Fraction

import numpy_financial as npf
import pytest

from cubage import InputError
from cubage.batch.studies import SweptStudy
from cubage.batch.subject import WARNINGS
from cubage.study import analyse, solve
from tests.study.studies import box, box_cost, figure, plain, started

BOXES = list(itertools.product(range(3, 11), range(3, 11), range(1, 9)))
MONEY = {
    "rent": 19,
    "occupancy": "90%",
    "ramp_up": ["50%"],
    "demand": 300,
    "running_cost": 4,
    "rent_growth": "3%",
    "cost_growth": "2%",
    "horizon": 9,
    "discount_rate": "10%",
}
FEATURES = {
    "area": {"money__rent": "55 per m2", "money__demand": "170 m3"},
    "renewals": {"lives__roof": 3, "lives__front": 4},
    "tax": {"tax__rate": "30%", "tax__years": 12},
    "exit": {"money__exit_yield": "12%"},
    "own": {"running_costs": {"Heating": "9 * height ** 2", "Agent": "0.05 * income"}},
    "loan": {"loan": {"share": "70%", "rate": "6%", "years": 12}},
}


def invested(features, **keys):
    settings = {key: value for name in features for key, value in FEATURES[name].items()}
    usual = {"goal": "npv", "budget": None, "money": MONEY, "costs__fees": "10%"}
    return box(**usual | {"plot__land_price": 5} | settings | keys)


def worked_out(sizes, features):
    """The project's flows, the owner's, and the settled net income."""
    x, y, z = sizes
    cost = 1.1 * float(box_cost(*sizes)) + 5 * x * y
    let = min(0.9 * x * y * z, 170 if "area" in features else 300)
    income = 55 * let / z if "area" in features else 19 * let
    varying = 4 * let + 0.05 * income * ("own" in features)
    standing = 9 * z * z * ("own" in features)
    rate = 0.3 * ("tax" in features)
    lasting = {3: 23 * x * y, 4: 41.25 * x * z} if "renewals" in features else {}
    in_use, building, book = dict(lasting), cost - 5 * x * y - sum(lasting.values()), cost
    flows = [-cost]
    for year in range(1, 10):
        ramp, dearer = 0.5 if year == 1 else 1, 1.02 ** (year - 1)
        earned = income * ramp * 1.03 ** (year - 1) - (varying * ramp + standing) * dearer
        written_off = building / 12 + sum(price / life for life, price in in_use.items())
        bought = {n: p * dearer for n, p in lasting.items() if year % n == 0 and year < 9}
        in_use |= bought
        book += sum(bought.values()) - written_off
        flows.append(earned - rate * (earned - written_off) - sum(bought.values()))
    sale = (income * 1.03**9 - (varying + standing) * 1.02**9) / 0.12 * ("exit" in features)
    flows[-1] += sale - rate * (sale - book)
    owner, owed = [flows[0] + 0.7 * cost], 0.7 * cost
    payment = owed * 0.06 / (1 - 1.06**-12)
    for flow in flows[1:]:
        owner.append(flow - payment + rate * 0.06 * owed)
        owed = 1.06 * owed - payment
    owner[-1] -= owed
    return flows, owner, (income - varying - standing) / payment


def today(flows):
    return sum(flow / 1.1**year for year, flow in enumerate(flows))


@pytest.mark.parametrize("features", [*([name] for name in FEATURES), list(FEATURES)], ids="+".join)
def test_the_best_design_and_its_cash_flow_match_brute_force(features):
    design = solve(invested(features)).design
    flows = worked_out(design.choices.values(), features)[0]
    best = max(today(worked_out(sizes, features)[0]) for sizes in BOXES)
    assert [year.net for year in design.returns.years] == pytest.approx(flows)
    assert design.objective == pytest.approx(best)
    assert design.objective == design.returns.npv == design.returns.years[-1].cumulative_discounted


def test_the_goal_equity_makes_the_most_of_the_owners_cash():
    design = solve(invested(FEATURES, goal="equity")).design
    owner = worked_out(design.choices.values(), FEATURES)[1]
    assert [year.equity for year in design.returns.years] == pytest.approx(owner)
    assert design.objective == pytest.approx(max(today(worked_out(s, FEATURES)[1]) for s in BOXES))
    assert design.key_figures[0].value == design.returns.equity_npv == design.objective


@pytest.mark.filterwarnings("ignore:invalid value")  # its own division by a rate of zero
@pytest.mark.parametrize(("rate", "years"), [(0.06, 5), (0.06, 9), (0.045, 30), (0, 4)])
def test_the_loan_and_the_returns_agree_with_numpy_financial(rate, years):
    loan = {"share": "60%", "rate": rate, "years": years}
    returns = solve(invested(["tax", "renewals", "exit"], loan=loan)).design.returns
    borrowed, paid = returns.years[0].loan, returns.years[1 : years + 1]
    net, owner = [y.net for y in returns.years], [y.equity for y in returns.years]
    assert borrowed == pytest.approx(-0.6 * net[0])
    assert returns.loan_payment == pytest.approx(-npf.pmt(rate, years, borrowed))
    interest = [-npf.ipmt(rate, year.year, years, borrowed) for year in paid]
    assert [year.interest for year in paid] == pytest.approx(interest)
    assert sum(year.loan + year.interest for year in returns.years) == pytest.approx(0, abs=1e-6)
    assert [returns.npv, *returns.irr] == pytest.approx([npf.npv(0.1, net), npf.irr(net)])
    assert returns.equity_npv == pytest.approx(npf.npv(0.1, owner))
    assert returns.return_on_equity == pytest.approx(npf.irr(owner))


def test_a_least_cover_is_a_limit_and_the_most_that_can_be_had_is_named():
    covers = {sizes: worked_out(sizes, ["loan"])[2] for sizes in BOXES}
    covered = invested(["loan"], goal="capacity", loan__least_cover=4)
    findings = analyse(covered, only=["sensitivity", "risk"])
    design = findings.outcome.design
    assert design.capacity == max(math.prod(s) for s, cover in covers.items() if cover >= 4) < 800
    assert design.returns.cover_ratio == pytest.approx(covers[tuple(design.choices.values())])
    assert {"Rent", "Loan rate"} <= {swing.label for swing in findings.sensitivity.swings}
    assert 0.1 < findings.risk.chance_short_of_cover < 0.9
    said = solve(covered.with_overrides({"loan.least_cover": 9})).recommendation
    assert f"lowered the least cover to {math.floor(100 * max(covers.values())) / 100}" in said


@pytest.mark.parametrize("features", [["area", "tax", "exit", "renewals"], list(FEATURES)])
def test_the_npv_is_zero_at_the_break_even_occupancy(features):
    design = solve(invested(features)).design
    there = invested(features, money__occupancy=Fraction(design.returns.break_even_occupancy))
    assert there.to_model().evaluate(design.choices).values["npv"] == pytest.approx(0, abs=1e-6)


def test_sensitivity_gives_what_the_study_with_that_term_gives():
    study = invested(FEATURES, goal="equity")
    swings = {s.label: s for s in analyse(study, only=["sensitivity"]).sensitivity.swings}
    for label, change in (
        ("Tax rate", {"tax.rate": "33%"}),
        ("Exit yield", {"money.exit_yield": "13.2%"}),
        ("Loan rate", {"loan.rate": "6.6%"}),
        ("Roof", {"prices.roof": 25.3}),
        ("Agent", {"running_costs.Agent": "0.055 * income"}),
    ):
        assert swings[label].high.value == solve(study.with_overrides(change)).design.objective


def test_one_renewal_of_the_trucks_changes_the_choice_of_truck():
    assert solve(plain()).design.choices["truck"] == "turret"
    assert solve(plain().with_overrides({"lives.trucks": 10})).design.choices["truck"] == "reach"


def test_the_least_cost_counts_renewals_and_running_costs():
    def life_cost(x, y, z):
        return float(box_cost(x, y, z)) + 23 * x * y / 1.08**10 - npf.pv(0.08, 20, 7 * y)

    study = box(goal="cost", capacity=200, lives__roof=10, running_costs={"Gutters": "7 * depth"})
    least = min(life_cost(*sizes) for sizes in BOXES if math.prod(sizes) >= 200)
    assert figure(solve(study).design, "Whole-life cost").value == pytest.approx(least)


def test_a_running_cost_without_a_value_rules_a_design_out():
    study = box(running_costs={"Odd": "sqrt(4 - height)"})
    assert solve(study).design.choices["height"] == 4


@pytest.mark.parametrize(
    ("money", "income", "doubt"),
    [
        ({"rent": "95 per m2"}, 9500, ""),
        ({"rent": "95 per m2", "occupancy": "80%"}, 7600, ""),
        ({"rent": "95 per m2", "demand": "60 m2"}, 5700, ""),
        ({"rent": "95 per m2", "demand": "200 m3"}, 2375, ""),
        ({"rent": "95 per m2", "demand": 200}, 2375, "200 is read as 200 m³"),
        ({"rent": "8 per m2", "rent_period": "month"}, 9600, "the rent for a month"),
        ({"rent": "95 per m2 a year", "rent_period": "month"}, 9500, ""),
        ({"rent": "8/m²/month"}, 9600, ""),
        ({"rent": "8 per m2 pcm"}, 9600, ""),
        ({"rent": "24 per quarter per m2"}, 9600, ""),
        ({"rent": "95/m2 p.a.", "rent_period": "week"}, 9500, ""),
        ({"rent": "900 per 100 ft2"}, 900 / 0.3048**2, ""),
        ({"rent": "2 per m3 a week", "demand": "50 m2"}, 41600, ""),
    ],
)
def test_a_rent_follows_its_unit_and_period(money, income, doubt):
    outcome = solve(box(budget=None, money=money))
    assert outcome.design.returns.terms.income == pytest.approx(income)
    assert [doubt in warning for warning in outcome.warnings] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("entry", "yearly"),
    [
        ("400 a month", 4800),
        ("1.2k quarterly", 4800),
        ({"rate": "400 per month"}, 4800),
        ({"quantity": 12, "rate": "400 per month", "unit": "month"}, 4800),
        ({"quantity": "floor_area", "rate": "4 per m2 a month"}, 4800),
        ({"quantity": "floor_area", "rate": "4 weekly", "unit": "m2"}, 20800),
        ({"quantity": "floor_area", "rate": "4 per ft2 a year"}, 400 / 0.3048**2),
    ],
)
def test_a_running_cost_follows_its_period(entry, yearly):
    outcome = solve(box(budget=None, money__rent=9, running_costs={"Guard": entry}))
    assert outcome.design.returns.terms.running_costs[0].amount == pytest.approx(yearly)
    assert not outcome.warnings


def test_a_rent_on_the_floor_warns_that_height_earns_nothing():
    study = box(goal="npv", money={"rent": "95 per m2", "demand": "60 m2"})
    assert "height and racks earn nothing" in solve(study).warnings[0]
    assert not solve(study.with_overrides({"capacity": 300})).warnings


def test_a_sweep_warns_of_a_tax_that_is_not_counted():
    answer = SweptStudy(box()).answer({"tax.rate": "25%"}, None)
    assert "tax and an exit value are not counted" in answer[WARNINGS][0]


def test_a_complex_counts_only_the_parts_that_it_builds():
    changes = {"lives.roof": 7, "lives.seed_store_roof": 4, "tax.rate": "20%", "budget": 2.5e6}
    changes |= {"parts.seed_store.rent": "60 per m2", "money.exit_yield": "9%"}
    changes |= {"goal": "equity", "loan": {"share": 0.5, "rate": "4%", "years": 25}}
    design = solve(started("complex").with_overrides(changes)).design
    years = design.returns.years
    assert 0 in [value for name, value in design.choices.items() if name.endswith("_built")]
    assert years[-1].cumulative_discounted == pytest.approx(design.returns.npv)
    rate, owner = design.returns.discount_rate, [year.equity for year in years]
    assert design.objective == pytest.approx(npf.npv(rate, owner))
    lasting = sum(float(row.amount) for row in design.bill if row.life == 7)
    growth = design.returns.terms.cost_growth
    assert years[7].renewals == pytest.approx(-lasting * (1 + growth) ** 6, abs=0.1)


@pytest.mark.parametrize(
    ("keys", "place", "words"),
    [
        ({"loan__share": "60%"}, "loan.rate", "needs its share, rate and years"),
        ({"loan__rate": 5}, "loan.rate", 'percentage like "8%"'),
        ({"loan": FEATURES["loan"]["loan"] | {"least_cover": 1.2}}, "loan.least_cover", "a rent"),
        ({"goal": "equity", "money__rent": 9}, "loan.share", "needs a loan"),
        ({"lives__rof": 9}, "lives.rof", "roof"),
        ({"lives__roof": 0}, "lives.roof", "at least 1"),
        ({"money__exit_yield": 0}, "money.exit_yield", "above zero"),
        ({"running_costs__Fee": "0.1 * incom"}, "running_costs.Fee", "incom"),
        *(
            ({"running_costs__Fee": share}, "running_costs.Fee", "what it is a share of")
            for share in ("3%", "=3%", "(3%)", "1% + 2%", "3% a year")
        ),
        (
            {"running_costs__Fee": {"quantity": 12, "rate": "4 a month"}},
            "running_costs.Fee.rate",
            "things or periods",
        ),
        ({"confidence": 90}, "confidence", 'percentage like "8%"'),
    ],
)
def test_a_mistake_is_placed_at_its_key(keys, place, words):
    with pytest.raises(InputError, match=re.escape(words)) as raised:
        box(**keys)
    assert raised.value.place == place
