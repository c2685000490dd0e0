"""Sums of curves in one variable each, which become linear with a binary for every value."""

from flint import fmpq

from benchmarks.peers.facts import Facts
from cubage.formula.evaluation import Failure, at_rising_precision
from cubage.formula.numbers import fraction
from cubage.formula.operators import COMPARISONS

_MOST_BINARIES = 50_000


def curves(facts: Facts) -> dict[int, int]:
    """Each nonlinear node and the position of its variable, or nothing if any has two."""
    problem = facts.problem
    found: dict[int, int] = {}
    waiting, seen = [problem.objective], set()
    for condition in facts.conditions():
        op, operands, _ = facts.nodes[condition]
        waiting.extend(operands if op in COMPARISONS else [condition])
    while waiting:
        if (index := waiting.pop()) in seen or facts[index].constant is not None:
            continue
        seen.add(index)
        op, operands, _ = facts.nodes[index]
        factors = facts.factors(index)[1]
        if op in ("+", "variable") or (len(factors) == 1 and factors != [index]):
            waiting.extend(operands)
            continue
        beneath = (facts.nodes[node] for node in problem.graph.needed_by([index]))
        positions = [node.data for node in beneath if node.op == "variable"]
        if len(positions) > 1:
            return {}
        found[index] = positions[0]
    binaries = sum(problem.variables[position].domain.count for position in set(found.values()))
    return found if binaries <= _MOST_BINARIES else {}


def tabulate(facts: Facts, curves: dict[int, int]) -> dict[int, list[float | None]]:
    """Each curve at every value of its variable; None where it is undefined."""
    problem = facts.problem
    counts = [variable.domain.count for variable in problem.variables]
    tables: dict[int, list[float | None]] = {node: [] for node in curves}
    for row in range(max((counts[position] for position in curves.values()), default=0)):
        point = tuple(min(row, count - 1) for count in counts)
        values = at_rising_precision(
            lambda bits, p=point: problem.values_at(p, problem.steps, bits)
        )
        for node, position in curves.items():
            if row < counts[position]:
                value = fraction(values[node]) if isinstance(values[node], fmpq) else values[node]
                tables[node].append(None if isinstance(value, Failure) else float(value))
    return tables
