"""Evaluating points in batches, each at most once, and offering the good ones as answers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cubage.errors import InputError, quote
from cubage.model.problem import Point
from cubage.solver.monotonicity.directions import Direction
from cubage.solver.run import Run

Points = NDArray[np.int64]  # a row for each point, holding each variable's index
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

MOST_VARIABLES = 1000

_BYTES_FOR_A_KEY = 130


class Stopped(Exception):
    """A limit was reached. The run keeps what was found."""


class Readings(NamedTuple):
    """A row for each point. Column 0 is the objective, and the others are constraints."""

    merits: Floats  # the objective, then each slack, roughly; more is better, NaN is undefined
    hopeless: Flags  # the objective is certainly of no use, or the constraint certainly broken
    ceilings: Floats  # the objective is at most this


class Sampler(ABC):
    """`directions[function, variable]` says how each merit moves, as a `Direction`."""

    def __init__(
        self, run: Run, counts: Sequence[int], directions: NDArray[np.int8], seed: int
    ) -> None:
        if type(seed) is not int or seed < 0:
            raise InputError(f"seed must be a whole number from 0 upward, not {quote(seed)}.")
        self.run = run
        self.counts = np.array(counts, dtype=np.int64)
        self.directions = directions
        self.directions[:, self.counts == 1] = Direction.FLAT
        self.allowance: int | None = None  # of evaluations in the whole run
        self.generator = np.random.default_rng(seed)
        self.cutoff = -np.inf  # an objective whose ceiling is below this is of no use
        self._rows: dict[bytes, int] = {}
        variables, functions = len(counts), len(directions)
        self._record = np.dtype(
            [
                ("point", np.int64, (variables,)),
                ("merits", np.float64, (functions,)),
                ("broken", np.bool_, (functions,)),
                ("floor", np.float64),
                ("ceiling", np.float64),
            ]
        )
        self._seen = np.zeros(64, self._record)
        self._room = run.memory_cap // (2 * self._record.itemsize + _BYTES_FOR_A_KEY)

    @property
    def seen(self) -> NDArray[Any]:
        """Every point read so far, in order, with the fields that `_evaluate` fills in."""
        return self._seen[: len(self._rows)]

    def is_new(self, points: Points) -> Flags:
        return np.array([key not in self._rows for key in _keys(points)], dtype=np.bool_)

    def read(self, points: Points) -> Readings:
        if self.run.should_stop():
            raise Stopped
        keys = _keys(points)
        new = {key: at for at, key in enumerate(keys) if key not in self._rows}
        if new:
            self._add(list(new), points[list(new.values())])
        records = self._seen[[self._rows[key] for key in keys]]
        hopeless = records["broken"]
        hopeless[:, 0] = self._useless(records)
        self.run.show_progress()
        return Readings(records["merits"], hopeless, records["ceiling"])

    def forget(self) -> None:
        """For a method that will not come back to the points that it has read."""
        self._rows.clear()

    def _add(self, keys: list[bytes], points: Points) -> None:
        first = len(self._rows)
        if first > self._room:
            self.run.notes.append("Stopped at the memory cap.")
            raise Stopped
        if self.allowance is not None:
            points = points[: max(0, self.allowance - self.run.evaluations)]
        if first + len(points) > len(self._seen):
            self._seen = np.concatenate([self.seen, np.zeros(first + len(points), self._record)])
        records = self._seen[first : first + len(points)]
        records["point"] = points
        finished = self._evaluate(records) if len(points) else np.zeros(0, dtype=np.bool_)
        done = int(finished.sum())
        records[:done] = records[finished]
        self._rows.update(zip(compress(keys, finished), range(first, first + done), strict=True))
        self.run.evaluations += done
        self._offer_best(records[:done])
        if done < len(keys):
            raise Stopped

    def _offer_best(self, records: NDArray[Any]) -> None:
        records = records[~records["broken"].any(axis=1) & ~np.isnan(records["merits"]).any(axis=1)]
        for record in records[np.argsort(-records["ceiling"], kind="stable")]:
            if record["ceiling"] < self.cutoff:
                break
            self._offer(record)

    def _useless(self, records: NDArray[Any]) -> Flags:
        useless: Flags = records["ceiling"] < self.cutoff
        if self.run.incumbents.ties_closed:
            for at in np.flatnonzero(~useless & (records["floor"] <= self._best_ceiling())):
                useless[at] = self._is_no_better(records[at])
        return useless

    @abstractmethod
    def bound(self, ceiling: float) -> Fraction | None:
        """The limit on the objective that a limit on its merit gives."""

    @abstractmethod
    def _evaluate(self, records: NDArray[Any]) -> Flags:
        """Fill in the records' other fields. Returns which: all, unless the run must stop."""

    @abstractmethod
    def _offer(self, record: Any) -> None:
        """Offer the point to the incumbents, and bring the cutoff up to date."""

    @abstractmethod
    def _best_ceiling(self) -> float: ...

    @abstractmethod
    def _is_no_better(self, record: Any) -> bool:
        """Whether the objective is defined there and at most the best, exactly."""


def point_in(record: Any) -> Point:
    return tuple(record["point"].tolist())


def refuse_many_variables(method: str, count: int) -> None:
    if count > MOST_VARIABLES:
        raise InputError(
            f"{method} takes at most {MOST_VARIABLES:,} variables, not {count:,}. "
            "Solve the model from formulas, by the method auto."
        )


def _keys(points: Points) -> list[bytes]:
    rows = np.ascontiguousarray(points, dtype=np.int64)
    keys: list[bytes] = rows.view(f"V{8 * rows.shape[1]}").ravel().tolist()
    return keys
