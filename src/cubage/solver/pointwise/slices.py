"""What the staircase needs before and after its walk: a pair of variables, and the ties."""

from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cubage.solver.monotonicity.directions import Direction
from cubage.solver.pointwise.sampler import Points, Sampler


class Pair(NamedTuple):
    """A way is the step, 1 or -1, that raises the objective and tightens every constraint.

    A model with one variable has it as both x and y, with a `y_way` of zero.
    """

    x: int
    x_way: int
    y: int
    y_way: int

    def most_steps(self, low: Points, high: Points) -> int:
        """The paper's bound s₁···sₙ₋₂(sₙ₋₁ + sₙ − 1)."""
        sizes = (high - low + 1).tolist()
        walk = sizes[self.x] + (sizes[self.y] - 1 if self.y_way else 0)
        return int(prod(s for j, s in enumerate(sizes) if j not in (self.x, self.y)) * walk)


def ways_up(directions: NDArray[np.int8]) -> Points:
    """For each variable its way, or zero where it has none."""
    rises, falls = (directions & Direction.RISES) > 0, (directions & Direction.FALLS) > 0
    upward = ~falls[0] & ~rises[1:].any(axis=0)
    downward = ~rises[0] & ~falls[1:].any(axis=0)
    return np.where(upward, 1, np.where(downward, -1, 0))


def has_a_pair(directions: NDArray[np.int8]) -> bool:
    return bool(np.count_nonzero(ways_up(directions)) >= min(2, directions.shape[1]))


def longest_pair(directions: NDArray[np.int8], low: Points, high: Points) -> Pair:
    """The paper's order: the two longest ranges go innermost."""
    ways = ways_up(directions).tolist()
    longest = sorted(np.flatnonzero(ways).tolist(), key=lambda j: low[j] - high[j])
    x, *others = sorted(longest[:2])
    return Pair(x, ways[x], others[0], ways[others[0]]) if others else Pair(x, ways[x], x, 0)


def search_below(sampler: Sampler, pair: Pair, corners: Points, low: Points, high: Points) -> None:
    """Spread down from corners of the staircase for as long as the objective may be of use.

    This finds the ties on a plateau, and the points beneath a corner that is undefined.
    """
    steps = np.zeros((2, len(low)), dtype=np.int64)
    steps[0, pair.x] += pair.x_way
    steps[1, pair.y] += pair.y_way
    steps = steps[steps.any(axis=1)]
    visited = set(map(tuple, corners.tolist()))
    while len(corners):
        corners = corners[~sampler.read(corners).hopeless[:, 0]]
        below = (corners[:, None] - steps).reshape(-1, len(low))
        inside = below[((low <= below) & (below <= high)).all(axis=1)]
        fresh = [p for p in dict.fromkeys(map(tuple, inside.tolist())) if p not in visited]
        visited.update(fresh)
        corners = np.array(fresh, dtype=np.int64).reshape(-1, len(low))
