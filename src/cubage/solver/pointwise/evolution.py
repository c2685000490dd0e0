"""Differential evolution on the grid, with repair, local improvement and restarts."""

import numpy as np

from cubage.solver.pointwise.sampler import Floats, Points, Sampler, Stopped
from cubage.solver.pointwise.surrogate import polish

NAME = "evolve"

DEFAULT_EVALUATIONS = 20_000

_POLISH_EVERY = 8  # generations
_GUESSES = 16
_PATIENCE = 25  # generations without a better leader, before a fresh population
_MOST_IDLE_POPULATIONS = 2
_FEW_NEW_POINTS = 200  # a population that reads fewer has been idle
_MOST_NEIGHBOURS = 200


def evolve(sampler: Sampler, evaluations: int) -> None:
    """Search until the run has made this many evaluations, or little that is new turns up."""
    allowance, sampler.allowance = sampler.allowance, evaluations
    try:
        idle = 0
        while idle < _MOST_IDLE_POPULATIONS:
            before = sampler.run.evaluations
            _Population(sampler).live()
            idle += sampler.run.evaluations - before < _FEW_NEW_POINTS
    except Stopped:
        pass
    finally:
        sampler.allowance = allowance


class _Population:
    def __init__(self, sampler: Sampler) -> None:
        self.sampler = sampler
        self.generator = generator = sampler.generator
        self.last = sampler.counts - 1
        size = min(64, max(32, 8 * len(self.last)))
        # Crowding some members towards the ends reaches a feasible region that is only a corner.
        skew = 2 ** generator.normal(size=(size, 1))
        shares = generator.random((size, len(self.last))) ** skew
        self.points = np.minimum((shares * sampler.counts).astype(np.int64), self.last)
        self.points[0], self.points[1] = 0, self.last
        self.merits = sampler.read(self.points).merits
        spread = np.nan_to_num(np.abs(self.merits[:, 1:]), posinf=0).mean(axis=0)
        self.scales = np.where(spread > 0, spread, 1)

    def live(self) -> None:
        record, stalled, generation = (np.inf, np.inf), 0, 0
        while stalled < _PATIENCE:
            self._breed()
            generation += 1
            self.sampler.run.nodes += 1
            if generation % _POLISH_EVERY == 0:
                polish(self.sampler, _GUESSES)
            faults, losses = self._standing(self.merits)
            leader = min(zip(faults, losses, strict=True))
            record, stalled = (leader, 0) if leader < record else (record, stalled + 1)
        self._climb()

    def _standing(self, merits: Floats) -> tuple[Floats, Floats]:
        """How far each point is from feasible, and then how bad it is. Less is better in both."""
        with np.errstate(over="ignore"):
            shortfalls = np.nan_to_num(np.maximum(0, -merits[:, 1:]) / self.scales, nan=1e9)
            faults = shortfalls.sum(axis=1) + 1e9 * np.isnan(merits[:, 0])
        return faults, np.nan_to_num(-merits[:, 0])

    def _breed(self) -> None:
        generator, points = self.generator, self.points
        size, variables = points.shape
        ranks = np.lexsort(self._standing(self.merits)[::-1])
        leaders = points[ranks[generator.integers(size // 4, size=size)]]
        one, other = points[generator.integers(size, size=(2, size))]
        pull = generator.uniform(0.3, 1.0, (size, 1))
        jitter = generator.normal(0, 0.4, points.shape)
        mutants = points + np.rint(pull * (leaders - points + one - other) + jitter)
        crossed = generator.random(points.shape) < generator.choice([0.3, 0.9, 1.0], (size, 1))
        crossed[np.arange(size), generator.integers(variables, size=size)] = True
        children = np.clip(np.where(crossed, mutants, points), 0, self.last).astype(np.int64)
        merits = self.sampler.read(children).merits
        self._repair(children, merits)
        self._admit(np.arange(size), children, merits)

    def _repair(self, children: Points, merits: Floats) -> None:
        """Draw a better but infeasible child back towards its parent, to where the limit seems."""
        is_feasible = self._standing(self.merits)[0] == 0
        overshoots = (merits[:, 1:] < 0).any(axis=1) & (merits[:, 0] > self.merits[:, 0])
        chosen = np.flatnonzero(is_feasible & overshoots)
        room, after = self.merits[chosen, 1:], merits[chosen, 1:]
        with np.errstate(all="ignore"):
            shares = np.nan_to_num(np.where(after < 0, room / (room - after), 1))
        share = np.maximum(0, shares.min(axis=1, initial=1))[:, None]
        steps = np.trunc(share * (children[chosen] - self.points[chosen])).astype(np.int64)
        children[chosen] = np.clip(self.points[chosen] + steps, 0, self.last)
        merits[chosen] = self.sampler.read(children[chosen]).merits

    def _admit(self, places: Points, points: Points, merits: Floats) -> None:
        faults, losses = self._standing(merits)
        old_faults, old_losses = self._standing(self.merits[places])
        wins = (faults < old_faults) | ((faults == old_faults) & (losses <= old_losses))
        self.points[places[wins]], self.merits[places[wins]] = points[wins], merits[wins]

    def _climb(self) -> None:
        """From the leader, steps of 1, 2, 4, ... in one variable, and trades between two."""
        variables = len(self.last)
        lengths = 2 ** np.arange(int(self.last.max()).bit_length() + 1)
        each = np.arange(_MOST_NEIGHBOURS)
        place = np.lexsort(self._standing(self.merits)[::-1])[:1]
        while True:
            start = self.points[place[0]].copy()
            steps = np.zeros((_MOST_NEIGHBOURS, variables), dtype=np.int64)
            for sign, used in ((1, each % 4 > 0), (-1, each % 4 < 3)):
                which = self.generator.integers(variables, size=len(each))
                powers = self.generator.random(len(each)) ** 2 * len(lengths)
                steps[each, which] += sign * used * lengths[powers.astype(np.int64)]
            neighbours = np.clip(start + steps, 0, self.last)
            merits = self.sampler.read(neighbours).merits
            best = np.lexsort(self._standing(merits)[::-1])[:1]
            before = self.merits[place].copy()
            self._admit(place, neighbours[best], merits[best])
            if np.array_equal(self._standing(before), self._standing(self.merits[place])):
                return
