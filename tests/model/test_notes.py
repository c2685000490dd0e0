import pytest
from click.testing import CliRunner

import cubage
from cubage.cli.main import main


def solved(**document):
    return cubage.solve(cubage.Model.from_dict(document))


@pytest.mark.parametrize(
    ("spec", "is_doubted"),
    [
        ([1.0, 5.0], True),
        ({"min": 5.0, "max": 5.5}, True),
        ({"min": 5.0, "max": 5.5, "step": 0.5}, False),
        ([1, 5], False),
        ([0, 1e6], False),
    ],
)
def test_ends_typed_as_reals_get_a_note(spec, is_doubted):
    notes = solved(minimize="x", variables={"x": spec}).notes
    assert ["real = true" in note for note in notes] == [True] * is_doubted


def test_a_stepped_helper_under_an_equation_gets_a_note():
    variables = {"r": [1, 9], "area": [1, 300]}
    result = solved(maximize="r", variables=variables, constraints=["area == pi * r**2"])
    assert result.status == "infeasible"
    assert "area takes steps" in result.notes[0]
    assert solved(maximize="r", variables=variables, constraints=["area == r**2"]).notes == ()


def test_a_model_without_an_objective_lists_its_feasible_points(tmp_path):
    text = 'constraints = ["a * b == 6"]\n[variables]\na = [1, 9]\nb = [2, 9]'
    (file := tmp_path / "list.toml").write_text(text)
    result = cubage.solve(cubage.load(file))
    assert [(each["a"], each["b"]) for each in result.solutions] == [(1, 6), (2, 3), (3, 2)]
    assert result.all_solutions
    assert "maximize" not in cubage.load(file).to_dict()
    printed = CliRunner().invoke(main, ["solve", str(file)]).stdout
    assert "Feasible: 3 found" in printed
    assert printed.endswith("3.  3  2\n")


@pytest.mark.parametrize(
    ("equation", "is_doubted"),
    [
        ("x + y == 99", False),
        ("half == 2 * y", False),
        ("2 * x == 7", True),
        ("x + x == 7", True),
        ("half == y / 3", True),
    ],
)
def test_steps_are_blamed_only_where_they_can_miss(equation, is_doubted):
    variables = {"x": [0, 9], "y": [0, 9], "half": {"min": 0, "max": 9, "step": 0.5}}
    notes = solved(maximize="x", variables=variables, constraints=[equation]).notes
    assert len(notes) == is_doubted


def test_a_comparison_does_not_repeat_a_note_for_each_method(tmp_path):
    (file := tmp_path / "log.toml").write_text('maximize = "LOG(x)"\n[variables]\nx = [1, 9]')
    assert CliRunner().invoke(main, ["compare", str(file)]).stdout.count("LOG10") == 1


def test_an_open_range_under_an_equation_gets_the_note():
    variables = {"r": [1, 9], "area": {"min": 0}}
    result = solved(maximize="r", variables=variables, constraints=["area == pi * r**2"])
    assert "area takes steps" in result.notes[0]


def test_a_collection_gets_the_same_notes():
    bins = {"rows": [{"w": 2}], "variables": {"n": [0.0, 4.0]}, "constraints": ["w * n == 3"]}
    ends, equation = solved(maximize="sum(bins, n)", collections={"bins": bins}).notes
    assert ends.startswith("collections.bins.variables.n: with no step")
    assert "n takes steps" in equation
