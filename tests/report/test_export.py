import csv
import io
from decimal import Decimal

import pytest
from click.testing import CliRunner

from cubage.cli.main import main
from cubage.errors import InputError
from cubage.report.export import FORMATS, check_report_path, render_report, write_report
from cubage.study import starter


def bill(findings):
    return list(csv.DictReader(io.StringIO(render_report(findings, "csv").decode("utf-8-sig"))))


def test_the_csv_adds_up_to_the_cost(solved, structure):
    findings = solved(structure, {"units": "us"})
    rows = bill(findings)
    assert sum(Decimal(row["Amount"]) for row in rows) == findings.outcome.design.cost
    for row in rows:
        product = float(row["Quantity"]) * float(row["Rate"])
        assert float(row["Amount"]) == pytest.approx(product, abs=0.0101)


def test_names_stay_text_in_the_csv(awkward, awkward_names):
    rows = bill(awkward)
    assert {awkward_names[0], "'=1+1"} <= {row["Item"] for row in rows}
    assert not any(cell.startswith("=") for row in rows for cell in row.values())


def test_the_command_writes_each_report_whatever_the_case_of_its_ending(tmp_path):
    study = tmp_path / "site.toml"
    study.write_text(starter("carton"), encoding="utf-8")
    starts = {"HTML": b"<!doctype html>", "xlsx": b"PK", "Dxf": b"0", "csv": b"\xef\xbb\xbfItem"}
    reports = [f"--report={tmp_path / f'out.{ending}'}" for ending in starts]
    result = CliRunner().invoke(main, ["study", str(study), "--analysis", "none", *reports])
    assert result.exit_code == 0, result.output
    for ending, start in starts.items():
        assert (tmp_path / f"out.{ending}").read_bytes().lstrip().startswith(start)


@pytest.mark.parametrize(
    ("name", "mend"),
    [("out.pdf", "must end in"), ("missing/out.html", "does not exist"), ("taken.csv", "a folder")],
)
def test_a_path_that_cannot_take_a_report_is_refused_by_name(tmp_path, name, mend):
    (tmp_path / "taken.csv").mkdir()
    with pytest.raises(InputError, match=mend) as refusal:
        check_report_path(tmp_path / name)
    assert refusal.value.source == str(tmp_path / name)


def test_a_report_never_replaces_an_input(solved, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("item,rate")
    with pytest.raises(InputError, match="input file"):
        write_report(solved("carton"), prices, inputs=[prices])
    assert prices.read_text() == "item,rate"


@pytest.mark.parametrize("kind", [kind for kind in FORMATS if FORMATS[kind].needs_design])
def test_with_no_design_a_bill_or_drawing_is_refused_and_the_old_one_kept(solved, tmp_path, kind):
    path = tmp_path / f"out.{kind}"
    path.write_text("earlier")
    with pytest.raises(InputError, match="no design"):
        write_report(solved("cuboid", {"budget": 1}), path)
    assert path.read_text() == "earlier"
