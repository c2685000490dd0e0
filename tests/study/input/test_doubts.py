from decimal import Decimal

import pytest

from cubage import InputError
from cubage.study import list_structures, solve
from cubage.study.study import formulation_of
from tests.study.studies import box, quantity, started


def doubts_of(study):
    return formulation_of(study).doubts.warnings


@pytest.mark.parametrize("structure", list_structures())
@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_starter_raises_no_doubt(structure, units):
    assert doubts_of(started(structure).with_overrides({"units": units})) == []


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("prices.fixed", "120.000 €", "120.000 is read as 120,"),
        ("prices.fixed", Decimal("120.000"), "Write 120000 or 120 "),
        ("prices.roof", "1.234", "Write 1234 or 1.2340 "),
        ("budget", "900.000", "900.000 is read as 900,"),
        ("capacity", "8.000 m3", "8.000 is read as 8,"),
        ("building.freeboard", "1.200 mm", "1.200 is read as 1.2,"),
        ("money.rent_growth", 1, '1 is read as 100%. Write "1%" or "100%"'),
        ("money.cost_growth", -0.5, "read as -50%"),
        ("money.upkeep", "0.5", '"0.5%" or "50%"'),
        ("costs.fees", 1, "100%"),
        ("costs.fees", "1/2", "50%"),
        ("costs.contingency", 0.75, "75%"),
        ("money.residual_value", 2, "200%"),
        ("capacity", "50000 gallons", "US measure"),
        ("extra_costs.Grant", "(50000)", "a cost of 50000. Write a grant as -50000"),
        ("extra_costs.Grant.rate", "(500)", "below zero"),
        ("extra_costs.Fee", "40.000", "40.000 is read as 40,"),
        ("extra_costs.Fee", "min(1,500, 10 * footprint)", "1,500 is read as two numbers"),
        ("extra_costs.Fee", "100 * LOG(footprint)", "LOG10"),
        ("constraints.Cheap", "cost <= 900.000", "900.000 is read as 900,"),
    ],
)
def test_a_doubtful_value_opens_with_a_warning_at_its_key(key, value, words):
    (warning,) = doubts_of(started("tank").with_overrides({key: value}))
    assert warning.startswith(f"Check {key}: ")
    assert words in warning


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("prices.roof", "0.125"),
        ("prices.fixed", "1.200.000 EUR"),
        ("building.course_height", "2.438 m"),
        ("plot.max_height", "9.144 m"),
        ("money.discount_rate", "7.125%"),
        ("money.occupancy", 1),
        ("costs.fees", 0.12),
        ("capacity", "50000 US gal"),
        ("extra_costs.Fee", "IF(tanks>2,500,0) + max(0,100 - tanks) + 3.142"),
    ],
)
def test_a_plain_value_raises_none(key, value):
    assert doubts_of(started("tank").with_overrides({key: value})) == []


def test_doubts_come_first_among_the_warnings():
    outcome = solve(box(money__rent=9, money__rent_growth=1, goal="npv"))
    assert outcome.warnings[0].startswith("Check money.rent_growth")


def test_a_bare_stress_in_a_us_study_and_a_half_labelled_list_are_noted():
    tank = started("tank").with_overrides({"units": "us", "building.stress": 23})
    silo = started("silo").with_overrides({"building.diameters": [30, 36, "42 ft"]})
    assert "read in MPa" in doubts_of(tank)[0]
    assert "read in m." in doubts_of(silo)[0]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("prices.roof", "$13.50/SF", r"in \$, and the study is in €"),
        ("budget", "1.5M usd", "in usd"),
        ("money.rent", "40 zł per m3", "in zł"),
        ("plot.land_price", "£30", "in £"),
        ("money.fixed_cost", "€5 USD", "in USD"),
        ("extra_costs.Fee", "$500", r"in \$"),
        ("extra_costs.Fee.rate", "CHF 5", "in CHF"),
        ("prices.roof", "50¢", "cents"),
        ("capacity", "€5000", "not money"),
        ("money.fixed_cost", "400 per month", "for a year"),
        ("extra_costs.Grant", "(50,000)", "a cost or a grant"),
        ("extra_costs.Fee", "min(50,000, 10 * footprint)", "'000' is not a number of its own"),
        ("extra_costs.Fee", "2 * 50 000", "without separators"),
        ("constraints.Low", "height <= 32'", "no units"),
    ],
)
def test_the_rest_is_refused_at_its_key(key, value, words):
    with pytest.raises(InputError, match=words) as caught:
        started("tank").with_overrides({key: value})
    assert caught.value.place == key


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"budget": "$9000", "prices__roof": "€23"}, "in €"),
        ({"currency": "k€", "budget": "1500 k€"}, "has a scale"),
        ({"currency": "Ft", "prices__roof": "23 USD"}, "in USD"),
    ],
)
def test_amounts_must_agree_whatever_the_studys_label(keys, words):
    with pytest.raises(InputError, match=words):
        box(**keys)


SQUARE_FEET = 1 / 0.09290304


@pytest.mark.parametrize(
    ("line", "for_each_m2", "words"),
    [
        ({"quantity": "floor_area", "unit": "ft2"}, SQUARE_FEET, ""),
        ({"quantity": "frontage * depth", "rate": "0.01 per SF"}, SQUARE_FEET, ""),
        ({"quantity": "floor_area", "unit": "per ft2"}, SQUARE_FEET, ""),
        ({"quantity": "min(floor_area, 900)", "unit": "ft2"}, SQUARE_FEET, "was converted"),
        ({"quantity": "footprint", "unit": "100 m2"}, 0.01, ""),
        ({"quantity": "0.4 * floor_area", "unit": "sq. ft."}, 0.4 * SQUARE_FEET, "was converted"),
        ({"quantity": "SUM(floor_area, footprint)", "unit": "ft2"}, 2 * SQUARE_FEET, ""),
        ({"quantity": "ROUNDUP(POWER(floor_area, 1), 2)", "unit": "ft2"}, SQUARE_FEET, ""),
        ({"quantity": "0.4 * floor_area", "unit": "m²"}, 0.4, ""),
        ({"quantity": "floor_area / 0.0929", "unit": "ft2"}, 1 / 0.0929, ""),
        ({"quantity": "frontage * 3.28 * depth * 3.28", "unit": "ft2"}, 3.28**2, ""),
        ({"quantity": "4.3 * floor_area", "unit": "ft2"}, 4.3, "taken to give ft2 already"),
        ({"quantity": "floor_area / 2", "unit": "panels"}, 0.5, ""),
        ({"quantity": "0.2 * floor_area", "unit": "CY"}, 0.2, "Nothing is converted"),
        ({"quantity": "floor_area", "unit": "m"}, 1, "Nothing is converted"),
    ],
)
def test_an_extra_cost_is_counted_in_its_own_unit(line, for_each_m2, words):
    outcome = solve(box(extra_costs={"Solar": {"rate": 0.01} | line}))
    area = quantity(outcome.design, "Floor")
    assert quantity(outcome.design, "Solar") == pytest.approx(for_each_m2 * area)
    assert [words in warning for warning in outcome.warnings] == [True] * bool(words)


def test_a_us_study_is_told_that_a_formula_is_metric():
    study = started("cuboid").with_overrides({"units": "us", "extra_costs.Piles": "3 * footprint"})
    assert "counts m², not ft²" in doubts_of(study)[0]


def test_a_number_with_zeros_in_front_is_still_a_number_on_its_own():
    design = solve(box(extra_costs={"Fee": "000 + 007 + min(height, 01)"})).design
    assert quantity(design, "Fee") == 8
