"""The slower questions, each answered by solving again."""

from collections.abc import Callable, Iterable
from threading import Event
from typing import Any

from cubage.errors import InputError, quote, suggest
from cubage.model.checks import located
from cubage.solver.result import Status
from cubage.study.analyses.alternatives import find_alternatives
from cubage.study.analyses.frontier import trace_frontier
from cubage.study.analyses.limits import find_limits
from cubage.study.analyses.own_design import compare_own_design
from cubage.study.analyses.risk import assess_risk
from cubage.study.analyses.sensitivity import measure_sensitivity
from cubage.study.designs import Candidate
from cubage.study.findings import Findings
from cubage.study.formulation import Formulation
from cubage.study.outcome import Outcome
from cubage.study.search import Effort, OnProgress
from cubage.study.solving import solve
from cubage.study.study import Study, formulation_of

_ANALYSES: dict[str, Callable[[Formulation, Candidate, Effort], Any]] = {
    "own_design": compare_own_design,
    "limits": find_limits,
    "alternatives": find_alternatives,
    "sensitivity": measure_sensitivity,
    "frontier": trace_frontier,
    "risk": assess_risk,
}
ANALYSES = tuple(_ANALYSES)


def analyse(
    study: Study,
    outcome: Outcome | None = None,
    *,
    only: Iterable[str] | None = None,
    time_limit: float | None = None,
    stop: Event | None = None,
    progress: OnProgress | None = None,
) -> Findings:
    """The outcome, solved here unless it is given, with all analyses or `only` some.

    The analyses share the time limit, and one that is cut short has `complete` false. They
    compare with a proved optimum, so without one only the user's own design is evaluated.
    """
    wanted = list(ANALYSES if only is None else [only] if isinstance(only, str) else only)
    for name in wanted:
        if name not in ANALYSES:
            raise InputError(f"unknown analysis {quote(name)}. {suggest(name, ANALYSES)}")
    effort, formulation = Effort(time_limit, stop, progress), formulation_of(study)
    outcome = outcome or solve(study, time_limit=time_limit, stop=stop, progress=progress)
    results = {}
    with located(source=study.source):
        if outcome.design and outcome.status is Status.OPTIMAL:
            best = Candidate.at(outcome.design.choices, formulation.base)
            names = [name for name in ANALYSES if name in wanted]
            for done, name in enumerate(names):
                # Half of what is left, so that one slow analysis cannot starve the rest.
                portion = effort.portion(min(2, len(names) - done))
                results[name] = _ANALYSES[name](formulation, best, portion)
        elif "own_design" in wanted:
            results["own_design"] = compare_own_design(formulation, None, effort)
    return Findings(outcome, **results)
