import random
from itertools import product

from cubage.checker.merge import combinations


def test_the_merge_lists_what_brute_force_lists():
    found = 0
    for seed in range(300):
        rng = random.Random(seed)
        columns = range(rng.randint(1, 3))
        groups = [
            [tuple(rng.randint(-4, 3) for _ in columns) for _ in range(rng.randint(1, 4))]
            for _ in range(rng.randint(1, 4))
        ]
        start, prices = (tuple(rng.randint(*ends) for _ in columns) for ends in ((-1, 0), (0, 3)))
        expected = [
            path
            for path in product(*(range(len(group)) for group in groups))
            if min(map(sum, zip(start, *map(list.__getitem__, groups, path), strict=True))) >= 0
        ]
        assert combinations(groups, start, prices) == expected
        found += len(expected)
    assert found > 300
