"""Groups of variables that meet only through sums."""

from typing import NamedTuple

from cubage.checker.boxes import rules_out
from cubage.checker.intervals import Blank
from cubage.checker.trees import ProofRules
from cubage.pacing import stop_if_told

_MOST_SHARED = 4


class Grouping(NamedTuple):
    members: list[list[int]]  # each group's variables
    own: list[list[int]]  # each group's facts
    shared: list[int]  # the facts that get prices, from the goal on


def partition_of(rules: ProofRules) -> Grouping | None:
    """None where the variables are all one group."""
    if rules.goal is None:
        return None
    circuit = rules.circuit
    masks: list[int] = []  # for each gate, a bit for each variable beneath it
    for op, operands, data in circuit.gates:
        masks.append(1 << data if op == "variable" else 0)
        for operand in operands:
            masks[-1] |= masks[operand]
    groups = [1 << variable for variable in range(len(circuit.problem.variables))]

    def join(mask: int) -> None:
        if mask & (mask - 1):
            stop_if_told()
            groups[:] = [*(g for g in groups if not g & mask), sum(g for g in groups if g & mask)]

    facts, open_facts = dict(enumerate([rules.goal, *circuit.facts])), []
    for number, fact in facts.items():
        value = rules.bounds.of(fact.gate)
        if not number or isinstance(value, Blank) or rules_out(value[0], fact.is_strict):
            open_facts.append(number)
            for gate in fact.terms:
                join(masks[gate])
    reads = {number: masks[fact.gate] for number, fact in facts.items()}
    widest = sorted(open_facts[1:], key=lambda number: -reads[number].bit_count())
    for number in widest[_MOST_SHARED:]:
        join(reads[number])
    if len(groups) < 2:
        return None
    groups.sort()
    shared = [n for n in widest[:_MOST_SHARED] if sum(bool(g & reads[n]) for g in groups) > 1]
    return Grouping(
        [[v for v in range(group.bit_length()) if group >> v & 1] for group in groups],
        [[n for n, mask in reads.items() if n and mask | group == group] for group in groups],
        [0, *shared],
    )
