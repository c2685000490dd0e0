"""Branch, reduce and bound for when nothing is known but directions.

A box is dropped when the objective is hopeless at its best corner, or a constraint is broken at
its easiest one. The same test on a slab of the box reduces it. Each box carries a rough linear
model, which picks the test that is likely to succeed and says when to split instead. The model
only saves evaluations: nothing is dropped on its word.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cubage.solver.pointwise.estimates import first_box, learn
from cubage.solver.pointwise.fitting import fit
from cubage.solver.pointwise.probes import Probes, plan
from cubage.solver.pointwise.sampler import Flags, Sampler, Stopped
from cubage.solver.pointwise.surrogate import polish

NAME = "monotone"

_LEAST_BATCH = 32  # the same on any number of workers, so that the search is too
_MOST_BATCH_VALUES = 100_000
_GUESSES = 8
_GUESS_EVERY = 1.1  # times the evaluations so far


def search(sampler: Sampler) -> bool:
    run = sampler.run
    boxes = None
    try:
        if (fitted := fit(sampler)) is None:
            return True
        boxes = first_box(sampler, *fitted)
        next_guess = 0.0
        while len(boxes):
            if run.evaluations >= next_guess:
                polish(sampler, _GUESSES)  # a good point makes every later test reach further
                next_guess = _GUESS_EVERY * run.evaluations + 4 * _GUESSES
            boxes = _advance(sampler, boxes)
            if boxes.nbytes > run.memory_cap // 4:
                run.notes.append("Stopped at the memory cap.")
                raise Stopped
            if run.progress_is_due() and len(boxes):
                run.tighten(sampler.bound(float(boxes["bound"].max())))
    except Stopped:
        if boxes is not None and len(boxes):
            run.tighten(sampler.bound(float(boxes["bound"].max())))
        return False
    return True


def _advance(sampler: Sampler, boxes: NDArray[Any]) -> NDArray[Any]:
    """Test the boxes with the highest bounds once each."""
    most = _MOST_BATCH_VALUES // sampler.directions.size + 1
    size = min(max(_LEAST_BATCH, sampler.run.evaluations // 64), most)
    chosen = np.zeros(len(boxes), dtype=np.bool_)
    chosen[np.argsort(-boxes["bound"], kind="stable")[:size]] = True
    batch, probes = plan(sampler, boxes[chosen])
    sampler.run.nodes += len(batch)
    boxes = np.concatenate([boxes[~chosen], _test(sampler, batch, probes)])
    useful = boxes["bound"] >= sampler.cutoff
    return boxes if useful.all() else boxes[useful]


def _test(sampler: Sampler, boxes: NDArray[Any], probes: Probes) -> NDArray[Any]:
    readings = sampler.read(probes.points)
    each = np.arange(len(boxes))
    succeeded = readings.hopeless[each, probes.function]
    is_point = (boxes["low"] == boxes["high"]).all(axis=1)
    learn(boxes, sampler.directions, probes.points, readings.merits)
    bounded = probes.covers_box & (probes.function == 0) & probes.is_sound
    boxes["bound"] = np.fmin(boxes["bound"], np.where(bounded, readings.ceilings, np.inf))
    succeeded &= probes.is_sound
    boxes["misses"] = np.where(succeeded, 0, boxes["misses"] + 1)
    boxes["splits"] = 0
    reduced = succeeded & ~probes.covers_box
    boxes["low"][reduced], boxes["high"][reduced] = probes.low[reduced], probes.high[reduced]
    remains: Flags = ~is_point & ~(succeeded & probes.covers_box)
    return boxes[remains]
