import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import cubage
from cubage.cli.main import main
from cubage.solver.solve import METHODS

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(*arguments):
    result = CliRunner().invoke(main, ["check", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def checkup(name, *options):
    return json.loads(run(EXAMPLES / f"{name}.toml", "--json", *options))


def applicable(document):
    return {verdict["method"] for verdict in document["methods"] if verdict["applies"]}


def test_fitting_shrinks_the_state_space():
    found = checkup("cone-height")
    assert (found["points"], found["points_after_fitting"]) == (3600, 25 * 60)
    assert found["fitted"] == {"r": [1, 25]}
    assert checkup("cone-height", "--set", "budget=1")["points_after_fitting"] == 0


@pytest.mark.parametrize("name", ["cuboid", "cone-height", "cone-excess", "frustum-excess"])
def test_the_papers_increasing_models_are_proved_so(name):
    found = checkup(name)
    assert all("increasing" in way for way in found["formulas"][0]["directions"].values())
    assert found["undefined"] == found["substitutions"] == []
    assert "staircase" in applicable(found)
    assert {verdict["method"] for verdict in found["methods"]} == set(METHODS) - {"auto"}


def test_the_points_that_disprove_a_direction_really_do():
    found, cone = checkup("cone-slant"), cubage.load(EXAMPLES / "cone-slant.toml")
    assert found["formulas"][0]["directions"] == {"r": "none", "l": "increasing"}
    for kind, (first, second) in found["formulas"][0]["disproofs"]["r"].items():
        assert first["point"]["l"] == second["point"]["l"]
        assert first["point"]["r"] < second["point"]["r"]
        before, after = (cone.evaluate(end["point"]).objective for end in (first, second))
        assert (after > before) == (kind == "rises")
    assert cone.evaluate(found["undefined"][0]["point"]).objective is None
    assert "staircase" not in applicable(found)


def test_the_papers_changes_of_parameters_are_suggested():
    assert "Use x = l - r" in run(EXAMPLES / "cone-slant.toml")
    text = run(EXAMPLES / "frustum.toml")
    assert "Use x = R - r" in text
    assert "Use y = L - x" in text


def test_a_model_of_thousands_of_variables_gets_a_short_answer(tmp_path):
    names = [f"x{i}" for i in range(1200)]
    document = {
        "maximize": " + ".join(names),
        "constraints": [f"{' + '.join(names)} <= 50"],
        "variables": {name: [0, 9999] for name in names},
    }
    (tmp_path / "wide.json").write_text(json.dumps(document))
    text = run(tmp_path / "wide.json")
    assert "about 10^4800 points" in text
    assert len(text.splitlines()) < 60
    assert json.loads(run(tmp_path / "wide.json", "--json"))["all_formulas"] is False


UNCOUNTED = """
maximize = "(x - 0.7)**2 - x * x + sqrt(y - 1) * n"
constraints = { room = "x + 3 * y <= most", turning = "x * x - x >= -0.24" }
[parameters]
most = 10.2
[variables]
x = { min = 0.2, max = 0.9, real = true }
y = { real = true }
n = { min = 2 }
"""


def test_real_variables_and_open_ends_get_ends_directions_and_holes(tmp_path):
    (file := tmp_path / "model.toml").write_text(UNCOUNTED)
    found = json.loads(run(file, "--json"))
    assert (found["points"], applicable(found)) == (None, {"branch-and-bound"})
    (least, most), open_range = found["fitted"]["y"], found["fitted"]["n"]
    assert (0.99 < least <= 1, 10 / 3 <= most < 3.34, open_range) == (True, True, [2, None])
    objective, room, turning = (formula["directions"] for formula in found["formulas"])
    assert (objective["y"], room["y"], turning["x"]) == ("increasing", "tightens", "none")
    assert found["undefined"][0]["cause"] == "sqrt(y - 1)"
    assert "n from 2 upward" in run(file)
    assert "leaves none" in run(file, "--set", "most=3")
