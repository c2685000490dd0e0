"""A model's checkup as text for people, and as JSON."""

import textwrap
from collections.abc import Mapping
from typing import Any

from cubage.errors import printable
from cubage.model.variables import Setting
from cubage.report.text.solve import brief, columns, figure, label, section
from cubage.solver.inspection.check import Checkup, FormulaTrends, Way, amount
from cubage.solver.inspection.samples import Move
from cubage.solver.inspection.undefined import Hole
from cubage.solver.monotonicity.directions import Direction
from cubage.solver.result import printed

_MOST_FITTED = 12
_WIDTH = 100
_LONGEST_JSON_COUNT = 10**300


def check_text(title: str, checkup: Checkup) -> str:
    lines = [printable(title)]
    lines += section("State space", _space(checkup))
    lines += section("Proved directions, as each variable grows", _directions(checkup))
    lines += section("Why some have no direction", _disproofs(checkup))
    holes = [line for hole in checkup.holes for line in _hole(hole)]
    lines += section("Domain", holes or ["  The objective and constraints are defined everywhere."])
    lines += section("A change of parameters would make the domain a box", _changes(checkup))
    lines += section("Methods", _methods(checkup))
    return "\n".join(lines)


def _space(checkup: Checkup) -> list[str]:
    plural = "" if checkup.variables == 1 else "s"
    points = "" if checkup.size is None else f"{amount(checkup.size)} points, in "
    lines = [f"  {points}{checkup.variables:,} variable{plural}."]
    if checkup.fitted_size == 0:
        return [*lines, "  Fitting leaves none: a constraint is broken even where it is easiest."]
    if checkup.fitted_size is None and checkup.size is not None:
        return [*lines, "  The model is too large for Fitting."]
    if not checkup.fitted:
        return [*lines, "  Fitting removes none."]
    ranges = [
        f"    {printable(name)} {_span(low, high)}" for name, (low, high) in checkup.fitted.items()
    ]
    more = [f"    … and {len(ranges) - _MOST_FITTED:,} more"] * (len(ranges) > _MOST_FITTED)
    title = "Ends of those that are real or open, before a first solution narrows them"
    if checkup.fitted_size is not None:
        title = f"{amount(checkup.fitted_size)} after Fitting"
    return [*lines, f"  {title}:", *ranges[:_MOST_FITTED], *more]


def _span(low: Setting | None, high: Setting | None) -> str:
    if low is None:
        return "with no end" if high is None else f"up to {figure(high)}"
    return f"from {figure(low)} " + ("upward" if high is None else f"to {figure(high)}")


def _word(formula: FormulaTrends, way: Way) -> str:
    if way.direction == Direction.UNKNOWN:
        return "none" if way.disproof else "not proved"
    if way.direction == Direction.FLAT:
        return "constant"
    rises = way.direction == Direction.RISES
    if formula.role == "constraint":
        return "eases" if rises else "tightens"
    return ("strictly " if way.strict else "") + ("increasing" if rises else "decreasing")


def _directions(checkup: Checkup) -> list[str]:
    def table(shown: list[str]) -> list[str]:
        rows = [(f.label, *(_word(f, f.ways[name]) for name in shown)) for f in checkup.formulas]
        return columns([("", *map(printable, shown)), *rows])

    names = list(checkup.formulas[0].ways)
    lines: list[str] = []
    while names:
        count = len(names)
        while count > 1 and len(table(names[:count])[0]) > _WIDTH:
            count -= 1
        lines += [""] * bool(lines) + table(names[:count])
        names = names[count:]
    return lines + ["  The model is large, so only its first part is shown."] * checkup.is_partial


def _disproofs(checkup: Checkup) -> list[str]:
    lines = []
    for formula in checkup.formulas:
        subject = "The slack of " * (formula.role == "constraint") + label(formula.label)
        for name, way in formula.ways.items():
            if way.disproof:
                lines.append(f"  {subject}, in {printable(name)}:")
                lines += [f"    {_step(name, step)}" for step in way.disproof]
    return lines


def _step(name: str, step: Move) -> str:
    verb = "rises" if step.after > step.before else "falls"
    others = {other: value for other, value in step.start.items() if other != name}
    move = f"{printable(name)} goes from {figure(step.start[name])} to {figure(step.to)}"
    place = f", at {brief(others)}" if others else ""
    return f"{verb} from {figure(step.before)} to {figure(step.after)} as {move}{place}"


def _hole(hole: Hole) -> list[str]:
    if hole.point is None:
        return [
            f"  {label(hole.formula)} may be undefined somewhere, though no such point turned up."
        ]
    cause = f"{label(hole.cause)} has no value there. " if hole.cause else ""
    return [
        f"  {label(hole.formula)} is undefined at some points, such as {brief(hole.point)}.",
        f"    {cause}Such points count as infeasible.",
    ]


def _changes(checkup: Checkup) -> list[str]:
    return [
        printable(
            f"  Use {new} = {replaced} - {rest}, from 0 upward, in place of {replaced}, "
            f'and define {replaced} = "{rest} + {new}".'
        )
        for new, replaced, rest in checkup.substitutions
    ]


def _methods(checkup: Checkup) -> list[str]:
    lines = []
    for method, applies, remark in checkup.methods:
        start = f"  {method:<18}{'yes' if applies else 'no':<5}"
        text = printable(remark.removesuffix("."))
        lines += textwrap.wrap(
            text, _WIDTH, initial_indent=start, subsequent_indent=" " * len(start)
        )
    return lines


def check_document(checkup: Checkup) -> dict[str, Any]:
    def count(points: int | None) -> int | str | None:
        return points if points is None or points < _LONGEST_JSON_COUNT else amount(points)

    def pair(name: str, step: Move) -> list[Mapping[str, Any]]:
        end: dict[str, Setting] = step.start | {name: step.to}
        ends = (step.start, step.before), (end, step.after)
        return [{"point": point, "value": printed(value)} for point, value in ends]

    def described(formula: FormulaTrends) -> dict[str, Any]:
        return {
            "formula": formula.label,
            "role": formula.role,
            "directions": {name: _word(formula, way) for name, way in formula.ways.items()},
            "disproofs": {
                name: {"rises": pair(name, way.disproof[0]), "falls": pair(name, way.disproof[1])}
                for name, way in formula.ways.items()
                if way.disproof
            },
        }

    return {
        "points": count(checkup.size),
        "points_after_fitting": count(checkup.fitted_size),
        "fitted": {name: list(ends) for name, ends in checkup.fitted.items()},
        "formulas": list(map(described, checkup.formulas)),
        "all_formulas": not checkup.is_partial,
        "undefined": [hole._asdict() for hole in checkup.holes],
        "substitutions": [change._asdict() for change in checkup.substitutions],
        "methods": [verdict._asdict() for verdict in checkup.methods],
    }
