import json
from importlib.util import find_spec
from pathlib import Path

import pytest

import cubage
from benchmarks.peers.__main__ import main
from benchmarks.peers.answer import Answer, ask
from benchmarks.peers.cases import Case
from cubage.files.documents import to_json

TRAPS = Path(__file__).parents[1] / "cases" / "traps"
EVERY_KIND = {
    "maximize": "(x*y if x != 1 and not y > 2.5 else step(rate, y)) + t.gain*max(x, c) - abs(x % 3)"
    " + floor(7/y) + ceil(x/2) + x//2 - min(x, y)",
    "constraints": ["x + y < 6 or c == 4", "-2 <= x*y <= 7.5"],
    "tables": {"rate": [[0, 1], [1.5, 6], [3, 2]]},
    "variables": {
        "x": [-4, 5],
        "y": {"min": 0.75, "max": 4, "step": 0.5},
        "c": {"values": [-1, 2.5, 4]},
        "t": {"options": {"a": {"gain": -2}, "b": {"gain": 0.5}}},
    },
}
CURVES = {
    "maximize": "3*sqrt(x - 1) + interp(gain, y)",
    "constraints": ["x**2 + 2*y <= 21"],
    "tables": {"gain": [[1, 0], [4, 5], [7, 6]]},
    "variables": {"x": [0, 6], "y": [0, 9]},
}


def case_of(folder, document):
    (file := folder / "model.json").write_text(to_json(document))
    return Case(file, cubage.solve(cubage.load(file)).objective)


@pytest.mark.parametrize(
    ("package", "peer", "formulation", "document"),
    [
        ("ortools", "cpsat", "", EVERY_KIND),
        ("pyscipopt", "scip", "tied", EVERY_KIND),
        ("pyscipopt", "scip", "scaled", CURVES),
        ("pyscipopt", "scip", "tabled", CURVES),
        ("pyscipopt", "scip", "logs", {**CURVES, "maximize": "x * y**2 / 3"}),
    ],
)
def test_a_translation_keeps_the_optimum(tmp_path, package, peer, formulation, document):
    if not find_spec(package):  # importing both peers into one process can crash it
        pytest.skip(f"needs {package}")
    case = case_of(tmp_path, document)
    attempt = case.judge(ask(peer, formulation, case.file, 30), formulation)
    assert (attempt.verdict, attempt.detail) == ("proved", "")


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (Answer(True, 1, [3]), "proved"),
        (Answer(False, 1, [3]), "unproved"),
        (Answer(True, 1, [2]), "wrong"),
        (Answer(True, 1, [4]), "wrong"),
        (Answer(True, 1, [99]), "wrong"),
        (Answer(True, 1, None), "wrong"),
        (Answer(inexpressible="a root"), "n/a"),
    ],
)
def test_every_claim_is_checked_exactly(tmp_path, answer, verdict):
    document = {"maximize": "x", "constraints": ["x <= 3.9999999"], "variables": {"x": [0, 9]}}
    assert case_of(tmp_path, document).judge(answer, "").verdict == verdict


def test_failures_cost_the_limit_and_inexpressible_models_cost_nothing(tmp_path, capsys):
    main([str(TRAPS), "--only", "row$", "--peers", "", "--output", str(tmp_path / "run")])
    run = json.loads((saved := tmp_path / "run.json").read_text())
    run["peers"] = ["scip"]
    for case, verdict in zip(run["cases"], ("wrong", "n/a"), strict=True):
        ours = {**case["attempts"]["cubage"][0], "seconds": 0.1}
        case["attempts"] = {"cubage": [ours], "scip": [{**ours, "verdict": verdict}]}
    saved.write_text(json.dumps(run))
    main(["--again", str(saved)])
    assert "|SCIP|1|0|1|20.0|200||0|" in capsys.readouterr().out.replace(" ", "")
