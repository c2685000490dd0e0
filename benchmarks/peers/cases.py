"""The models of a folder, and the exact check of each answer to them."""

import csv
import math
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import cubage
from benchmarks.peers.answer import Answer, ask
from benchmarks.peers.facts import Facts, Inexpressible
from benchmarks.peers.tabling import curves
from cubage.model.model import problem_of
from cubage.model.variables import Range

PROVED, UNPROVED, WRONG, CRASHED, INEXPRESSIBLE = "proved", "unproved", "wrong", "crashed", "n/a"

_SHORTEST_LIMIT = 0.05  # seconds


class Attempt(NamedTuple):
    verdict: str
    seconds: float
    formulation: str
    objective: float | None = None  # of its point, evaluated exactly
    detail: str = ""


class Case:
    def __init__(self, file: Path, listed: float | None) -> None:
        self.file = file
        self.model = cubage.load(file)
        self._problem = problem_of(self.model)
        self._sign = 1 if self._problem.maximize else -1
        self._listed = listed
        self._best: Fraction | None = None

    def race(self, solver: str, seconds: float) -> list[Attempt]:
        """Each formulation, for no longer than an earlier one took to prove the right answer."""
        attempts = []
        formulations = self._scip_formulations() if solver == "scip" else [""]
        for formulation in formulations:
            answer = ask(solver, formulation, self.file, seconds)
            attempts.append(attempt := self.judge(answer, formulation))
            if attempt.verdict == PROVED:
                seconds = min(seconds, max(attempt.seconds, _SHORTEST_LIMIT))
            elif attempt.verdict == WRONG and solver == "scip" and "tight" not in formulation:
                formulations.append(f"{formulation},tight")
        return attempts

    def _scip_formulations(self) -> list[str]:
        """Those that differ for this model, the likeliest winner first."""
        domains = [variable.domain for variable in self._problem.variables]
        stepped = any(isinstance(d, Range) and (d.step, d.start.q) != (1, 1) for d in domains)
        try:
            facts = Facts(self._problem)
        except Inexpressible:
            return ["scaled"]
        apply = {"tabled": curves(facts), "logs": facts.takes_logarithms(), "tied": stepped}
        return [*(formulation for formulation in apply if apply[formulation]), "scaled"]

    def judge(self, answer: Answer, formulation: str) -> Attempt:
        attempt = Attempt(UNPROVED, answer.seconds, formulation)
        if answer.inexpressible:
            return attempt._replace(verdict=INEXPRESSIBLE, detail=answer.inexpressible)
        if answer.crash:
            return attempt._replace(verdict=CRASHED, detail=answer.crash)
        value, fault = self._value_of(answer.point) if answer.point else (None, "")
        if value is not None:
            attempt = attempt._replace(objective=float(value))
            if self._best is None or self._sign * (value - self._best) > 0:
                self._best = value
        if not answer.claims_proof:
            return attempt._replace(detail=fault)
        fault = fault or self._shortfall(value)
        return attempt._replace(verdict=WRONG if fault else PROVED, detail=fault)

    def _value_of(self, point: list[int]) -> tuple[Fraction | None, str]:
        variables = self._problem.variables
        if not all(0 <= i < v.domain.count for v, i in zip(variables, point, strict=True)):
            return None, "its point is outside a variable's range"
        evaluation = self.model.evaluate(self._problem.settings_at(tuple(point)))
        if not evaluation.feasible:
            return None, "its point is infeasible in exact arithmetic"
        return evaluation.objective, ""

    def _shortfall(self, value: Fraction | None) -> str:
        """How a claimed optimum falls short of the folder's answer or of any solver's point."""
        for known, tolerance in ((self._best, 0), (self._listed, 1e-13)):
            if known is None:
                continue
            if value is None:
                return "it calls a feasible model infeasible"
            if self._sign * (known - value) > 0 and not math.isclose(
                known, value, rel_tol=tolerance
            ):
                return f"it calls {float(value):.15g} optimal, but {float(known):.15g} is reached"
        return ""


def model_files(folder: Path) -> dict[Path, float | None]:
    """Each model, with its optimum where the folder's answers.tsv lists one."""
    listed = {}
    if (answers := folder / "answers.tsv").exists():
        rows = csv.DictReader(answers.read_text("utf-8").splitlines(), delimiter="\t")
        listed = {row["name"]: row["objective"] for row in rows}
    files = sorted(file for file in folder.iterdir() if file.suffix in (".json", ".toml"))
    optima = (listed.get(file.stem, "infeasible") for file in files)
    return {f: None if o == "infeasible" else float(o) for f, o in zip(files, optima, strict=True)}
