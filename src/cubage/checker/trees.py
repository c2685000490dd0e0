"""The steps of a proof. A rival is a feasible point that the statement says does not exist: a
better one, or a tie that a full list leaves out. Each step shows that a box has none."""

import math
from collections.abc import Callable, Sequence

from flint import arb, fmpq

from cubage.checker.boxes import Box, BoxBounds, Roof, is_point, rules_out, whole_box
from cubage.checker.circuit import Circuit, Fact, Weights, weighed
from cubage.checker.curves import BOX_BITS, ONE, ZERO, in_balls
from cubage.checker.intervals import UNDEFINED, Blank
from cubage.checker.limits import MAX_PRICES, CertificateError, require, require_room
from cubage.checker.merge import combinations
from cubage.checker.points import PointJudge
from cubage.checker.reading import Step
from cubage.model.problem import Point
from cubage.pacing import paced, stop_if_told

Multipliers = Sequence[tuple[int, fmpq | str]]  # each after the number of its fact

_UNITS = 10**30  # in one, for the merge


class ProofRules:
    """Fact 0 is the goal: that the score reaches the best. Without solutions there is none."""

    def __init__(self, circuit: Circuit, solutions: Sequence[Point], all_solutions: bool) -> None:
        self.circuit, self.all_solutions = circuit, all_solutions
        self.bounds = BoxBounds(circuit, whole_box(circuit))
        self.cases: tuple[Fact, ...] = ()  # the facts that hold only in this branch
        self._listed = set(solutions)
        self._judge = PointJudge(circuit.problem, solutions[0] if solutions else None)
        require(len(self._listed) == len(solutions), "it lists a solution twice.")
        for number, point in enumerate(solutions, 1):
            rank = self._judge.rank(point)
            require(rank is not None, f"solution {number} is not feasible.")
            require(rank == 0, f"solution {number} does not tie with the first.")
        self.best = self._judge.best_score() if solutions else None
        self.goal: Fact | None = None
        if self.best is not None:
            low, high = self.best
            level = low if low == high else in_balls(arb, BOX_BITS, low)[0]
            excess = weighed((ONE, circuit.score), (-level, {0: ONE}))
            self.goal = circuit.fact(excess, is_strict=not all_solutions)

    def check(self, proof: Sequence[Step]) -> None:
        self._walk(proof, whole_box(self.circuit), self.goal, self._check_leaf)

    def fact(self, number: int, goal: Fact | None) -> Fact:
        if number == 0 and goal:
            return goal
        facts = self.circuit.facts
        require(1 <= number <= len(facts) + len(self.cases), f"there is no fact {number}.")
        return facts[number - 1] if number <= len(facts) else self.cases[number - 1 - len(facts)]

    def sides(self, number: int, variables: Sequence[int], level: fmpq) -> list[Fact]:
        """That these variables' terms of a fact are at least the level; and that they are below."""
        others = set(self.bounds.box).difference(variables)
        require(len(others) + len(variables) == len(self.bounds.box), "its variables are wrong.")
        (part,) = self.parts([variables, [*others]], [self.fact(number, self.goal)])[0]
        excess = weighed((ONE, part), (-level, {0: ONE}))
        return [
            self.circuit.fact(excess),
            self.circuit.fact(weighed((-ONE, excess)), is_strict=True),
        ]

    def roof(self, multipliers: Multipliers, goal: Fact | None) -> tuple[Roof, bool]:
        """Over the weighted sum of these facts, and whether that sum must be above zero."""
        facts = self._weighted_facts(multipliers, goal)
        roof = self.bounds.roof(weighed(*((weight, {fact.gate: ONE}) for weight, fact in facts)))
        if roof is None:
            raise CertificateError("it weighs a fact that has no interval in its box.")
        return roof, any(weight and fact.is_strict for weight, fact in facts)

    def has_no_rival(self, box: Box) -> bool:
        """By one exact evaluation, so for a point or a box in which the score is constant."""
        corner = tuple(box[variable][0] for variable in range(len(box)))
        worst_rival = 0 if self.all_solutions else 1
        if is_point(box):
            rank = None if corner in self._listed else self._judge.rank(corner)
            return rank is None or rank < worst_rival
        if not self.bounds.is_constant(self.circuit.score_gate):
            return False
        rank = self._judge.rank(corner, if_feasible=False)
        return rank is not None and rank < worst_rival

    def _weighted_facts(self, weights: Multipliers, goal: Fact | None) -> list[tuple[fmpq, Fact]]:
        require(len(dict(weights)) == len(weights), "a fact has two multipliers.")
        found = [(fmpq(weight), self.fact(number, goal)) for number, weight in weights]
        require(all(weight >= ZERO for weight, _ in found), "a multiplier is negative.")
        return found

    def _walk(
        self, tree: Sequence[Step], root: Box, goal: Fact | None, leaf: Callable[[Step, Box], None]
    ) -> None:
        """The reader has seen that the steps end with the last box."""
        waiting, bounds = [(root, self.cases)], self.bounds
        for number, step in enumerate(tree, 1):
            box, cases = waiting.pop()
            self.cases = cases
            bounds.move(box)
            stop_if_told()
            try:
                require_room(len(waiting) * (len(box) + len(cases)), "ranges of waiting boxes")
                match step:
                    case "split", variable, last:
                        low, high = box.get(variable, (0, 0))
                        require(low <= last < high, "it splits a box outside its ranges.")
                        for ends in (last + 1, high), (low, last):
                            waiting.append((box | {variable: ends}, cases))
                    case "case", fact, variables, level:
                        for side in reversed(self.sides(fact, variables, fmpq(level))):
                            waiting.append((box, (*cases, side)))
                    case "narrow", multipliers, ranges:
                        narrowed = self._narrowed(box, ranges, *self.roof(multipliers, goal))
                        require(narrowed != box, "it cuts nothing off.")
                        waiting.append((narrowed, cases))
                    case "broken", 0 if goal is None:
                        is_undefined = bounds.of(self.circuit.score_gate) is UNDEFINED
                        require(is_undefined, "the objective may be defined in its box.")
                    case "broken", fact:
                        require(bounds.breaks(self.fact(fact, goal)), "its fact may hold there.")
                    case "bound", multipliers:
                        roof, is_strict = self.roof(multipliers, goal)
                        require(rules_out(roof.top, is_strict), "its bound leaves room in its box.")
                    case _:
                        leaf(step, box)
            except CertificateError as error:
                raise CertificateError(f"step {number:,} ({step[0]}): {error}") from None
        bounds.move(root)

    def _narrowed(self, box: Box, ranges: Sequence[Step], roof: Roof, is_strict: bool) -> Box:
        for variable, first, last in paced(ranges):
            low, high = box.get(variable, (1, 0))
            require(low <= first <= last <= high, "it narrows a box outside its ranges.")
            for part in (low, first - 1), (last + 1, high):
                if part[0] <= part[1]:
                    top = self.bounds.top_within(roof, variable, *part)
                    require(rules_out(top, is_strict), "its bound leaves room in what it cuts off.")
        return box | {variable: (first, last) for variable, first, last in ranges}

    def _check_leaf(self, step: Step, box: Box) -> None:
        if step[0] == "exact":
            require(self.has_no_rival(box), "a design in its box may equal or beat the solutions.")
        else:
            self._check_groups(box, *step[1:])

    def _check_groups(self, box: Box, prices: Multipliers, groups: Sequence[Step]) -> None:
        require(0 < len(prices) <= MAX_PRICES, f"it needs from 1 to {MAX_PRICES} prices.")
        members = [variables for variables, _, _ in groups]
        is_partition = sorted(v for variables in members for v in variables) == sorted(box)
        require(is_partition and all(members), "each variable must be in one group.")
        weights, facts = zip(*self._weighted_facts(prices, self.goal), strict=True)
        kept, vectors, room, held = [], [], [], 0
        for (variables, floor, tree), parts in zip(groups, self.parts(members, facts), strict=True):
            worth = weighed(*zip(weights, parts, strict=True), (-fmpq(floor), {0: ONE}))
            found = self._kept(tree, {v: box[v] for v in variables}, worth, parts, held)
            held += len(found) * len(variables)
            kept.append([point for point, _ in found])
            vectors.append([tuple(int((top * _UNITS).ceil()) for top in tops) for _, tops in found])
            worths = [sum(map(fmpq.__mul__, weights, tops), ZERO) for _, tops in found]
            room.append((fmpq(floor), max([fmpq(floor), *worths])))
        # A rival's worth is at least zero, which a point below its group's floor would not allow.
        total = sum((most for _, most in room), ZERO)
        require(all(floor + total - most <= ZERO for floor, most in room), "a floor is too high.")
        if all(kept):
            scale = math.prod(int(weight.q) for weight in weights)
            whole_prices = tuple(int((weight * scale).p) for weight in weights)
            start = tuple(-fact.is_strict for fact in facts)
            for path in combinations(vectors, start, whole_prices):
                point = {v: ends for g, at in enumerate(path) for v, ends in kept[g][at].items()}
                require(self.has_no_rival(point), "a design of its merge is not ruled out.")

    def parts(self, groups: Sequence[Sequence[int]], facts: Sequence[Fact]) -> list[list[Weights]]:
        """For each group, its terms of each fact. Those with no variable go with variable 0."""
        group_of = {v + 1: number for number, variables in enumerate(groups) for v in variables}
        owners: list[list[int]] = []  # two stand for any more
        for gate, (_, operands, _) in enumerate(self.circuit.gates):
            beneath = sorted({group for operand in operands for group in owners[operand]})
            owners.append([group_of[gate]] if gate in group_of else beneath[:2])
        parts: list[list[Weights]] = [[{} for _ in facts] for _ in groups]
        for column, fact in enumerate(facts):
            for gate, weight in fact.terms.items():
                require(len(owners[gate]) <= 1, "a term has variables of two groups.")
                parts[min(owners[gate], default=group_of[1])][column][gate] = weight
        return parts

    def _kept(
        self, tree: Sequence[Step], root: Box, worth: Weights, parts: Sequence[Weights], held: int
    ) -> list[tuple[Box, list[fmpq]]]:
        """The group's points that may reach its floor, with the most that each part is there."""
        found, gates = [], [self.circuit.gate_of(part) for part in parts]

        def keep(_: Step, box: Box) -> None:
            values = [self.bounds.of(gate) for gate in gates]
            tops = [value[1] for value in values if not isinstance(value, Blank)]
            require(len(tops) == len(gates), "it keeps a point that has no interval.")
            require(is_point(box), "it keeps more than a point.")
            found.append((box, tops))
            require_room(held + len(found) * len(box), "values of kept points")

        self._walk(tree, root, self.circuit.fact(worth), keep)
        return found
