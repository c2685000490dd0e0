import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from cubage.cli.main import main

CUBOID = str(Path(__file__).parents[2] / "examples/cuboid.toml")


def run(*arguments):
    return CliRunner().invoke(main, ["solve", CUBOID, *arguments], catch_exceptions=False)


def test_the_real_optimum_stands_beside_the_whole_one():
    text = run("--continuous").stdout
    assert "within the gap of 1e-06" in text
    assert "Whole steps cost about 95.8 (0.162%)" in text
    found = json.loads(run("--continuous", "--json", "--keep-whole", "height").stdout)
    real = found["continuous"]
    assert found["objective"] == 58938 < real["objective"] <= real["bound"]
    assert (real["within_gap"], real["solutions"][0]["height"]) == (True, 19)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--gap", "0.1"], "go with --continuous"),
        (["--continuous", "--gap", "5"], "the gap must be"),
        (["--continuous", "--gap", "nan"], "the gap must be"),
        (["--continuous", "--keep-whole", "hieght"], "Did you mean 'height'"),
    ],
)
def test_bad_options_get_a_message(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, message in result.stderr) == (2, True)
