"""Workers and checkpoints."""

import operator
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import cubage
from cubage.solver.black_box.fingerprint import fingerprint

BOUNDS = [(5, 60), (5, 60), (3, 12)]
METHODS = ["exhaustive", "staircase", "monotone", "evolve"]


def volume(x, y, z):
    return Fraction(x * y * z, 3)


def recording(calls, fail_at=()):
    def cost(x, y, z):
        if len(calls) in fail_at:
            raise OSError("the licence server is down")
        calls.append((x, y, z))
        return None if x == y == 9 else 147 * x * y + 380 * y * z + 500 * x * z

    return cost


def search(cost, **options):
    options = {"increasing": True, "max_evaluations": 900} | options
    return cubage.maximize(volume, cost, options.pop("budget", 200_000), BOUNDS, **options)


def outcome(result):
    return result.status, result.solutions, result.exact_bound, result.stats.evaluations


@pytest.mark.parametrize("method", METHODS)
def test_an_executor_evaluates_the_same_points_as_a_serial_run(method):
    serial, parallel = [], []
    with ThreadPoolExecutor(5) as executor:
        result = search(recording(parallel), method=method, executor=executor)
    assert outcome(result) == outcome(search(recording(serial), method=method))
    assert sorted(serial) == sorted(parallel)


def test_evaluations_go_out_side_by_side():
    together = threading.Barrier(8, timeout=30)
    with ThreadPoolExecutor(8) as executor:
        result = cubage.maximize(abs, lambda x: together.wait(), 8, [(1, 8)], executor=executor)
    assert result.objective == 8


def test_local_processes_give_the_serial_answer():
    arguments = operator.mul, operator.add, 41, [(1, 30), (1, 30)]
    assert outcome(cubage.maximize(*arguments, workers=2)) == outcome(cubage.maximize(*arguments))


def test_a_function_that_cannot_reach_a_process_is_refused_by_name():
    with pytest.raises(cubage.InputError, match="cost: the function cannot be sent"):
        cubage.maximize(abs, lambda x: x, 3, [(1, 8)], workers=2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("threads", [None, 3])
def test_a_resumed_search_repeats_no_finished_evaluation(tmp_path, method, threads):
    calls, failures = [], {37, 150}
    cost = recording(calls, failures)
    with ThreadPoolExecutor(1) as executor:
        options = {"checkpoint": tmp_path / "run.db", "method": method}
        options |= {"executor": executor, "workers": threads} if threads else {}
        for _ in range(2):
            with pytest.raises(OSError, match="licence"):
                search(cost, **options)
            failures.remove(len(calls))
        result = search(cost, **options)
    assert outcome(result) == outcome(search(recording([]), method=method))
    assert len(calls) == len(set(calls)) == result.stats.evaluations
    assert result.notes[-1] == "150 evaluations came from the checkpoint."


def test_a_checkpoint_serves_a_longer_run_and_another_method(tmp_path):
    calls = []
    for options in ({"max_evaluations": 50}, {}, {"method": "staircase"}):
        search(recording(calls), checkpoint=tmp_path / "run.db", **options)
    assert len(calls) == len(set(calls))


def test_a_checkpoint_of_another_problem_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "run.db"
    search(recording([]), checkpoint=path, max_evaluations=10)
    before = path.read_bytes()
    for cost, budget in ((recording([]), 200_001), (lambda x, y, z: x, 200_000)):
        with pytest.raises(cubage.InputError, match=r"run\.db"):
            search(cost, checkpoint=path, budget=budget)
    assert path.read_bytes() == before


def test_a_key_lets_the_code_change_and_names_what_the_code_does_not_show(tmp_path):
    options = {"checkpoint": tmp_path / "run.db", "max_evaluations": 10}
    search(lambda x, y, z: x, checkpoint_key="v1", **options)
    assert search(lambda x, y, z: 1 / 0, checkpoint_key="v1", **options).solutions
    with pytest.raises(cubage.InputError):
        search(lambda x, y, z: x, checkpoint_key="v2", **options)


class Simulation:
    def __init__(self, price):
        self.price, self.runs = price, 0

    def __call__(self, x):
        self.runs += 1
        return self.price * x


@pytest.mark.parametrize(
    "priced",
    [
        lambda price: lambda x: price * x,
        lambda price: lambda x, price=price: price * x,
        lambda price: partial(operator.mul, price),
        lambda price: (lambda inner: lambda x: inner(x))(lambda x: price * x),
        lambda price: (lambda prices: lambda x: prices["slab"] * x)({"slab": price}),
        lambda price: (lambda prices: lambda x: prices[0] * x)(np.array([price])),
        Simulation,
        lambda price: (lambda rig: lambda x: rig(x))(Simulation(price)),
    ],
)
def test_a_fingerprint_follows_the_numbers_that_a_function_reads(priced):
    used = priced(3)
    used(1)
    assert fingerprint(used) == fingerprint(priced(3)) != fingerprint(priced(4))
