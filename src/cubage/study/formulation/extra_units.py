"""Holding the unit of a user's cost line against its formula, which is always metric."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from cubage.errors import InputError, quote
from cubage.formula.parser import parse
from cubage.formula.syntax import Syntax
from cubage.study.formulation.formulation import Formulation
from cubage.study.quantities.units import Kind, base_unit, differs_by_system, shown_unit
from cubage.study.settings.controls import size_of
from cubage.study.settings.fields import Settings
from cubage.study.settings.plot import Plot
from cubage.study.structures.base.variables import literal

_BY_POWER: dict[float, Kind] = {0: Kind.COUNT, 1: Kind.LENGTH, 2: Kind.AREA, 3: Kind.VOLUME}
_POWERS = {kind: power for power, kind in _BY_POWER.items()} | {Kind.DETAIL: 1, Kind.LIQUID: 3}
_ALIKE = {  # these keep their operands' unit
    *("+", "neg", "if", "ifs", "choose", "min", "max", "abs", "floor", "ceil", "ceiling", "mod"),
    *("int", "mround", "round", "roundup", "rounddown", "trunc"),
}
_AS_OPERATOR = {"sum": "+", "product": "*", "power": "**"}
_MEASURED = {  # the other operands are tests, positions or digits
    **dict.fromkeys(("if", "choose"), slice(1, None)),
    **dict.fromkeys(("round", "roundup", "rounddown", "trunc"), slice(1)),
    "ifs": slice(1, None, 2),
}
_ROUNDING = 0.04  # 0.09 and 11 both pass for the square feet in a square metre


class _Measured(NamedTuple):
    kind: Kind  # COUNT for a pure number, NUMBER where it cannot be told
    factors: tuple[float, ...] = ()  # the numbers that multiply the names


def in_stated_unit(study: Formulation, place: str, formula: str, unit: str) -> str:
    """The formula for the quantity in `unit`. What is assumed about it becomes a warning."""
    try:
        kind, factors = _measure(parse(formula, place).tree, study, _kinds(study))
    except (InputError, RecursionError, OverflowError):
        return formula  # its mistake is reported with the model's others
    if kind in (Kind.COUNT, Kind.NUMBER):
        return formula
    own, system, text = base_unit(kind), study.settings.units, quote(formula)
    shown = shown_unit(kind, system)
    size = _size(unit, kind, system) if unit else shown.size
    if size == 1 or (size and _is_converted(factors, size, _POWERS.get(kind, 1))):
        return formula
    if not unit:
        doubt = f"formulas are metric, so {text} counts {own}, not {shown.symbol}."
        mend = f'Give the line a quantity, a rate and a unit such as "{shown.symbol}".'
    elif size and all(map(_is_round, factors)):
        if factors:
            doubt = f"formulas are metric, so {text} was converted from {own} to {unit}."
            mend = f"If it already gives {unit}, leave the unit out."
            study.doubts.note(place, f"{doubt} {mend}")
        return f"({formula.strip().removeprefix('=')}) / {literal(size)}"
    elif size:
        doubt = f"formulas are metric, and {text} is taken to give {unit} already."
        mend = f"If it gives {own}, divide it by {float(size):.10g}."
    elif factors and all(_size(unit, other, system) in (None, 1) for other in Kind):
        return formula  # its numbers make it something else, such as panels or tonnes
    else:
        doubt = f"{text} is worked out in {own}, and its rate is for each {quote(unit)}."
        mend = "Nothing is converted, so make the two agree."
    study.doubts.note(place, f"{doubt} {mend}")
    return formula


def _size(unit: str, kind: Kind, system: str) -> Fraction | None:
    try:
        return size_of(unit, kind, system)
    except InputError:
        return None


def _is_converted(factors: tuple[float, ...], size: Fraction, power: float) -> bool:
    """Whether the formula has the conversion in it, whole or for each side."""
    wanted = (1 / float(size), float(size) ** (-1 / power))
    seen = (*factors, math.prod(factors))
    is_whole = any(math.isclose(factor, wanted[0], rel_tol=_ROUNDING) for factor in seen)
    sides = sum(math.isclose(factor, wanted[1], rel_tol=_ROUNDING) for factor in factors)
    return is_whole or sides >= power


def _is_round(factor: float) -> bool:
    """A share or a small count, which is unlikely to hide a conversion."""
    size = abs(factor)
    percent = 100 * size if size <= 1.5 else size
    return size <= 10 and (math.isclose(percent, round(percent)) or math.isclose(size, 1 / 3))


def _kinds(study: Formulation) -> dict[str, Kind]:
    kinds = {f"plot_{name}": Kind.LENGTH for name in ("width", "depth")} | {"plot_area": Kind.AREA}
    kinds |= {"capacity": study.capacity.kind, "land_area": Kind.AREA, "yard_area": Kind.AREA}
    for member in study.members:
        structure = member.structure
        own = dict(_declared(Plot)) | dict(_declared(type(structure)))
        own |= {f"{item.key}_quantity": item.kind for item in structure.items}
        own |= {f"overall_{side}": Kind.LENGTH for side in ("width", "depth", "height")}
        own |= {"footprint": Kind.AREA, "capacity": structure.capacity_kind}
        own |= {"let_area": Kind.AREA, "occupied": structure.capacity_kind}
        kinds |= {member.prefix + name: kind for name, kind in own.items()}
        kinds |= {name: kind for name, (_, kind) in study.shown[member.name].items()}
    return kinds


def _declared(settings: type[Settings]) -> Iterator[tuple[str, Kind]]:
    for name in settings.model_fields:
        if (control := settings.control(name)) and control.kind:
            yield name, control.kind


def _measure(node: Syntax, study: Formulation, kinds: dict[str, Kind]) -> _Measured:
    if node.op == "number":
        return _Measured(Kind.COUNT, (float(node.data),))
    if node.op == "name":
        if node.data not in kinds and (formula := study.draft.formulas.get(node.data)):
            kinds[node.data] = _measure(parse(formula, "").tree, study, kinds).kind
        kind = kinds.get(node.data, Kind.COUNT)
        return _Measured(kind if differs_by_system(kind) or kind is Kind.BUSHELS else Kind.COUNT)
    op = node.data.lower() if node.op == "call" else node.op
    op = _AS_OPERATOR.get(op, op)
    parts = [_measure(x, study, kinds) for x in node.operands[_MEASURED.get(op, slice(None))]]
    sized = [part for part in parts if part.kind is not Kind.COUNT]
    if op == "/":
        parts[1] = _Measured(parts[1].kind, tuple(1 / x for x in parts[1].factors if x))
    factors = tuple(factor for part in parts for factor in part.factors)
    if not sized:
        return _Measured(Kind.COUNT, factors)
    if op in _ALIKE:
        # A plain number beside a length leaves it open which unit the writer had in mind.
        beside = (1.0,) if any(any(p.factors) for p in parts if p not in sized) else ()
        return _Measured(sized[0].kind, (*beside, *(x for part in sized for x in part.factors)))
    if op in ("*", "/") and len(sized) == 1 and (op == "*" or parts[1].kind is Kind.COUNT):
        return _Measured(sized[0].kind, factors)
    powers = [_POWERS.get(part.kind, math.nan) for part in parts]
    if op == "**" and len(parts) == 2 and node.operands[1].op == "number":
        power, factors = powers[0] * parts[1].factors[0], parts[0].factors * 2
    else:
        power = {"*": sum(powers), "/": powers[0] - powers[-1], "sqrt": powers[0] / 2}.get(op, 0)
    return _Measured(_BY_POWER.get(power, Kind.NUMBER), factors)
