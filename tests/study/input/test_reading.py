import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubage.errors import InputError
from cubage.study import Study, list_structures, solve
from cubage.study.input.document import apply_overrides
from cubage.study.input.reading import mistakes_in
from cubage.web.form import form
from cubage.web.form_values import filled_form
from tests.study.studies import box, solved, started


def fields_of(structure):
    return [field for section in form(started(structure).to_dict()) for field in section.fields]


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("format", 2, "Upgrade"),
        ("structure", "silos", "Did you mean 'silo'"),
        ("goal", "profit", "not a choice"),
        ("budget", -1, "at least 0"),
        ("budget", "1,200", "ambiguous"),
        ("capacity", "3 t", "not a unit"),
        ("price_list", "prices.csv", "no file is read"),
        ("rent", 5, r"under \[money\]"),
        ("plot", 3, "must be a table"),
        ("plot.widht", 3, "Did you mean 'width'"),
        ("building.load_height", 1500, "Check the unit"),
        ("building.bays.max", 1, "above the most"),
        ("building.levels.min", 2.5, "whole number"),
        ("building.trucks", "reach, turet", "Did you mean 'turret'"),
        ("prices.flor", 1, "unknown item 'flor'. Did you mean 'floor'"),
        ("prices.budget", 1, "above the first heading"),
        ("prices.floor", None, "'Groundworks and floor slab' is missing"),
        ("prices.floor", "5 per m3", "not a unit"),
        ("costs.fees", 10, "percentage"),
        ("money.rent", None, "needs a rent"),
        ("risk.lowest_occupancy", "95%", "must hold"),
        ("extra_costs.Solar p.v.", "2 * flor_area", "Did you mean 'floor_area'"),
        ("extra_costs.Solar.rate", "x", "not a number"),
        ("constraints.Low", "levels", "must compare"),
        ("own_design.level", 3, "Did you mean 'levels'"),
    ],
)
def test_a_mistake_is_placed_at_its_key(key, value, message):
    with pytest.raises(InputError, match=message) as caught:
        started("pallet-warehouse").with_overrides({"flow.fee": 0, key: value})
    assert (caught.value.source, caught.value.place) == ("site.toml", key)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_form_can_have_all_mistakes_at_once():
    wrong = {"budget": "x", "plot.width": "3 kg", "building.height.step": 0}
    document = apply_overrides(started("cuboid").to_dict(), wrong)
    with pytest.raises(InputError) as raised:
        Study.from_dict(document)
    assert [error.place for error in mistakes_in(raised.value)] == list(wrong)


def test_keys_and_choices_may_be_in_any_letter_case():
    def shout(table):
        return {k.upper(): shout(v) if isinstance(v, dict) else v for k, v in table.items()}

    document = shout(started("tank").to_dict()) | {"STRUCTURE": "Tank", "GOAL": "Capacity"}
    assert solve(Study.from_dict(document)).design == solved("tank").design


def test_a_model_file_is_sent_to_the_right_command():
    with pytest.raises(InputError, match="cubage solve"):
        Study.from_text('maximize = "x"')


def test_overrides_leave_the_original_alone():
    study = box()
    study.with_overrides({"prices.floor": 1})
    assert study.to_dict()["prices"]["floor"] == 31


@pytest.mark.parametrize("structure", list_structures())
def test_every_field_of_the_form_is_explained_and_accepts_its_own_default(structure):
    fields = fields_of(structure)
    assert all(field.title and field.help for field in fields)
    defaults = {
        field.key: field.default for field in fields if field.default and field.key != "goal"
    }
    assert "capacity" in filled_form(started(structure).with_overrides(defaults).to_dict())["names"]


ODD = [
    0,
    -1,
    1,
    0.001,
    45,
    90,
    10**6,
    10**30,
    "",
    "x",
    "1e-30",
    "100%",
    True,
    [],
    [0],
    {},
    {"a": 1},
]


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.sampled_from(list(list_structures())), st.data())
def test_an_odd_value_gives_an_answer_or_a_message(structure, data):
    key = data.draw(st.sampled_from([field.key for field in fields_of(structure)]))
    try:
        study = started(structure).with_overrides({key: data.draw(st.sampled_from(ODD))})
        outcome = solve(study, time_limit=0.2)
    except InputError as error:
        place = error.place
    else:
        place = outcome.recommendation
    assert place


def test_too_many_parts_are_refused_before_any_is_read():
    parts = {f"p{number}": {} for number in range(800)}
    with pytest.raises(InputError, match="800 parts are over the limit of 500"):
        Study.from_dict({"structure": "complex", "parts": parts})
