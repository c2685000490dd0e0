import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from cubage.cli.main import main
from cubage.study import starter

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(command):
    return CliRunner().invoke(main, command.split(), catch_exceptions=False)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "cuboid.toml", "model.toml")
    Path("site.toml").write_text(starter("cone"), "utf-8")


def test_a_certificate_holds_for_its_own_parameters_only():
    solved = run("solve model.toml --json --set budget=2e6 --certificate proof.json")
    assert (solved.exit_code, solved.stderr) == (0, "Wrote proof.json\n")
    verified = run("verify model.toml proof.json --json --set budget=2e6")
    assert verified.exit_code == 0
    assert json.loads(verified.stdout)["solutions"] == json.loads(solved.stdout)["solutions"]
    refused = run("verify model.toml proof.json --set budget=3e6")
    assert (refused.exit_code, refused.stdout[:28]) == (1, "Not proved. proof.json: step")
    assert "Name the model or study first" in run("verify proof.json model.toml").stderr


def test_it_says_when_not_every_tie_is_claimed():
    assert "every tie" in run("solve model.toml --json --max-solutions 1 --certificate p").stderr
    assert "does not say that no other ties" in run("verify model.toml p").stdout


def test_infeasibility_is_proved_too():
    assert run("solve model.toml --json --set budget=1 --certificate p").exit_code == 1
    verified = run("verify model.toml p --set budget=1")
    assert (verified.exit_code, verified.stdout) == (
        0,
        "Proved: no design meets the constraints.\n",
    )
    assert run("verify model.toml p").exit_code == 1


def test_a_studys_certificate_holds_for_the_study_and_for_its_exported_model():
    options = "--analysis none --set budget=5e5 --export-model m.json --certificate p"
    assert run(f"study site.toml {options}").exit_code == 0
    assert "taken as given" in run("verify site.toml p --set budget=5e5").stdout
    assert [run(f"verify {file} p").exit_code for file in ("m.json", "site.toml")] == [0, 1]


@pytest.mark.parametrize("command", ["solve model.toml", "study site.toml"])
@pytest.mark.parametrize("target", ["model.toml", "site.toml", "nowhere/proof.json"])
def test_a_bad_place_for_it_is_refused_before_the_search(command, target):
    refused = run(f"{command} --certificate {target}")
    assert (refused.exit_code, refused.stdout) == (2, "")


def test_a_collections_table_is_not_overwritten():
    for name in ("bins.toml", "bins.csv"):
        shutil.copy(EXAMPLES / name, name)
    assert "this is an input file" in run("solve bins.toml --certificate bins.csv").stderr


def test_without_a_proof_it_says_why_and_there_is_nothing_to_verify():
    stopped = run("solve model.toml --json --method evolve --time-limit 0.2 --certificate p")
    assert stopped.stderr.startswith("No certificate was written: ")
    assert run("verify model.toml p").exit_code == 1
    assert run("verify missing.toml p").exit_code == 2
