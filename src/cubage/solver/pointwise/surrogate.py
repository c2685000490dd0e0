"""Local improvement: fit quadratics near the best point, and try the points that they favour."""

import numpy as np

from cubage.solver.pointwise.sampler import Flags, Floats, Points, Sampler

_MOST_CROSSED_VARIABLES = 10  # with more, the quadratics have no cross terms
_MOST_VARIABLES = 100
_MOST_RECENT = 50_000
_TRIALS = 1000
_ROUNDS = 3
_LARGEST_MERIT = 1e140


def polish(sampler: Sampler, batch: int) -> None:
    """Try batches of promising points for as long as they improve on the best."""
    while True:
        cutoff = sampler.cutoff
        sampler.read(_promising_points(sampler, batch))
        if sampler.cutoff == cutoff:
            return


def _promising_points(sampler: Sampler, count: int) -> Points:
    """At most `count` points, not yet read, that may beat the best one."""
    variables, generator = len(sampler.counts), sampler.generator
    if not sampler.run.incumbents.points or variables > _MOST_VARIABLES:
        return np.zeros((0, variables), dtype=np.int64)
    model = _LocalModel(sampler, np.array(next(iter(sampler.run.incumbents.points))), generator)
    points = model.centre[None]
    for _ in range(_ROUNDS):
        points = model.ranked(np.vstack([points[:count], model.trials(points[:20], generator)]))
        if not len(points):
            return points
    points = points[: 20 * count]
    return points[sampler.is_new(points)][:count]


class _LocalModel:
    def __init__(self, sampler: Sampler, centre: Points, generator: np.random.Generator) -> None:
        self.centre = centre
        self.last = sampler.counts - 1
        self.mixer = generator.integers(2**62, size=len(centre))  # tells points apart by one sum
        seen = sampler.seen[-_MOST_RECENT:]
        usable = (np.abs(seen["merits"]) < _LARGEST_MERIT).all(axis=1)
        offsets, merits = seen["point"][usable] - centre, seen["merits"][usable]
        distances = (np.abs(offsets) / sampler.counts).sum(axis=1)
        terms = _features(offsets[:1].astype(np.float64)).shape[1]
        # Neighbourhoods of many sizes take turns, since no one size suits every model.
        wanted = int(terms * 2 ** generator.uniform(1, 5))
        near = np.argsort(distances, kind="stable")[: min(wanted, 1000)]
        self.scale = np.maximum(1, np.abs(offsets[near]).max(axis=0, initial=0))
        features = _features(offsets[near] / self.scale)
        gram = features.T @ features + 1e-11 * np.eye(terms)
        self.weights = np.linalg.solve(gram, features.T @ merits[near])

    def merits(self, points: Points) -> Floats:
        return _features((points - self.centre) / self.scale) @ self.weights

    def trials(self, starts: Points, generator: np.random.Generator) -> Points:
        """Random steps of many lengths, each then moved in one variable to the nearest limit."""
        shape = _TRIALS, len(self.centre)
        lengths = 10 ** generator.uniform(-1.5, 0.2, (_TRIALS, 1)) * np.maximum(self.scale, 4)
        moves = generator.random(shape) < generator.uniform(1 / shape[1], 1.5, (_TRIALS, 1))
        steps = np.rint(generator.normal(size=shape) * lengths * moves).astype(np.int64)
        points: Points = np.clip(
            starts[generator.integers(len(starts), size=_TRIALS)] + steps, 0, self.last
        )
        unit = np.eye(shape[1], dtype=np.int64)[generator.integers(shape[1], size=_TRIALS)]
        for _ in range(2):
            points = np.clip(points + unit * self._steps_to_limit(points, unit), 0, self.last)
        return points

    def _steps_to_limit(self, points: Points, unit: Points) -> Points:
        here = self.merits(points)
        change = self.merits(points + unit) - here
        way = np.where(change[:, :1] >= 0, 1, -1)
        loss = -change[:, 1:] * way
        with np.errstate(all="ignore"):
            room = np.where(loss > 0, here[:, 1:] / loss, np.inf).min(axis=1, initial=np.inf)
        reach = 2 * (unit * self.scale).sum(axis=1)
        steps = np.where(np.isfinite(room), np.clip(np.floor(room + 1e-6), -reach, reach), 0)
        return steps.astype(np.int64)[:, None] * way

    def ranked(self, points: Points) -> Points:
        """Those that seem feasible and lie within reach of the fit, once each, best first."""
        merits = self.merits(points)
        within: Flags = (np.abs(points - self.centre) <= 3 * self.scale + 3).all(axis=1)
        noise = 1e-9 * np.abs(self.weights[:, 1:]).sum(axis=0)
        keep = within & (merits[:, 1:] >= -noise).all(axis=1)
        points = points[keep][np.argsort(-merits[keep, 0], kind="stable")]
        firsts = np.sort(np.unique(points @ self.mixer, return_index=True)[1])
        distinct: Points = points[firsts]
        return distinct


def _features(offsets: Floats) -> Floats:
    variables = offsets.shape[1]
    if variables <= _MOST_CROSSED_VARIABLES:
        first, second = np.triu_indices(variables)
    else:
        first = second = np.arange(variables)
    return np.hstack([np.ones((len(offsets), 1)), offsets, offsets[:, first] * offsets[:, second]])
