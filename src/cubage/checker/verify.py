"""`verify()`: whether a certificate proves what it states about a model."""

import os
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from cubage.checker.circuit import Circuit
from cubage.checker.limits import (
    CHECK_SECONDS,
    MAX_VARIABLES,
    CertificateError,
    require,
    time_limited,
)
from cubage.checker.reading import read_certificate
from cubage.checker.trees import ProofRules
from cubage.errors import InputError
from cubage.files.text import decode, read_bytes
from cubage.formula.collector import collector_paused
from cubage.formula.numbers import rational
from cubage.model.model import Model, problem_of, resolved
from cubage.model.variables import Setting
from cubage.pacing import stop_if_told


@dataclass(frozen=True)
class ProvedResult:
    """What a certificate proves."""

    status: str  # "optimal" or "infeasible"
    objective: tuple[Decimal, Decimal] | None  # the optimum lies between these, or is both
    solutions: tuple[dict[str, Setting], ...]
    all_solutions: bool  # if not, other designs may tie with these


def verify(
    model: Model, path: str | os.PathLike[str], *, time_limit: float | None = None
) -> ProvedResult:
    """What the certificate in this file proves of the model. Raises `CertificateError` if it
    does not prove what it states within `time_limit`, which is 20 seconds unless given."""
    try:
        text = decode(read_bytes(Path(path)), "")
    except InputError as error:
        raise CertificateError(error.problem) from None
    with time_limited(time_limit, CHECK_SECONDS):
        return verify_text(model, text)


def circuit_of(model: Model) -> Circuit:
    is_small = len(resolved(model).variables) <= MAX_VARIABLES
    require(is_small, f"the model is past a certificate's limit of {MAX_VARIABLES:,} variables.")
    return Circuit(problem_of(model))


def verify_text(model: Model, text: str) -> ProvedResult:
    circuit = circuit_of(model)
    problem, points = circuit.problem, []
    try:
        with collector_paused():
            stated = read_certificate(text)
        for solution in stated["solutions"]:
            points.append(problem.point_of(solution))
            stop_if_told()
        ends = [rational(end) for end in stated["objective"] or ()]
    except InputError as error:
        raise CertificateError(str(error)) from None
    except RecursionError:
        raise CertificateError("it is damaged: its brackets are nested too deeply.") from None
    rules = ProofRules(circuit, points, stated["all_solutions"])
    if rules.best is not None:
        low, high = rules.best if problem.maximize else (-rules.best[1], -rules.best[0])
        require(ends[0] <= low and high <= ends[1], "the solutions' objective is not as it states.")
    rules.check(stated["proof"])
    return ProvedResult(
        stated["status"],
        (Decimal(stated["objective"][0]), Decimal(stated["objective"][1])) if points else None,
        tuple(map(problem.settings_at, points)),
        stated["all_solutions"],
    )
