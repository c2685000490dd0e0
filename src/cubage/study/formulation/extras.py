"""A user's own cost lines and constraints, as formulas over the study's named quantities."""

import re
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from cubage.errors import InputError, UnknownKeyError, quote, suggest
from cubage.files.numbers import split_number, without_currency
from cubage.files.sheets import fold
from cubage.formula.parser import parse
from cubage.model.checks import located
from cubage.study.formulation.extra_units import in_stated_unit
from cubage.study.formulation.formulation import Formulation, Line
from cubage.study.input.periods import split_period
from cubage.study.quantities.display import Label
from cubage.study.quantities.notation import after_million, is_bare, scale_of
from cubage.study.quantities.units import Kind
from cubage.study.settings.controls import Control, Rate, priced_unit, split_rate
from cubage.study.structures.base.variables import literal

_KEYS = ("quantity", "rate", "unit")
_FOR_EACH = re.compile(r"(?i)/|\bper\b|\beach$")
_ONLY_SHARES = re.compile(r"[-+=()\d.,%\s]+%[\s)]*")
_MOST_ENTRIES = 200
_LONGEST_FORMULA = 5000


def add_extras(study: Formulation) -> None:
    for section in ("extra_costs", "running_costs", "constraints"):
        if len(getattr(study.settings, section)) > _MOST_ENTRIES:
            raise InputError(f"this is over the limit of {_MOST_ENTRIES} entries.", place=section)
    for number, (label, entry) in enumerate(study.settings.extra_costs.items(), start=1):
        study.lines.append(_line(study, "extra_costs", f"extra_{number}", label, entry))
    for number, (label, entry) in enumerate(study.settings.running_costs.items(), start=1):
        study.running.append(
            line := _line(study, "running_costs", f"yearly_{number}", label, entry)
        )
        # Under a goal that does not count it, a design must still give it a value.
        study.draft.require(f"yearly_{number}_is_defined", line.quantity, line.quantity)
    for label, condition in study.settings.constraints.items():
        name, place = own_constraint(label), f"constraints.{label}"
        study.conditions[name] = _formula(condition, place)
        study.doubts.check_formula(place, study.conditions[name])
        study.places[f"constraints.{name}"] = place


def own_constraint(label: str) -> str:
    """Its name in the model, which none of the study's own limits can have."""
    return f"Your limit “{label}”"


def _line(study: Formulation, table: str, name: str, label: str, entry: object) -> Line:
    place = formula_place = f"{table}.{label}"
    rate, unit, stated = Fraction(1), study.settings.currency or "sum", ""
    entry, times = _for_a_period(entry, place) if table == "running_costs" else (entry, 1)
    if isinstance(entry, Mapping):
        for key in entry:
            if key not in _KEYS:
                raise UnknownKeyError(f"unknown key. {suggest(key, _KEYS)}", place=f"{place}.{key}")
        with located(place=f"{place}.rate"):
            rate, stated = _rate_and_unit(study, f"{place}.rate", entry)
        unit, formula_place = stated or "each", f"{place}.quantity"
        formula = _amount_or_formula(study, formula_place, entry.get("quantity", 1), Kind.NUMBER)
    else:
        formula = _amount_or_formula(study, place, entry, Kind.MONEY)
    rate *= times
    quantity, price = f"{name}_quantity", f"{name}_price"
    study.draft.formulas[quantity] = in_stated_unit(study, place, formula, priced_unit(stated))
    study.places[f"define.{quantity}"] = formula_place
    study.drive(price, rate, Label(label), "prices")
    return Line(Label(label), "Construction", quantity, Kind.NUMBER, Rate(rate), price, unit=unit)


def _for_a_period(entry: object, place: str) -> tuple[object, int]:
    """A running cost without the period that it names, and how many of those make a year."""
    if not isinstance(entry, Mapping):
        amount, times = split_period(entry)
        # In a formula, "x / day" divides.
        is_amount = times and (is_bare(amount) or _is_typed_amount(str(amount)))
        return (amount, times or 1) if is_amount else (entry, 1)
    rate, times = split_period(entry.get("rate"))
    if not times:
        return entry, 1
    is_for_each = "unit" in entry or _FOR_EACH.search(str(rate))
    if times > 1 and "quantity" in entry and not is_for_each:
        problem = "the quantity may count things or periods. Name the thing, or give a yearly rate."
        raise InputError(problem, place=f"{place}.rate")
    if split_period(f"1 per {entry.get('unit')}")[1]:  # the quantity counts the periods
        return entry, 1
    return {**entry, "rate": rate}, times


def _rate_and_unit(
    study: Formulation, place: str, entry: Mapping[str, object]
) -> tuple[Fraction, str]:
    if "rate" not in entry:
        raise InputError("this is missing. Add it.")
    value, unit = entry["rate"], str(entry.get("unit", ""))
    rate, per = split_rate(value, study.settings.units, is_lump_sum=True)
    if per and not _FOR_EACH.search(str(value)):
        raise InputError(f'{quote(per)} is not understood here. Write it like 13 or "13 per ft2".')
    if per and unit and fold(per) != fold(priced_unit(unit)):
        raise InputError(f"the unit is both {quote(per)} and {quote(unit)}. Keep one.")
    if str(value).strip().startswith("("):
        study.doubts.note(place, f"{quote(value)} is read as below zero. Use a minus sign or none.")
    study.doubts.check(place, value, Control("quantity", Kind.MONEY, least=None))
    study.doubts.check_currency(place, unit)
    return rate, unit or per


def _amount_or_formula(study: Formulation, place: str, value: object, kind: Kind) -> str:
    """What is no formula may still be an amount as people type it, such as "€40k"."""
    text = _formula(value, place)
    if kind is Kind.MONEY and _ONLY_SHARES.fullmatch(str(split_period(text)[0])):
        problem = f"{quote(text)} is a share. Multiply it by what it is a share of."
        raise InputError(problem, place=place)
    if _is_typed_amount(text):
        if text.strip().startswith("("):
            problem = f"{quote(text)} may be a cost or a grant. Use a minus sign or none."
            raise InputError(problem, place=place)
        return literal(study.doubts.read(place, text, Control("quantity", kind, least=None)))
    study.doubts.check_formula(place, text)
    return text


def _is_typed_amount(text: str) -> bool:
    with suppress(InputError):
        parse(text, "")
        return False
    with suppress(InputError):
        rest = scale_of(split_number(text)[1])[1]
        millions = after_million(text, rest, is_money=True)
        return not without_currency(rest if millions is None else millions)
    return False


def _formula(value: object, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal):
        raise InputError("this must be a formula in quotes.", place=place)
    if len(str(value)) > _LONGEST_FORMULA:
        raise InputError(f"this is over the limit of {_LONGEST_FORMULA:,} characters.", place=place)
    return str(value)
