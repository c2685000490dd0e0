"""Branch and bound that writes down its steps."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from flint import fmpq

from cubage.certifier.blame import blame, errors_of
from cubage.certifier.estimates import beneath
from cubage.certifier.multipliers import Line, multipliers_for
from cubage.checker.boxes import Box, Roof, is_point, rules_out
from cubage.checker.circuit import Circuit, Fact
from cubage.checker.curves import ONE
from cubage.checker.intervals import UNDEFINED, UNKNOWN, Blank
from cubage.checker.limits import CertificateError
from cubage.checker.reading import Step
from cubage.checker.trees import Multipliers, ProofRules
from cubage.model.variables import Options
from cubage.pacing import stop_if_told

_WORTH_A_STEP = 0.85  # the share of a box that narrowing leaves
_WORTH_A_NEW_LOOK = 0.4
_CHEAP = 1000  # terms of a fact that is looked at in every box
_LONGEST_REST = 31
_OPTIONS_FIRST = 8  # halfway between two options is no design at all
_NEARLY = 1e-6  # of a sum's range: so near to zero, it may be zero


class TreeSearch:
    """`settle` gives the leaf for a box that no bound rules out, or None to have it split."""

    def __init__(
        self,
        rules: ProofRules,
        goal: Fact | None,
        numbers: Sequence[int],
        settle: Callable[[Box], Step | None],
    ) -> None:
        self._rules, self._bounds, self._goal, self._settle = rules, rules.bounds, goal, settle
        self._facts = {n: rules.fact(n, goal) for n in ([0] if goal else []) + [*numbers]}
        sizes = {n: _size(rules.circuit, fact.gate) for n, fact in self._facts.items()}
        usual = max(_CHEAP, 4 * sizes.get(0, 0))
        self._costly = {n: self._facts.pop(n) for n, size in sizes.items() if size > usual}
        self._rest = self._rested = 0  # boxes for which the costly facts are passed over

    def tree(self, root: Box, most_steps: int) -> list[Step]:
        steps: list[Step] = []
        waiting = [root]
        try:
            while waiting:
                if len(steps) > most_steps:
                    raise CertificateError(f"its proof would take more than {most_steps:,} steps.")
                stop_if_told()
                box = waiting.pop()
                self._bounds.move(box)
                if leaf := self._plain_leaf(box):
                    steps.append(leaf)
                    continue
                try:
                    found, parts = self._by_planes(box)
                except OverflowError:  # beyond floats, so intervals must do
                    found, parts = _halves(box, {})
                steps += found
                waiting += parts
        finally:
            self._bounds.move(root)
        return steps

    def _plain_leaf(self, box: Box) -> Step | None:
        if not self._goal and self._bounds.of(self._rules.circuit.score_gate) is UNDEFINED:
            return "broken", 0
        for number, fact in self._facts.items():
            if self._bounds.breaks(fact):
                return "broken", number
        self._rested += 1
        if self._costly and (self._rested > self._rest or is_point(box)):
            self._rested, self._rest = 0, min(2 * self._rest + 1, _LONGEST_REST)
            for number, fact in self._costly.items():
                if self._bounds.breaks(fact):
                    self._rest = 0
                    return "broken", number
        return self._settle(box)

    def _by_planes(self, box: Box) -> tuple[list[Step], list[Box]]:
        bounds = self._bounds
        free = [variable for variable, (first, last) in box.items() if first < last]
        roofs: dict[int, Roof] = {}
        doubts = {} if self._goal else {self._rules.circuit.score_gate: 1e-9}
        for number, fact in (self._facts | ({} if self._rested else self._costly)).items():
            value = bounds.of(fact.gate)
            if isinstance(value, Blank):
                doubts[fact.gate] = 1.0
            elif number == 0 or rules_out(value[0], fact.is_strict):
                roof = bounds.roof({fact.gate: ONE})
                assert roof
                if rules_out(roof.top, fact.is_strict):
                    return [("bound", [(number, ONE)])], []
                roofs[number] = roof
        choices: list[tuple[Multipliers, Roof, bool]] = [
            ([(n, ONE)], roof, self._rules.fact(n, self._goal).is_strict)
            for n, roof in roofs.items()
        ]
        if multipliers := self._multipliers(roofs, free):
            choices.append((multipliers, *self._rules.roof(multipliers, self._goal)))
            if rules_out(choices[-1][1].top, choices[-1][2]):
                return [("bound", multipliers)], []
        steps: list[Step] = []
        if choices:
            cuts = [(*self._narrowed(box, free, roof, strict), m) for m, roof, strict in choices]
            share, ranges, used = min(cuts, key=lambda cut: cut[0])
            if share < _WORTH_A_STEP:
                steps.append(("narrow", used, [(v, *ends) for v, ends in ranges.items()]))
                box = box | ranges
                if share < _WORTH_A_NEW_LOOK or is_point(box):
                    return steps, [box]
        leading = choices[-1][1] if multipliers else roofs.get(0)
        blamed = blame(bounds, self._errors(leading, roofs, doubts))
        for variable in blamed:
            if isinstance(self._rules.circuit.problem.variables[variable].domain, Options):
                blamed[variable] *= _OPTIONS_FIRST
        split, parts = _halves(box, blamed)
        return steps + split, parts

    def _multipliers(self, roofs: dict[int, Roof], free: list[int]) -> Multipliers:
        """Empty where one fact alone does as well."""
        if len(roofs) < 2:
            return []
        lines = {number: self._line(roof, free) for number, roof in roofs.items()}
        _, slopes = lines.pop(0, (0.0, [0.0] * len(free)))
        found = multipliers_for(slopes, list(lines.values()))
        weights = {n: w for n, w in zip([0, *lines], found, strict=True) if w > 0 and n in roofs}
        if len(weights) < 2:
            return []
        if self._goal and self._goal.is_strict and 0 in weights:
            # Ties along a constraint are ruled out only by the very ratio of their slopes.
            simple = {n: Fraction(w).limit_denominator(10_000) for n, w in weights.items()}
            if all(abs(simple[n] - w) < 1e-12 * w for n, w in weights.items()):
                return [(n, fmpq(*w.as_integer_ratio())) for n, w in simple.items()]
        return [(n, short(w)) for n, w in weights.items() if 1e-150 < w < 1e150]

    def _line(self, roof: Roof, free: list[int]) -> Line:
        slopes = []
        for variable in free:
            if weight := roof.weights.get(variable + 1):
                low, high = self._bounds.known[variable + 1]
                slopes.append(float(weight) * float(high - low) / 2)
            else:
                slopes.append(0.0)
        return float(roof.top) - sum(map(abs, slopes)), slopes

    def _narrowed(
        self, box: Box, free: list[int], roof: Roof, is_strict: bool
    ) -> tuple[float, Box]:
        """The ranges that the plane shortens, after the share of the box that is left."""
        share, ranges, top = 1.0, {}, float(roof.top)
        for variable, slope in zip(free, self._line(roof, free)[1], strict=True):
            if 2 * abs(slope) < top * (1 - _NEARLY) or not slope:
                continue
            low, high = box[variable]
            # Halve the distance between an index that stays and one that goes.
            stays, goes = (high, low - 1) if slope > 0 else (low, high + 1)
            reach = int(top / abs(2 * slope) * (high - low))
            guesses = [stays - (reach + k) * (1 if slope > 0 else -1) for k in (1, 0)]
            while abs(stays - goes) > 1:
                at = guesses.pop() if guesses else (stays + goes) // 2
                if min(stays, goes) < at < max(stays, goes):
                    if rules_out(self._bounds.top_within(roof, variable, at, at), is_strict):
                        goes = at
                    else:
                        stays = at
            first, last = (stays, high) if slope > 0 else (low, stays)
            if (first, last) != (low, high):
                ranges[variable] = first, last
                share *= (last - first + 1) / (high - low + 1)
        return share, ranges

    def _errors(
        self, leading: Roof | None, roofs: dict[int, Roof], doubts: dict[int, float]
    ) -> dict[int, float]:
        """The leading plane's errors; and the other facts', if it would not close without them."""
        errors = errors_of(self._bounds, leading) if leading else {}
        total = sum(errors.values())
        if leading and total >= float(leading.top) > 0:
            return errors
        errors = {gate: error / total for gate, error in errors.items() if error}
        for number, roof in roofs.items():
            low, high = self._bounds.known[self._rules.fact(number, self._goal).gate]
            width = float(high - low)
            for gate, error in errors_of(self._bounds, roof).items() if width else ():
                errors[gate] = errors.get(gate, 0.0) + error / width
        unknown = {g: doubt for g, doubt in doubts.items() if self._bounds.of(g) is UNKNOWN}
        return errors | unknown


def short(value: float) -> fmpq:
    return fmpq(*Decimal(f"{value:.7g}").as_integer_ratio())


def _size(circuit: Circuit, root: int) -> int:
    return sum(len(circuit.gates[gate].operands) for gate in beneath(circuit, [root]))


def _halves(box: Box, blamed: dict[int, float]) -> tuple[list[Step], list[Box]]:
    free = [variable for variable, (first, last) in box.items() if first < last]
    variable = max(free, key=lambda v: (blamed.get(v, 0.0), box[v][1] - box[v][0]))
    low, high = box[variable]
    last = (low + high) // 2
    parts = [box | {variable: (last + 1, high)}, box | {variable: (low, last)}]
    return [("split", variable, last)], parts
