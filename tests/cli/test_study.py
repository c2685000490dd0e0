import json
from decimal import Decimal

import pytest
from click.testing import CliRunner

from cubage.cli.main import main
from cubage.study import starter


@pytest.fixture
def site(tmp_path):
    file = tmp_path / "site.toml"
    file.write_text(starter("tank") + "[risk]\ndraws = 10\n[frontier]\nsamples = 3\n", "utf-8")
    return file


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_json_holds_the_design_its_bill_and_the_analyses(site):
    record = json.loads(
        run("study", site, "--json", "--set", "budget=2e6").stdout, parse_float=Decimal
    )
    assert record["status"] == "optimal"
    assert record["objective"] == record["capacity"]
    assert set(record["design"]) == {"tanks", "diameter", "courses", "rows"}
    assert sum(row["amount"] for row in record["bill"]) == record["cost"] <= 2_000_000
    assert set(record["bill"][0]) >= {"item", "quantity", "unit", "rate", "amount"}
    assert set(record) >= {"returns", "limits", "frontier", "alternatives", "sensitivity", "risk"}


def test_the_exported_model_solves_to_the_same_objective(site):
    model = site.with_name("model.json")
    study = run("study", site, "--json", "--analysis", "none", "--export-model", model)
    solved = run("solve", model, "--json")
    assert json.loads(solved.stdout)["objective"] == pytest.approx(
        json.loads(study.stdout)["objective"], rel=1e-15
    )


def test_the_text_has_every_part_and_users_words_stay_text(site):
    name = "[bold]x[/]\x1b[2J"
    result = run("study", site, "--set", f"name={name}", "--set", "own_design.courses=5")
    assert result.stdout.startswith("[bold]x[/]\\x1b[2J: most capacity")
    for heading in (
        "Bill of quantities",
        "Money",
        "Your design",
        "Limits",
        "Other budgets",
        "Alternatives",
        "Sensitivity",
        "Risk",
        "What was proved",
    ):
        assert f"\n{heading}\n" in result.stdout


def test_no_design_exits_1_and_bad_input_exits_2(site):
    none = run("study", site, "--json", "--set", "budget=1")
    assert (none.exit_code, json.loads(none.stdout)["design"]) == (1, None)
    bad = run("study", site, "--set", "budget")
    assert (bad.exit_code, bad.stdout) == (2, "")
    assert "KEY=VALUE" in bad.stderr


def test_the_study_file_is_never_overwritten(site):
    before = site.read_bytes()
    assert run("study", site, "--export-model", site).exit_code == 2
    assert site.read_bytes() == before
