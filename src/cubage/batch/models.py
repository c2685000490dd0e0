"""A model in a sweep: scenarios set its parameters."""

from fractions import Fraction

from cubage.batch.subject import Answer, Overrides, unique_name
from cubage.errors import InputError, quote, suggest
from cubage.files.cells import Cell
from cubage.files.numbers import parse_number
from cubage.model.model import Model, problem_of
from cubage.solver.result import printed
from cubage.solver.solve import solve


class SweptModel:
    def __init__(self, model: Model) -> None:
        self._model = model
        problem = problem_of(model)
        totals = [name for name in problem.defines if not name.endswith("]")]  # not each row's
        names = [*(variable.name for variable in problem.variables), *totals]
        self._figures = ["objective", "bound", *["within_gap"] * problem.has_reals]
        fixed = ["status", *self._figures, "error"]
        self._columns = {name: unique_name(name, fixed) for name in names}

    def problem(self) -> object:
        return {key: part for key, part in self._model.to_dict().items() if key != "name"}

    def uncorrected_problem(self) -> None:
        return None

    def columns(self) -> list[str]:
        return [*self._figures, *self._columns.values()]

    def answer(self, overrides: Overrides, time_limit: float | None) -> Answer:
        model = self._model.with_parameters(overrides)
        # One thread, so that every machine picks the same one of several tied designs.
        result = solve(model, time_limit=time_limit, max_solutions=1, threads=1)
        record = result.to_dict()
        answer = {key: record[key] for key in ("status", *self._figures)}
        if best := result.solution:
            defined = model.evaluate(best).values if len(self._columns) > len(best) else {}
            for name, column in self._columns.items():
                value = best[name] if name in best else defined[name]
                answer[column] = printed(value) if isinstance(value, Fraction) else value
        return answer

    def names(self) -> list[str]:
        return list(problem_of(self._model).parameters)

    def check_name(self, name: str, sample: Cell) -> None:
        raise InputError(f"unknown parameter {quote(name)}. {suggest(name, self.names())}")

    def usual_mark(self) -> None:
        return None

    def read(self, cell: Cell, mark: str | None) -> Cell:
        return parse_number(cell, mark) if isinstance(cell, str) else cell
