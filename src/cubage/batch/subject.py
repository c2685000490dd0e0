"""What a sweep needs from a model or a study."""

from collections.abc import Mapping
from typing import Any, Protocol

from cubage.errors import InputError, quote
from cubage.files.grids import Cell
from cubage.model.model import Model

Overrides = Mapping[str, Any]
Answer = dict[str, Any]


class Subject(Protocol):
    """It travels to the workers by pickle."""

    def problem(self) -> object:
        """A document of all that decides its answers, by which a checkpoint is recognised."""

    def columns(self) -> list[str]:
        """The names of an answer's figures, in order."""

    def answer(self, overrides: Overrides, time_limit: float | None) -> Answer:
        """The status and the figures of one scenario."""

    def names(self) -> list[str]:
        """The usual names that a scenario sets."""

    def check_name(self, name: str, sample: Cell) -> None:
        """Refuse any other name, unless a scenario can set it too."""

    def read(self, text: str, mark: str | None) -> Cell:
        """The value of a table's cell. `mark` is the table's decimal mark."""


def subject_of(original: object) -> Subject:
    if isinstance(original, Model):
        from cubage.batch.models import SweptModel

        return SweptModel(original)

    from cubage.batch.studies import SweptStudy
    from cubage.study import Study

    if not isinstance(original, Study):
        raise InputError(f"expected a Model or a Study, found {quote(original)}. Load it first.")
    return SweptStudy(original)


def unique_name(name: str, taken: Mapping[str, object] | list[str]) -> str:
    """The name, with as many underscores after it as keep it apart from those before."""
    while name in taken:
        name += "_"
    return name
