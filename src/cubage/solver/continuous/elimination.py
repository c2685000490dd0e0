"""Sparse linear systems, solved exactly."""

from collections.abc import Iterable
from typing import Any

from flint import fmpq, fmpq_mat

from cubage.formula.reals import ZERO, Real, is_nonzero, sign
from cubage.pacing import stop_if_told

CONSTANT = -1
_MOST_STEPS = 300_000  # of arithmetic, in a search that may be given up
_DENSE_AFTER = 10_000  # steps

Equation = dict[int, Real]  # Σ coefficient × unknown + its CONSTANT is zero; no entry is zero


class Echelon:
    """Each row is solved for an unknown that no other row has."""

    def __init__(self, equations: Iterable[Equation]) -> None:
        self.rows: dict[int, Equation] = {}
        self.is_consistent = True
        self.steps = 0
        rows = list(equations)
        for done, row in enumerate(rows):
            before = self.steps
            self._add(row)
            if before <= _DENSE_AFTER < self.steps and self._took_dense(rows[done + 1 :]):
                break
            if self.steps > _DENSE_AFTER:
                stop_if_told()

    def _add(self, row: Equation) -> None:
        for unknown in [unknown for unknown in row if unknown in self.rows]:
            self._subtract(row, self.rows[unknown], unknown)
        if unknowns := row.keys() - {CONSTANT}:
            self._solve_for(row, min(unknowns))
        elif row:
            self.is_consistent = False

    def _took_dense(self, rest: list[Equation]) -> bool:
        """FLINT gives the same rows far sooner, if they are rational and consistent."""
        rows: list[dict[int, Any]] = [*self.rows.values(), *rest]
        if not all(isinstance(value, fmpq) for row in rows for value in row.values()):
            return False
        keys = [*sorted({key for row in rows for key in row} - {CONSTANT}), CONSTANT]
        matrix, rank = fmpq_mat([[row.get(key, 0) for key in keys] for row in rows]).rref()
        lines = (zip(keys, line, strict=True) for line in matrix.tolist()[:rank])
        reduced = ({key: value for key, value in line if value} for line in lines)
        solved: dict[int, Any] = {next(iter(row)): row for row in reduced}
        if CONSTANT not in solved:
            self.rows = solved
        return CONSTANT not in solved

    def _solve_for(self, row: Equation, unknown: int) -> None:
        pivot = row[unknown]
        row = {key: value / pivot for key, value in row.items()}
        for other in self.rows.values():
            if unknown in other:
                self._subtract(other, row, unknown)
        self.rows[unknown] = row

    def _subtract(self, target: Equation, row: Equation, unknown: int) -> None:
        factor = target.pop(unknown)
        self.steps += len(row)
        for key, value in row.items():
            if key != unknown and is_nonzero(rest := target.pop(key, ZERO) - factor * value):
                target[key] = rest

    def determined(self) -> dict[int, Real]:
        rows = self.rows.items()
        return {j: -row.get(CONSTANT, ZERO) for j, row in rows if row.keys() <= {j, CONSTANT}}

    def has_signed_solution(self, free: int) -> bool:
        """Whether one is found in which all but the first `free` unknowns are at least zero.

        Bland's rule, which cannot cycle.
        """
        while self.is_consistent and self.steps < _MOST_STEPS:
            rows = self.rows.items()
            negative = [j for j, row in rows if j >= free and sign(row.get(CONSTANT, ZERO)) > 0]
            if not negative:
                return True
            row = self.rows.pop(leaving := min(negative))
            helpful = [j for j in row.keys() - {leaving, CONSTANT} if j < free or sign(row[j]) < 0]
            if not helpful:
                break
            self._solve_for(row, min(helpful))
        return False
