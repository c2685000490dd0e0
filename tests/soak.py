"""Compare a method with brute force on many random models: python -m tests.soak --models 100000"""

import random
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from functools import partial

import click

import cubage
from cubage.files.documents import to_json
from tests import oracle, strategies
from tests.squeeze import squeezed

GENERATORS = {"formulas": strategies.random_model, "collections": strategies.random_collection}


def check(kind, method, points, seed):
    rng = random.Random(seed)
    document = GENERATORS[kind](rng, points)
    try:
        expected = oracle.brute_force(document)
    except oracle.OutOfReach:
        return "beyond the oracle"
    try:
        model = cubage.Model.from_dict(document)
        for max_solutions in (10_000, 2, 1):
            with squeezed(rng) if seed % 2 else nullcontext():
                result = cubage.solve(model, method=method, max_solutions=max_solutions, threads=1)
            oracle.assert_agrees(result, expected, max_solutions)
    except Exception:
        print(f"seed {seed}\n{to_json(document)}\n{traceback.format_exc(-2)}", flush=True)
        return "WRONG"
    return f"right, by {result.method}" + ("" if expected[1] else " (infeasible)")


@click.command(help=__doc__)
@click.option("--models", default=1000)
@click.option("--first-seed", default=0)
@click.option("--kind", type=click.Choice(list(GENERATORS)), default="formulas")
@click.option("--method", default="auto")
@click.option("--points", default=300, help="The most points in a model.")
@click.option("--workers", default=2)
def main(models, first_seed, kind, method, points, workers):
    seeds = range(first_seed, first_seed + models)
    with ProcessPoolExecutor(workers) as pool:
        verdicts = Counter(pool.map(partial(check, kind, method, points), seeds, chunksize=50))
    for verdict, count in verdicts.most_common():
        print(f"{count:8} {verdict}")
    raise SystemExit(1 if verdicts["WRONG"] else 0)


if __name__ == "__main__":
    main()
