"""What keeps a check short and small, whatever the certificate holds."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cubage.pacing import CutShort, stopping_when

CHECK_SECONDS = 20  # unless a time limit is given
MAX_VARIABLES = 5_000
MAX_SOLUTIONS = 10_000
MAX_STEPS = 500_000
MAX_HELD = 2_000_000  # terms of all gates, ranges of boxes, or entries of a merge's tables
MAX_PRICES = 9


class CertificateError(Exception):
    """A certificate proves nothing, or cannot be made. The message says why."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise CertificateError(otherwise)


def require_room(held: int, what: str) -> None:
    if held > MAX_HELD:
        raise CertificateError(f"it is past the limit of {MAX_HELD:,} {what}.")


@contextmanager
def time_limited(
    given: float | None, usual: float, is_stopped: Callable[[], bool] = bool
) -> Iterator[None]:
    """By the clock, since one operation on long fractions may cost as much as a thousand others."""
    deadline = time.perf_counter() + (usual if given is None else given)
    try:
        with stopping_when(lambda: is_stopped() or not time.perf_counter() < deadline):
            yield
    except CutShort:
        late = f"it needs more than the usual {usual:g} seconds. Give it a longer time limit."
        late = late if given is None else "the time limit was reached."
        raise CertificateError("it was stopped." if is_stopped() else late) from None
