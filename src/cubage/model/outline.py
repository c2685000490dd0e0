"""A model as it was stated, before its names are resolved."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from flint import fmpq

from cubage.formula.operators import Table
from cubage.formula.syntax import Formula
from cubage.model.variables import Domain

if TYPE_CHECKING:  # a model without a collection need not wait for the readers of tables
    from cubage.model.rows import TableColumn


@dataclass(frozen=True)
class Collection:
    labels: Sequence[str]
    columns: Mapping[str, "TableColumn"]
    variables: Mapping[str, Sequence[Domain]]  # by row; equal ones are mostly one object
    defines: Mapping[str, Formula]
    constraints: Mapping[str, Formula]
    spec: Mapping[str, object]  # its form in a model file, short of the rows
    range_parameters: frozenset[str]  # those that its variables' values were read from
    typed_like_reals: tuple[str, ...] = ()  # variables, such as [1.0, 5.0]

    def to_spec(self) -> dict[str, object]:
        """With the rows inline."""
        columns = self.columns.items()
        rows = [
            {k: column.written(row) for k, column in columns} for row in range(len(self.labels))
        ]
        spec = deepcopy(dict(self.spec)) | {"rows": rows}
        return {part: value for part, value in spec.items() if value}


@dataclass
class Outline:
    name: str = ""
    source: str = ""
    maximize: bool = True
    objective: Formula | None = None
    parameters: dict[str, fmpq] = field(default_factory=dict)
    variables: dict[str, Domain] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    collections: dict[str, Collection] = field(default_factory=dict)
    defines: dict[str, Formula] = field(default_factory=dict)
    constraints: dict[str, Formula] = field(default_factory=dict)
    typed_like_reals: tuple[str, ...] = ()  # variables, such as [1.0, 5.0]

    def copy(self) -> "Outline":
        sections = {key: part.copy() for key, part in vars(self).items() if isinstance(part, dict)}
        return replace(self, **sections)  # type: ignore[arg-type]

    def formulas(self) -> list[Formula]:
        objective = [self.objective] if self.objective else []
        return [*objective, *self.defines.values(), *self.constraints.values()]

    def section_of(self, name: str) -> str | None:
        """The section of the model file that already uses a name."""
        sections: dict[str, Mapping[str, object]] = {
            "parameters": self.parameters,
            "variables": self.variables,
            "tables": self.tables,
            "collections": self.collections,
            "define": self.defines,
        }
        return next((section for section, names in sections.items() if name in names), None)
