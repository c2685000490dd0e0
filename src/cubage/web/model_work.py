"""Solving a formula model for a request."""

from typing import Any

from cubage.errors import InputError
from cubage.files.documents import is_study, parse_document
from cubage.model.model import Model, resolved
from cubage.report.text.solve import figure, progress_text, reasons, verdict
from cubage.solver.explanation.explain import explain
from cubage.solver.result import Result, Status
from cubage.solver.solve import solve
from cubage.web.messages import SolveModelRequest
from cubage.web.panels import templates
from cubage.web.workers import Job

_TIME_TO_EXPLAIN = 2.0  # seconds
_MOST_TIES = 5
_MOST_ROWS = 200


def model_in(text: str) -> Model:
    document = parse_document(text, "")
    if is_study(document):
        raise InputError("this is a study, not a model. Open it in the Study tab.")
    return Model.from_dict(document)


def solve_model_text(request: SolveModelRequest, seconds: float, job: Job) -> dict[str, Any]:
    model = model_in(request.text)
    result = solve(
        model,
        time_limit=seconds,
        max_solutions=request.max_solutions,
        stop=job.stop,
        progress=lambda progress: job.tell({"progress": {"label": progress_text(progress)}}),
    )
    record = result.to_dict()
    if request.html:
        left = 0.0 if job.stop.is_set() else max(0.0, seconds - result.stats.seconds)
        record["html"] = {"result": _markup(model, result, min(left, _TIME_TO_EXPLAIN))}
    return record


def _markup(model: Model, result: Result, seconds: float) -> str:
    shown = result.solutions[:_MOST_TIES]
    at_best = model.evaluate(shown[0]) if shown else None
    values, slacks = (at_best.values, at_best.slacks) if at_best else ({}, {})
    columns = [f"Design {n + 1}" for n in range(len(shown))] if len(shown) > 1 else ["Value"]
    template = templates().get_template("model.html")
    return template.render(
        verdict=[*verdict(resolved(model).maximize, result), *result.notes],
        design_title=_design_title(result),
        design_columns=["Variable", *columns],
        designs=[(name, [figure(each[name]) for each in shown]) for name in result.solution or ()],
        reasons=reasons(explain(model, result, seconds)),
        values=[(name, [figure(value)]) for name, value in values.items()],
        slacks=[
            (name, ["holds" if room is None else figure(room)]) for name, room in slacks.items()
        ],
        is_proved=result.status in (Status.OPTIMAL, Status.INFEASIBLE),
        most_rows=_MOST_ROWS,
    )


def _design_title(result: Result) -> str:
    count = len(result.solutions)
    if count == 1:
        return "The design, with no tie" if result.all_solutions else "The design"
    first = f"The first {_MOST_TIES} of " if count > _MOST_TIES else ""
    return f"{first}{count:,}{'' if result.all_solutions else ' or more'} tied designs"
