import json
from pathlib import Path

from click.testing import CliRunner

from cubage.cli.main import main
from cubage.solver.solve import METHODS

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(*arguments):
    return CliRunner().invoke(main, ["compare", *map(str, arguments)], catch_exceptions=False)


def test_every_method_gives_its_answer_or_its_reason():
    found = json.loads(run(EXAMPLES / "cone-slant.toml", "--json", "--time-limit", 60).stdout)
    assert list(found["refusals"]) == ["staircase"]
    assert {*found["results"], "staircase"} == set(METHODS)
    assert len({result["objective"] for result in found["results"].values()}) == 1
    assert found["results"]["exhaustive"]["stats"]["evaluations"] == 60 * 80


def test_no_design_is_exit_code_one():
    result = run(EXAMPLES / "cone-height.toml", "--set", "budget=1")
    assert (result.exit_code, result.stdout.count("infeasible")) == (1, len(METHODS))


def test_a_plot_needs_two_variables_and_a_page_to_write(tmp_path):
    assert "this one has 3" in run(EXAMPLES / "cuboid.toml", "--plot", tmp_path / "a.html").stderr
    assert run(EXAMPLES / "cone-height.toml", "--plot", tmp_path / "a.png").exit_code == 2
    assert not list(tmp_path.iterdir())


def test_the_plot_draws_the_boundary_the_path_and_the_optimum(tmp_path, browser):
    document = {
        "name": "<script>alert(1)</script>",
        "maximize": "x * y",
        "constraints": {"</script><b>budget": "2*x + 3*y <= 24"},
        "variables": {"x": [1, 10], "y": [1, 8]},
    }
    (tmp_path / "small.json").write_text(json.dumps(document))
    assert run(tmp_path / "small.json", "--plot", tmp_path / "plot.html").exit_code == 0
    page = browser.new_page()
    try:
        page.goto((tmp_path / "plot.html").as_uri())
        page.wait_for_selector(".legendtext")
        traces = {t["name"]: t for t in page.evaluate("document.getElementById('plane').data")}
        assert page.inner_text("h1") == document["name"]
        assert "</script><b>budget" in page.locator(".legendtext").all_text_contents()
    finally:
        page.close()
    assert (traces["Optimum"]["x"], traces["Optimum"]["y"]) == ([6], [4])
    path = list(zip(*(traces["The staircase's path"][axis] for axis in "xy"), strict=True))
    assert path[:4] == [(1, 7), (2, 7), (2, 6), (3, 6)]
