"""The fast part of a study: the best design, with its bill, its money and its drawing."""

import time
from decimal import Decimal
from threading import Event

from cubage.model.checks import located
from cubage.study import verdict
from cubage.study.assumptions import assumptions_of
from cubage.study.designs import design_of
from cubage.study.outcome import Outcome
from cubage.study.schema import GOALS
from cubage.study.search import Effort, OnProgress, find_optimum
from cubage.study.study import Study, formulation_of, warnings_of
from cubage.study.variables import decimal

_LABEL = "Finding the best design"


def solve(
    study: Study,
    *,
    time_limit: float | None = None,
    stop: Event | None = None,
    progress: OnProgress | None = None,
) -> Outcome:
    """The best design for the study's goal. `progress` gets a label, steps done and their total."""
    began, effort = time.perf_counter(), Effort(time_limit, stop, progress)
    formulation = formulation_of(study)
    settings = formulation.settings
    effort.goes_on(_LABEL, 0, 1)
    with located(source=study.source):
        optimum = find_optimum(formulation, effort)
        best = optimum.candidate
        design = design_of(formulation, best) if best else None
        recommendation = verdict.recommendation(formulation, optimum, effort)
    effort.goes_on(_LABEL, 1, 1)
    title = "Complex" if settings.parts else formulation.members[0].structure.title
    return Outcome(
        name=settings.name or title,
        structure=title,
        goal=GOALS[settings.goal],
        status=optimum.result.status,
        recommendation=recommendation,
        worth_building=design.returns.npv >= 0 if design and design.returns else None,
        design=design,
        budget=None if settings.budget is None else Decimal(decimal(settings.budget)),
        proof=verdict.proof(formulation, optimum),
        warnings=(*warnings_of(study), *verdict.warnings(formulation, design)),
        assumptions=assumptions_of(formulation),
        display=formulation.display,
        seconds=time.perf_counter() - began,
    )
