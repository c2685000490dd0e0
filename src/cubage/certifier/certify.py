"""`certify()`: wires a result, the searches for its proof and their limits together."""

import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from functools import partial
from pathlib import Path
from threading import Event

from cubage.certifier.groups import partition_of
from cubage.certifier.search import TreeSearch
from cubage.certifier.separable import PriceSearch
from cubage.checker.boxes import Box, is_point, whole_box
from cubage.checker.intervals import Blank
from cubage.checker.limits import MAX_SOLUTIONS, CertificateError, require, time_limited
from cubage.checker.reading import VERSION, Step
from cubage.checker.trees import ProofRules
from cubage.checker.verify import ProvedResult, circuit_of, verify_text
from cubage.errors import InputError
from cubage.files.documents import to_json
from cubage.files.text import MAX_FILE_BYTES
from cubage.files.writing import check_writable, write_file
from cubage.formula.numbers import fraction
from cubage.model.model import Model, files_of
from cubage.model.problem import Point
from cubage.pacing import stop_if_told
from cubage.solver.interrupts import on_first_interrupt
from cubage.solver.result import Result, Status, printed
from cubage.solver.solve import solve

_SECONDS = 120  # unless a time limit is given
_MOST_STEPS = 400_000  # about as many as a file may hold
_FIRST_TRY = 300  # steps of one tree, before groups are tried
_FEW_VARIABLES = 12


class ContradictionError(CertificateError):
    """The search came upon a design that the result says does not exist."""


def certify(
    model: Model,
    path: str | os.PathLike[str],
    *,
    result: Result | None = None,
    time_limit: float | None = None,
    stop: Event | None = None,
) -> ProvedResult:
    """Write a certificate of the model's result, which is found here unless it is given.

    It is checked before it is written. Raises `CertificateError`, and writes nothing, where none
    can be made or where `time_limit` (120 seconds unless given), `stop` or Ctrl-C ends the search.
    """
    inputs = files_of(model)
    check_writable(Path(path), inputs=inputs)
    text, statement = certificate_of(model, result, time_limit, stop)
    write_file(Path(path), text, inputs=inputs)
    return statement


def certificate_of(
    model: Model,
    result: Result | None = None,
    time_limit: float | None = None,
    stop: Event | None = None,
    design: Mapping[str, object] | None = None,
) -> tuple[str, ProvedResult]:
    """The text, and what it proves. It lists `design` among the ties, whichever others it does."""
    if time_limit is not None and not time_limit >= 0:
        raise InputError("the time limit must be zero or more seconds.")
    told = stop or Event()
    with on_first_interrupt(told.set), time_limited(time_limit, _SECONDS, told.is_set):
        circuit = circuit_of(model)
        seconds = _SECONDS if time_limit is None else time_limit
        result = result or solve(model, time_limit=seconds, stop=told)
        stop_if_told()
        require(not result.interrupted, "it was stopped.")
        is_proved = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        require(is_proved, "the search ended before its result was proved.")
        points = [circuit.problem.point_of(solution) for solution in result.solutions]
        if design and (chosen := circuit.problem.point_of(design)) not in points:
            points.insert(0, chosen)
        is_whole = result.all_solutions and len(points) <= MAX_SOLUTIONS
        del points[MAX_SOLUTIONS:]
        return _first_that_checks(model, ProofRules(circuit, points, is_whole), points)


def _first_that_checks(
    model: Model, rules: ProofRules, points: list[Point]
) -> tuple[str, ProvedResult]:
    reason = ""
    for attempt in _attempts(rules, points):
        rules.cases = ()
        try:
            text = _text(rules, points, attempt())
            require(len(text) <= MAX_FILE_BYTES, "it would be past the limit of 20 MB.")
            return text, verify_text(model, text)
        except ContradictionError:
            raise
        except CertificateError as error:
            reason = str(error)
        except OverflowError:
            reason = "its numbers are too large for the floats that guide the search."
    raise CertificateError(reason)


def _attempts(rules: ProofRules, points: list[Point]) -> Iterator[Callable[[], list[Step]]]:
    numbers = range(1, len(rules.circuit.facts) + 1)
    search = TreeSearch(rules, rules.goal, numbers, partial(_exact_leaf, rules))
    root = whole_box(rules.circuit)
    if partition := partition_of(rules):
        if len(root) <= _FEW_VARIABLES:
            yield partial(search.tree, root, _FIRST_TRY)
        yield lambda: PriceSearch(rules, partition, points[0], _MOST_STEPS).proof()
    yield partial(search.tree, root, _MOST_STEPS)


def _exact_leaf(rules: ProofRules, box: Box) -> Step | None:
    if is_point(box):
        if rules.has_no_rival(box):
            return ("exact",)
        design = rules.circuit.problem.settings_at(tuple(first for first, _ in box.values()))
        shown = ", ".join(f"{name} = {value}" for name, value in design.items())
        raise ContradictionError(f"the result is not true of this model. It overlooks {shown}.")
    if rules.goal is None or rules.best is None or rules.all_solutions:
        return None
    score = rules.bounds.of(rules.circuit.score_gate)
    is_level = not isinstance(score, Blank) and (score[1] - score[0]) * 10**12 <= abs(score[1])
    return ("exact",) if is_level and rules.has_no_rival(box) else None


def _text(rules: ProofRules, points: Sequence[Point], proof: list[Step]) -> str:
    problem, objective = rules.circuit.problem, None
    if rules.best is not None:
        low, high = rules.best if problem.maximize else (-rules.best[1], -rules.best[0])
        objective = [printed(fraction(low), ROUND_FLOOR), printed(fraction(high), ROUND_CEILING)]
    statement = {
        "certificate": VERSION,
        "status": "optimal" if points else "infeasible",
        "objective": objective,
        "solutions": [problem.settings_at(point) for point in points],
        "all_solutions": rules.all_solutions,
    }
    steps = ",\n".join(json.dumps(step, default=str, separators=(",", ":")) for step in proof)
    return to_json(statement).removesuffix("\n}") + f',\n  "proof": [\n{steps}\n]}}\n'
