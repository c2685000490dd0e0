"""Why no design fits, and the least that would change that."""

from fractions import Fraction

from cubage.solver.result import Status
from cubage.study.formulation import Formulation
from cubage.study.search import Effort
from cubage.study.units import Kind


def why_nothing_fits(study: Formulation, effort: Effort) -> str:
    labels = study.limit_labels()
    mends = [mend for name in labels if effort.complete and (mend := _mend(study, name, effort))]
    if mends:
        return f"No design meets every limit. One would if you {', or '.join(mends)}."
    dropped: list[str] = []
    for name in labels:
        relaxed = study.model(("minimize", "0"), without=[*dropped, name])
        if effort.complete and effort.solve(relaxed).status is Status.INFEASIBLE:
            dropped.append(name)
    if not effort.complete:
        return "No design meets every limit. Time ran out before the cause was found."
    clash = [label for name, label in labels.items() if name not in dropped]
    if not clash:
        return "No design exists within the ranges given. Widen the ranges of the sizes."
    first = "; ".join(map(study.phrase, clash))
    return f"No design meets every limit, and easing one is not enough. Start with: {first}."


def _mend(study: Formulation, name: str, effort: Effort) -> str:
    bound, show = study.draft.bounds.get(name), study.display
    if bound is None:
        free = effort.best(study.model(("minimize", "0"), without=[name]))
        return f"dropped {study.phrase(name)}" if free else ""
    sense = "maximize" if bound.at_least else "minimize"
    model = study.model((sense, bound.used), without=[name])
    nearest = effort.best(model)
    if nearest is None or not effort.complete:
        return ""
    value = nearest.evaluation.objective or Fraction(0)
    if name == "capacity_needed":
        value *= study.settings.fill
    if bound.kind is Kind.MONEY:
        text = show.price(value)
    else:
        text = show.text(show.rounded(value, bound.kind, -1 if bound.at_least else 1), bound.kind)
    verb = "lowered" if bound.at_least else "raised"
    return f"{verb} the {study.phrase(bound.label)} to {text}"
