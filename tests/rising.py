"""Random models that rise with their variables, and any model document as Python functions."""

from fractions import Fraction

from tests import oracle
from tests.strategies import random_domain, tight_constraint

STRICT_SHAPES = ["{}", "{}", "{}**2", "sqrt({})", "log(1 + {})", "pi * {}"]
SHAPES = [*STRICT_SHAPES, "floor({} / 32)", "min({}, 48)", "ceil({} / 9)", "step(rates, {})", "0"]


def rising_model(rng, strict=False, most_points=150):
    """Some variables are turned round, and unless `strict` some have no direction at all."""
    count = rng.randint(1, 4)
    variables, leaves, wavy = {}, [], []
    for position, name in enumerate("xyzw"[:count]):
        while "options" in (spec := random_domain(rng, min(40, int(most_points ** (1 / count))))):
            pass
        if strict and "values" in spec:
            spec = [0, len(spec["values"])]
        variables[name] = spec
        values = oracle.values_of(spec)
        if not strict and position >= 2 and rng.random() < 0.4:
            wavy.append(f"(0.5 + abs(sin({name})))")
        elif rng.random() < 0.8:
            leaves.append(f"(({name} - {float(values[0])}) * 20 + {int(strict)})")
        else:
            leaves.append(f"(({float(values[-1])} - {name}) * 20 + {int(strict)})")

    def formula():
        def factor(leaf):
            return rng.choice(STRICT_SHAPES if strict else SHAPES).format(leaf)

        terms = [
            f"{rng.choice(['1', '3', '0.1', '2.7'])} * "
            + " * ".join(map(factor, rng.sample(leaves + wavy, rng.randint(1, min(3, count)))))
            for _ in range(rng.randint(1, 3))
        ]
        return " + ".join(terms + (leaves if strict else []))

    document = {"variables": variables, "tables": {"rates": [[-1, 1], [9, 1], [40, 2.5], [99, 4]]}}
    if rng.random() < 0.8:
        document["maximize"] = f"{formula()} - {rng.choice([0, 100])}"
    else:
        document["minimize"] = f"-({formula()})"
    document["constraints"] = [
        tight_constraint(rng, document, formula(), ["<=", "<=", "<"])
        for _ in range(rng.choice([1, 1, 2]))
    ]
    return document


def random_tables(rng, most_points=300):
    """Bounds, and a volume and a cost that never fall, with plateaus and undefined points."""
    count = rng.randint(1, 4)
    starts = [rng.randint(-3, 3) for _ in range(count)]
    bounds = [(low, low + rng.randint(0, int(most_points ** (1 / count)) - 1)) for low in starts]
    document = {"variables": {f"x{j + 1}": list(ends) for j, ends in enumerate(bounds)}}
    points = [tuple(map(int, point.values())) for point in oracle.points(document)]

    def table():
        rises = rng.choice([[0, 0, 0, 1], [0, 1, 2], [1, 5], [0, Fraction(1, 3)], [0, 1, 10**18]])
        holes = rng.choice([0, 0, 0.1, 0.5])
        values = {}
        for point in points:
            below = [(*point[:j], point[j] - 1, *point[j + 1 :]) for j in range(count)]
            values[point] = max(values.get(other, -9) for other in below) + rng.choice(rises)
        return {point: None if rng.random() < holes else value for point, value in values.items()}

    volume, cost = table(), table()
    budget = rng.choice([-10, *(value for value in cost.values() if value is not None)])
    return bounds, volume, cost, budget


def best_in_tables(volume, cost, budget):
    """What `oracle.brute_force` would return."""
    feasible = [p for p in volume if None not in (volume[p], cost[p]) and cost[p] <= budget]
    best = max((volume[point] for point in feasible), default=None)
    ties = [point for point in feasible if volume[point] == best]
    return best and Fraction(best), [{f"x{j + 1}": x for j, x in enumerate(p)} for p in ties]
