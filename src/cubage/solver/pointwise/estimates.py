"""Boxes, each with a rough linear model of every merit that it learns from the points it tests."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cubage.solver.monotonicity.directions import Direction
from cubage.solver.pointwise.fitting import best_corners, first_bound
from cubage.solver.pointwise.sampler import Floats, Points, Sampler

_LARGEST = 1e150
_DAMPING = 0.01  # a step much shorter than the box says little about its slopes
_LEAST_KEPT_SLOPE = 0.2  # one surprise may flatten a slope this far, and never turn it round


def first_box(sampler: Sampler, low: Points, high: Points) -> NDArray[Any]:
    functions, variables = sampler.directions.shape
    box = np.zeros(
        1,
        [
            ("low", np.int64, (variables,)),
            ("high", np.int64, (variables,)),
            ("bound", np.float64),  # proved; the rest only steers
            ("anchor", np.int64, (variables,)),
            ("merits", np.float64, (functions,)),  # at the anchor
            ("slopes", np.float64, (functions, variables)),
            ("misses", np.int8),  # failed tests in a row
            ("splits", np.int8),  # since the last test
        ],
    )
    box["low"], box["high"], box["bound"] = low, high, first_bound(sampler, low, high)
    centre = (low + high) // 2
    reach = (high - centre + 1) // 2
    merits = _tamed(sampler.read(np.vstack([centre, centre + np.diag(reach)])).merits)
    box["anchor"], box["merits"] = centre, np.nan_to_num(merits[0])
    box["slopes"] = np.nan_to_num(merits[1:] - merits[0]).T / np.maximum(reach, 1)
    return box


def at_best_corners(boxes: NDArray[Any], directions: NDArray[np.int8]) -> Floats:
    """The estimate of each merit where it is greatest."""
    anchor = boxes["anchor"]
    offsets = best_corners(
        directions, (boxes["low"] - anchor)[:, None], (boxes["high"] - anchor)[:, None]
    )
    estimates: Floats = boxes["merits"] + (boxes["slopes"] * offsets).sum(axis=2)
    return estimates


def learn(
    boxes: NDArray[Any], directions: NDArray[np.int8], points: Points, merits: Floats
) -> None:
    """Broyden's update: the least change of slopes, relative to their size, that fits the point."""
    moved = (points - boxes["anchor"])[:, None].astype(np.float64)
    slopes = boxes["slopes"]
    expected = boxes["merits"] + (slopes * moved).sum(axis=2)
    merits = np.where(np.isnan(merits), _tamed(expected), _tamed(merits))
    widths = (boxes["high"] - boxes["low"] + 1)[:, None]
    trust = moved / np.maximum(widths, np.abs(moved)) ** 2 * (directions != Direction.FLAT)
    share = (trust * moved).sum(axis=2) + _DAMPING
    changed = _tamed(slopes + trust * ((merits - expected) / share)[:, :, None])
    least = _LEAST_KEPT_SLOPE * slopes
    changed = np.where(directions == Direction.RISES, np.maximum(changed, least), changed)
    changed = np.where(directions == Direction.FALLS, np.minimum(changed, least), changed)
    boxes["anchor"], boxes["merits"], boxes["slopes"] = points, merits, changed


def _tamed(values: Floats) -> Floats:
    return np.clip(values, -_LARGEST, _LARGEST)
