"""What is certain over a box: an interval for each gate, and a plane above any sum of gates."""

from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from flint import fmpq

from cubage.checker.bands import Band, band
from cubage.checker.circuit import Circuit, Fact, Weights
from cubage.checker.curves import BOX_BITS, ZERO
from cubage.checker.intervals import UNDEFINED, Blank, Enclosure, enclose
from cubage.pacing import stop_if_told

Box = dict[int, tuple[int, int]]  # for some variables, the first and last index of their values


def whole_box(circuit: Circuit) -> Box:
    return {at: (0, domain.count - 1) for at, (_, domain) in enumerate(circuit.problem.variables)}


def is_point(box: Box) -> bool:
    return all(first == last for first, last in box.values())


def rules_out(most: fmpq, is_strict: bool) -> bool:
    """Whether a sum of at most this much fails to be at least zero, or above it."""
    return most <= ZERO if is_strict else most < ZERO


class Roof(NamedTuple):
    """A plane that is nowhere below a sum of gates."""

    top: fmpq  # its highest value in the box
    weights: Weights  # of each gate when it was reached; a variable's is the plane's slope


class BoxBounds:
    """Works out only what is asked for, and keeps it until a variable beneath it moves."""

    def __init__(self, circuit: Circuit, box: Box, bits: int = BOX_BITS) -> None:
        self.circuit, self.box, self.bits = circuit, dict(box), bits
        self.known: dict[int, Any] = {}
        self._bands: dict[int, Band] = {}

    def move(self, box: Box) -> None:
        stale = [variable + 1 for variable, ends in box.items() if self.box[variable] != ends]
        self.box.update(box)
        for gate in stale:
            if self.known.pop(gate, None):
                self._bands.pop(gate, None)
                stale += filter(self.known.__contains__, self.circuit.users[gate])

    def of(self, root: int) -> Enclosure:
        known, gates, waiting = self.known, self.circuit.gates, [root]
        while waiting:
            if (gate := waiting.pop()) in known:
                continue
            inputs = list(map(known.get, gates[gate].operands))
            if None in inputs:
                waiting += (gate, *gates[gate].operands)
            else:
                known[gate] = self._worked_out(gate, inputs)
                stop_if_told()
        found: Enclosure = known[root]
        return found

    def _worked_out(self, gate: int, inputs: list[Any]) -> Enclosure:
        op, _, data = self.circuit.gates[gate]
        if op != "variable":
            return enclose(op, data, inputs, self.bits)
        domain, (first, last) = self.circuit.problem.variables[data].domain, self.box[data]
        return domain.value(first), domain.value(last)

    def breaks(self, fact: Fact) -> bool:
        value = self.of(fact.gate)
        return (
            value is UNDEFINED if isinstance(value, Blank) else rules_out(value[1], fact.is_strict)
        )

    def band_of(self, gate: int) -> Band:
        """For a gate whose interval is known."""
        if gate not in self._bands:
            op, operands, data = self.circuit.gates[gate]
            inputs = [self.known[operand] for operand in operands]
            self._bands[gate] = band(op, data, inputs, self.known[gate])
        return self._bands[gate]

    def roof(self, terms: Weights) -> Roof | None:
        """Each gate in turn, from the last, gives way to its band. None where one is blank."""
        if any(isinstance(self.of(gate), Blank) for gate in terms):
            return None
        top, weights, waiting = ZERO, dict(terms), [-gate for gate in terms]
        heapify(waiting)
        while waiting:
            gate = -heappop(waiting)
            weight, (slopes, below, above) = weights[gate], self.band_of(gate)
            if below or above:
                top += weight * (above if weight > ZERO else below)
            for operand, slope in zip(self.circuit.gates[gate].operands, slopes, strict=False):
                if operand in weights:
                    weights[operand] += weight * slope
                elif slope:
                    weights[operand] = weight * slope
                    heappush(waiting, -operand)
            stop_if_told()
        return Roof(top, weights)

    def top_within(self, roof: Roof, variable: int, first: int, last: int) -> fmpq:
        """The plane's highest value where one variable keeps to a part of its range."""
        slope = roof.weights.get(variable + 1, ZERO)
        value = self.circuit.problem.variables[variable].domain.value
        side = slope > ZERO
        return roof.top + slope * (value((first, last)[side]) - value(self.box[variable][side]))

    def is_constant(self, root: int) -> bool:
        """Whether the gate has one value, if perhaps an irrational one, wherever it is defined."""
        self.of(root)
        reached, seen = [root], {root}
        for gate in reached:
            value, (op, operands, _) = self.known[gate], self.circuit.gates[gate]
            if isinstance(value, Blank) or value[0] != value[1]:
                if op == "variable":
                    return False
                reached += set(operands) - seen
                seen.update(operands)
        return True
