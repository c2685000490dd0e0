"""The paper's Fitting: cut from each range the values that no choice of the others can afford."""

import numpy as np
from numpy.typing import NDArray

from cubage.solver.monotonicity.directions import Direction
from cubage.solver.pointwise.sampler import Points, Sampler


def best_corners(directions: NDArray[np.int8], low: Points, high: Points) -> Points:
    """Where in a box a merit with these directions is greatest."""
    return np.where(directions == Direction.RISES, high, low)


def fit(sampler: Sampler) -> tuple[Points, Points] | None:
    """The lowest and highest index left of each variable, or None when nothing is feasible.

    It takes each constraint whose directions are all known, and bisects where the paper steps.
    """
    low, high = np.zeros_like(sampler.counts), sampler.counts - 1
    known = np.flatnonzero((sampler.directions != Direction.UNKNOWN).all(axis=1))
    for function in known[known > 0]:
        directions = sampler.directions[function]
        easiest = best_corners(directions, low, high)
        if sampler.read(easiest[None]).hopeless[0, function]:
            return None
        moving = np.flatnonzero((directions != Direction.FLAT) & (low < high))
        way = np.where(directions[moving] == Direction.FALLS, 1, -1)
        # In steps from the easiest corner. The far end goes first, since it often needs no cut.
        kept, dropped = np.zeros_like(way), (high - low + 1)[moving]
        trial = dropped - 1
        while len(open_ := np.flatnonzero(dropped - kept > 1)):
            points = np.tile(easiest, (len(open_), 1))
            points[np.arange(len(open_)), moving[open_]] += (way * trial)[open_]
            broken = sampler.read(points).hopeless[:, function]
            dropped[open_[broken]] = trial[open_[broken]]
            kept[open_[~broken]] = trial[open_[~broken]]
            trial = (kept + dropped) // 2
        ends = easiest[moving], easiest[moving] + way * kept
        low[moving], high[moving] = np.minimum(*ends), np.maximum(*ends)
    return low, high


def first_bound(sampler: Sampler, low: Points, high: Points) -> float:
    """Bound the run by the objective at the fitted box's best corner, if it has one."""
    if (sampler.directions[0][low < high] == Direction.UNKNOWN).any():
        return np.inf
    top = best_corners(sampler.directions[0], low, high)
    ceiling = float(np.fmin(np.inf, sampler.read(top[None]).ceilings[0]))
    sampler.run.tighten(sampler.bound(ceiling))
    return ceiling
