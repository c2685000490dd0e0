"""The paper's reduction of the knapsack problem to a collection of bins, corrected."""

from collections.abc import Sequence

from cubage.errors import InputError
from cubage.formula.numbers import Number, fraction, terminating
from cubage.model.model import Model


def knapsack_as_bins(
    values: Sequence[Number], weights: Sequence[Number], capacity: Number
) -> Model:
    """The unbounded knapsack problem, as n bins of size 1 × aᵢ × xᵢ under one budget.

    Bin i has the item's value aᵢ as its width, and walls priced so that each unit of its height
    `x1`, `x2`, ... costs the item's weight. A bin is at least one unit high, so the knapsack takes
    xᵢ − 1 of each item, and its value is the volume less Σaᵢ: the named formula `value`.
    """
    if len(values) != len(weights) or not len(values):
        raise InputError("give one weight for each value, and at least one of each.")
    widths, costs = ([fraction(terminating(x)) for x in row] for row in (values, weights))
    room = fraction(terminating(capacity))
    if min(*widths, *costs) <= 0 or room < 0:
        raise InputError("values and weights must be above zero, and the capacity at least zero.")
    model = Model("Knapsack as bins")
    volumes, prices = [], []
    for number, (width, cost) in enumerate(zip(widths, costs, strict=True), 1):
        height = model.variable(f"x{number}", 1, 1 + room // cost)
        perimeter = 2 * width + 2
        volumes.append(width * height)
        prices.append(cost / perimeter * (perimeter * height))
    volume = model.define("volume", sum(volumes[1:], volumes[0]))
    model.define("value", volume - sum(widths))
    budget = model.parameter("budget", room + sum(costs))  # the paper adds the widths instead
    model.constrain(model.define("cost", sum(prices[1:], prices[0])) <= budget, "budget")
    model.maximize(volume)
    return model
