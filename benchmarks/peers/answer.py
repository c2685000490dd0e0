"""One solver's answer to one model, from a process of its own: peers may crash or clash.

python -m benchmarks.peers.answer SOLVER FORMULATION FILE SECONDS
"""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import cubage
from benchmarks.measuring import ROOT
from benchmarks.peers.facts import Facts, Inexpressible
from cubage.model.model import problem_of

_GRACE = 20  # seconds, for starting, building the model and overrunning the limit


class Answer(NamedTuple):
    claims_proof: bool = False
    seconds: float = 0.0  # solving alone, without reading the file or building the model
    point: list[int] | None = None  # the index of each variable's value
    inexpressible: str = ""
    crash: str = ""


def ask(solver: str, formulation: str, file: Path, seconds: float) -> Answer:
    arguments = [solver, formulation, str(file.absolute()), str(seconds)]
    command = [sys.executable, "-m", __name__, *arguments]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, cwd=ROOT, timeout=seconds + _GRACE
        )
    except subprocess.TimeoutExpired:
        return Answer(seconds=seconds)
    if run.returncode:
        return Answer(crash=run.stderr.strip().rpartition("\n")[2] or f"exit {run.returncode}")
    return Answer(*json.loads(run.stdout.splitlines()[-1]))


def answer(solver: str, formulation: str, model: cubage.Model, seconds: float) -> Answer:
    problem = problem_of(model)
    if solver == "cubage":
        result = cubage.solve(model, time_limit=seconds, max_solutions=1)
        point = list(problem.point_of(result.solutions[0])) if result.solutions else None
        return Answer(result.status in ("optimal", "infeasible"), result.stats.seconds, point)
    try:
        facts = Facts(problem)
        facts.refuse_guarded_gaps()
        return import_module(f"benchmarks.peers.{solver}").solve(facts, formulation, seconds)
    except Inexpressible as reason:
        return Answer(inexpressible=str(reason))


if __name__ == "__main__":
    solver, formulation, file, limit = sys.argv[1:]
    print(json.dumps(answer(solver, formulation, cubage.load(file), float(limit))))
