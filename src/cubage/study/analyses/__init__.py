"""The slower questions, each answered by solving again."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from cubage.errors import InputError, quote, suggest
from cubage.solver.explanation.forks import map_in_forks
from cubage.solver.explanation.trials import Trials
from cubage.solver.result import Status
from cubage.study.analyses.alternatives import find_alternatives
from cubage.study.analyses.frontier import trace_frontier
from cubage.study.analyses.limits import find_limits
from cubage.study.analyses.own_design import compare_own_design
from cubage.study.analyses.risk import assess_risk
from cubage.study.analyses.sensitivity import measure_sensitivity
from cubage.study.appraisal.designs import Candidate
from cubage.study.formulation.formulation import Formulation
from cubage.study.results.findings import Findings
from cubage.study.results.outcome import Outcome

_ANALYSES: dict[str, Callable[[Formulation, Candidate, Trials], Any]] = {
    "own_design": compare_own_design,
    "limits": find_limits,
    "sensitivity": measure_sensitivity,  # the long ones start first, so that all end together
    "frontier": trace_frontier,
    "risk": assess_risk,
    "alternatives": find_alternatives,
}
ANALYSES = tuple(_ANALYSES)
DEFAULT_SECONDS = 30  # for each analysis, where there is no time limit


def chosen_analyses(only: Iterable[str] | None) -> list[str]:
    wanted = list(ANALYSES if only is None else [only] if isinstance(only, str) else only)
    for name in wanted:
        if name not in ANALYSES:
            raise InputError(f"unknown analysis {quote(name)}. {suggest(name, ANALYSES)}")
    return [name for name in ANALYSES if name in wanted]


def run_analyses(
    study: Formulation, outcome: Outcome, names: list[str], trials: Trials
) -> Findings:
    if not outcome.design or outcome.status is not Status.OPTIMAL:
        own = compare_own_design(study, None, trials) if "own_design" in names else None
        return Findings(outcome, own_design=own)
    best = Candidate(outcome.design.choices, study.problem)

    def run(name: str) -> Any:
        # Half of what is left, so that one slow analysis or solve cannot starve the rest.
        seconds = trials.seconds_left / (1 if name == names[-1] else 2)
        own = trials.portion(DEFAULT_SECONDS if seconds == math.inf else seconds, 1 / 2)
        return _ANALYSES[name](study, best, own)

    answers = map_in_forks(trials.team, run, names)
    return Findings(outcome, **dict(zip(names, answers, strict=True)))
