import csv
import json

import pytest
from click.testing import CliRunner

from cubage.cli.main import main

BEAM = """
minimize = "width * depth"
constraints = { stress = "load / (width * depth**2) <= 14000", slender = "depth <= 20 * width" }
[parameters]
load = 6e7
[variables]
width = { min = 1, real = true }
depth = { min = 30, max = 65, real = true }
"""


@pytest.fixture
def run(tmp_path):
    (file := tmp_path / "beam.toml").write_text(BEAM)
    return lambda command, *more: CliRunner().invoke(
        main, [command, str(file), *more], catch_exceptions=False
    )


def test_a_real_model_is_solved_to_the_gap_and_explained(run):
    found = json.loads(run("solve", "--json", "--gap", "1e-8").stdout)
    assert found["objective"] == pytest.approx(20 * (6e7 / 14000 / 400) ** (2 / 3))
    assert (found["within_gap"], found["gap"] <= 1e-8) == (True, True)
    text = run("solve").stdout
    assert "Within the gap of 1e-06" in text
    assert "stress: without it, the objective would be 45" in text


def test_the_other_commands_work_or_name_the_real_variable(run):
    compared = json.loads(run("compare", "--json").stdout)
    assert list(compared["results"]) == ["auto", "branch-and-bound"]
    assert "'width' is real" in compared["refusals"]["staircase"]
    refused = run("compare", "--plot", "plot.html")
    assert (refused.exit_code, "'width' is real" in refused.stderr) == (2, True)


def test_a_sweep_tells_rows_within_the_gap_from_unproved_ones(run, tmp_path):
    (loads := tmp_path / "loads.csv").write_text("load\n6e7\n5e7\n")
    swept = run("sweep", str(loads), "-o", str(out := tmp_path / "out.csv"))
    assert swept.stderr.startswith("2 within the gap.")
    assert [row["within_gap"] for row in csv.DictReader(out.read_text().splitlines())] == [
        "True"
    ] * 2
