"""A study as formulas, from which the solver's models are made."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cubage.errors import InputError
from cubage.files.documents import Document
from cubage.model.model import Model
from cubage.study.controls import Rate
from cubage.study.display import Display, uncapitalised
from cubage.study.draft import NAME, Draft
from cubage.study.goals import COST, NPV, YIELD, Measure, capacity_measure
from cubage.study.member import Member
from cubage.study.parsed_models import model_from
from cubage.study.schema import StudySettings
from cubage.study.units import Kind
from cubage.study.variables import Variable, decimal, literal, terminates


@dataclass(frozen=True)
class Line:
    """A row of the bill."""

    label: str
    group: str
    quantity: str  # the name of a formula
    kind: Kind
    rate: Rate
    parameter: str  # holds the rate's amount
    switch: str = ""
    sample: bool = False
    unit: str = ""  # a user's own word for the unit

    def amount(self) -> str:
        return f"{priced(self.parameter, self.rate)} * {self.quantity}"


class Driver(NamedTuple):
    """An uncertain input, which sensitivity and risk move."""

    parameter: str
    label: str
    family: str  # prices, rent, demand or occupancy


@dataclass
class Formulation:
    settings: StudySettings
    members: list[Member]
    draft: Draft = field(default_factory=Draft)
    shown: dict[str, dict[str, tuple[str, Kind]]] = field(default_factory=dict)  # by member
    lines: list[Line] = field(default_factory=list)
    drivers: list[Driver] = field(default_factory=list)
    conditions: dict[str, str] = field(default_factory=dict)  # the user's own, by name
    places: dict[str, str] = field(default_factory=dict)  # from a model's key to the study's

    @cached_property
    def display(self) -> Display:
        return Display(self.settings.units, self.settings.currency)

    @cached_property
    def capacity(self) -> Measure:
        return capacity_measure(member.structure.capacity_kind for member in self.members)

    @property
    def goal(self) -> Measure:
        return {"cost": COST, "npv": NPV, "yield": YIELD}.get(self.settings.goal, self.capacity)

    @property
    def has_income(self) -> bool:
        return any(member.rent is not None for member in self.members)

    @cached_property
    def base(self) -> Model:
        return self.model()

    def limit_labels(self) -> dict[str, str]:
        """The limits that a user could ease, by their names in the model."""
        labels = {name: bound.label for name, bound in self.draft.bounds.items() if bound.label}
        return labels | {name: name for name in self.conditions}

    def phrase(self, label: str) -> str:
        """A label as it reads inside a sentence."""
        part, colon, rest = label.partition(": ")
        if colon and any(member.title == part for member in self.members):
            return f"{rest} in the {part.lower()}"
        return uncapitalised(label)

    def drive(self, parameter: str, value: Fraction, label: str, family: str) -> None:
        self.draft.givens[parameter] = value
        if value:
            self.drivers.append(Driver(parameter, label, family))

    def repriced(self, values: Mapping[str, Fraction]) -> Model:
        """The model with other values for some drivers, parsed again only where it must be."""
        if self._drivers_are_parameters:
            return self.base.with_parameters(values)
        return self.model(givens=values)

    @cached_property
    def _drivers_are_parameters(self) -> bool:
        return all(terminates(self.draft.givens[driver.parameter]) for driver in self.drivers)

    def model(
        self,
        objective: tuple[str, str] | None = None,
        *,
        without: Collection[str] = (),
        conditions: Mapping[str, str] = {},
        variables: Mapping[str, Variable] = {},
        formulas: Mapping[str, str] = {},
        givens: Mapping[str, Fraction] = {},
    ) -> Model:
        """The study's model, or a variant of it. `objective` is a sense and a formula."""
        draft = self.draft
        chosen = draft.variables | dict(variables)
        constraints = {name: bound.condition() for name, bound in draft.bounds.items()}
        constraints |= {f"{name}_unbuilt": v.pin(name) for name, v in chosen.items() if v.switch}
        constraints |= self.conditions
        constraints = {name: text for name, text in constraints.items() if name not in without}
        constraints |= conditions
        defines = draft.formulas | dict(formulas)
        sense, score = objective or (self.goal.sense, self.goal.name)
        used = set(NAME.findall(" ".join([score, *defines.values(), *constraints.values()])))
        used |= {driver.parameter for driver in self.drivers}
        parameters: dict[str, int | Decimal] = {}
        for name, value in (draft.givens | dict(givens)).items():
            if name in used:
                if terminates(value):
                    parameters[name] = decimal(value)
                else:
                    defines[name] = literal(value)
        document: Document = {
            "name": self.settings.name,
            sense: score,
            "constraints": constraints,
            "parameters": parameters,
            "variables": {name: variable.spec() for name, variable in chosen.items()},
            "tables": {name: _rows(rows) for name, rows in draft.tables.items()},
            "define": defines,
        }
        try:
            return model_from(document)
        except InputError as error:
            key = error.place.partition(", column ")[0]
            raise InputError(error.problem, place=self.places.get(key, key)) from None


def priced(parameter: str, rate: Rate) -> str:
    """The formula of a rate for one of its kind's own units."""
    return parameter if rate.size == 1 else f"{parameter} / {literal(rate.size)}"


def _rows(rows: list[tuple[Fraction, Fraction]]) -> list[list[Any]]:
    return [[decimal(key), decimal(value)] for key, value in rows]
