"""Which limits hold the design back, and what easing each would gain."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from cubage.study.controls import Span
from cubage.study.designs import Candidate
from cubage.study.display import capitalised
from cubage.study.draft import Bound
from cubage.study.findings import Limit, Limits
from cubage.study.formulation import Formulation
from cubage.study.own_choices import fixed_at
from cubage.study.search import Effort, better_than, gain
from cubage.study.units import Kind
from cubage.study.variables import Variable, literal

_LABEL = "Testing the limits"
_LEAST_EASING = Fraction(5, 100)
_Ranked = tuple[Fraction, Limit]


def find_limits(study: Formulation, best: Candidate, effort: Effort) -> Limits:
    """A limit binds when a better design exists without it, even if this one does not touch it."""
    labels, ranked = study.limit_labels(), []
    sides = {
        f"{name}_{side}": getattr(b, side)
        for name, b in study.draft.bounds.items()
        for side in ("used", "allowed")
    }
    values = study.model(formulas=sides).evaluate(best.point).values
    for done, (name, label) in enumerate(labels.items()):
        bound = study.draft.bounds.get(name)
        if not effort.goes_on(_LABEL, done, len(labels)):
            break
        if bound is None:
            ranked.append(_own_limit(study, best, effort, name, label))
        elif not bound.switch or best.point[bound.switch]:
            used, allowed = (
                values[f"{name}_{side}"] or Fraction(0) for side in ("used", "allowed")
            )
            ranked.append(_bound_limit(study, best, effort, name, bound, used, allowed))
    ranked += _range_ends(study, best, effort)
    limits = tuple(limit for _, limit in sorted(ranked, key=lambda pair: -pair[0]))
    binding = [study.phrase(limit.label) for limit in limits if limit.binds]
    if not effort.complete:
        summary = "Time ran out before every limit was tested."
    elif binding:
        summary = f"What holds the design back: {'; '.join(binding)}."
    else:
        summary = "No limit alone holds the design back: easing any one of them gains nothing."
    return Limits(summary, limits, effort.complete)


def _bound_limit(
    study: Formulation,
    best: Candidate,
    effort: Effort,
    name: str,
    bound: Bound,
    used: Fraction,
    allowed: Fraction,
) -> _Ranked:
    show, goal = study.display, study.goal
    limit = Limit(bound.label, show.text(allowed, bound.kind), show.text(used, bound.kind), False)
    if bound.kind is Kind.MONEY:
        limit = replace(limit, used=show.price(used))
    # A limit that comes with an option, as lift does with a truck, is eased for the chosen one.
    held = {
        key: fixed_at(variable, best.point[key])
        for key, variable in study.draft.variables.items()
        if bound.allowed.startswith(f"{key}.")
    }
    improving = {"better": better_than(goal, best[goal])}
    nearest = effort.best(
        study.model(
            ("minimize", bound.excess()), without=[name], conditions=improving, variables=held
        )
    )
    if nearest is None:
        return Fraction(0), limit
    least = max(
        nearest.evaluation.objective or Fraction(0),
        abs(allowed) * _LEAST_EASING,
        Fraction(1, 10**6),
    )
    is_small = bound.kind is Kind.LENGTH and least < 1
    easing = show.rounded(least, Kind.DETAIL if is_small else bound.kind, 1)
    eased = study.model(conditions={name: f"{bound.excess()} <= {literal(easing)}"}, variables=held)
    better = effort.best(eased, [nearest.point]) or nearest
    amount = show.change(-easing if bound.at_least else easing, bound.kind)
    return _gaining(study, best, better, limit, amount, f"Easing it by {amount[1:]}")


def _own_limit(
    study: Formulation, best: Candidate, effort: Effort, name: str, label: str
) -> _Ranked:
    limit = Limit(label, study.conditions[name], "met", False)
    free = effort.best(study.model(without=[name]), [best.point])
    return _gaining(study, best, free or best, limit, "dropped", "Dropping it")


def _range_ends(study: Formulation, best: Candidate, effort: Effort) -> Iterator[_Ranked]:
    """The ends of the ranges that the design has run into."""
    show = study.display
    for name, variable in study.draft.variables.items():
        span = variable.domain
        if not (isinstance(span, Span) and variable.open_ended and variable.count > 1):
            continue
        if variable.switch and not best.point[variable.switch]:
            continue
        value = Fraction(best.point[name])
        words = ("fewest", "most") if variable.kind is Kind.COUNT else ("least", "greatest")
        part, colon, noun = variable.label.rpartition(": ")
        for end, direction, word in zip(variable.ends(), (-1, 1), words, strict=True):
            easing = direction * math.ceil(end * 2 * _LEAST_EASING / span.step) * span.step
            if value != end or end + easing <= 0 or not effort.goes_on(_LABEL, 1, 1):
                continue
            wider = _reaching(variable, span, end + easing)
            better = effort.best(study.model(variables={name: wider}), [best.point])
            text, amount = show.text(end, variable.kind), show.change(easing, variable.kind)
            limit = Limit(
                capitalised(f"{part}{colon}{word} {noun.lower()} allowed"), text, text, False
            )
            yield _gaining(study, best, better or best, limit, amount, f"Easing it by {amount[1:]}")


def _reaching(variable: Variable, span: Span, end: Fraction) -> Variable:
    return replace(variable, domain=Span(min(span.low, end), max(span.high, end), span.step))


def _gaining(
    study: Formulation, best: Candidate, better: Candidate, limit: Limit, easing: str, action: str
) -> _Ranked:
    goal = study.goal
    gained = gain(goal, better[goal], best[goal])
    if not gained:
        return gained, limit
    change = study.display.change(goal.sign * gained, goal.kind)
    verb = "adds" if goal.sign > 0 else "saves"
    sentence = f"{action} {verb} {change[1:]}" + (f" of {goal.words}." if goal.sign > 0 else ".")
    return gained, replace(limit, binds=True, easing=easing, gain=change, sentence=sentence)
