"""Shrinks the solver's size limits, so that tiny models take the paths that huge ones do."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from cubage.solver import run
from cubage.solver.decomposition import linked_search, partition, pricing, region, search
from cubage.solver.methods import auto, branch_and_bound, local_search, turns


@contextmanager
def squeezed(rng, memory_cap=run.MEMORY_CAP):
    settings = [
        (pricing, "_LARGEST_LISTED_GROUP", rng.choice([0, 4, 1000])),
        (partition, "_ANY_GROUP", rng.choice([2, 3, 8])),
        (search, "_FIRST_WIDTH", rng.choice([2, 3, 8])),
        (search, "_GREEDY_WIDTH", 2),
        (region, "_PLAIN_CHOICE", rng.choice([1, 8])),
        (branch_and_bound, "_SOLO_WORK", 0),
        (branch_and_bound, "_LEAST_SLICE", rng.choice([1, 2000])),
        (linked_search, "_ROUND", rng.choice([2, 16])),
        (local_search, "_SHARE_WHILE_CLOSING", rng.choice([0.03, 30])),
        (auto, "_HEAD_STARTS", {24: rng.choice([0, 1, 3000])}),
        (auto, "_HEAD_START_BEFORE_LINKING", rng.choice([0, 10**7])),
        (turns, "_PATIENCE", rng.choice([0, 10**8])),
        (turns, "_LONGEST_STEP", rng.choice([100, 10**5, 10**9])),
        (run, "MEMORY_CAP", memory_cap),
    ]
    with ExitStack() as stack:
        for module, name, value in settings:
            stack.enter_context(patch.object(module, name, value))
        yield


class StopAfter:
    """Stands in for an event that is set once the search has looked at it this many times."""

    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0
