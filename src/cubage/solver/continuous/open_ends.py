"""Ends for the variables that lack them, from the constraints and from a first solution.

Every point at least as good as the best that is known lies within them, so no tie is lost.
"""

import math

from cubage.errors import InputError, quote
from cubage.solver.continuous.duality import has_a_contradiction, is_best_for_its_wholes
from cubage.solver.continuous.gap_search import GapSearch, new_search
from cubage.solver.continuous.growth import ends_by_growth
from cubage.solver.continuous.monomials import ends_by_monomials
from cubage.solver.kernels import kernels
from cubage.solver.kernels.arithmetic import ops
from cubage.solver.shortlist import SLICE

_PASSES = 200
_TRIALS = ((1e1, 1), (1e3, 2), (1e6, 4), (1e2, 20), (1e9, 10), (1e4, 60), (1e14, 20))
_OPEN_SLICES = 10  # for a bound that holds without the missing ends, as beside a free slack
_MOST_OPEN_NODES = 600
_LARGEST_LEAK = 1e-3
_VAST = 1e20  # an end beyond this is of no use, and intervals may creep that far without one


class OpenEndError(InputError):
    """No end follows for a variable. The objective may be unbounded."""


class OpenEnds:
    def __init__(self, searcher: GapSearch) -> None:
        self._searcher, self._lowered, self._run = searcher, searcher.lowered, searcher.run
        self._tape = searcher.lowered.tape
        self._propagator = kernels.Propagator(self._tape)
        self.box = kernels.whole_box(self._tape)
        self.is_settled = False  # nothing is feasible, or the best point is proved best
        self._variables = range(self._tape.variables)
        if searcher.problem.has_reals:  # then one solution is enough
            self._pin_unused()

    def close(self) -> bool:
        """True when every variable has both ends. False if stopped, or if nothing is left to do."""
        run, problem = self._run, self._searcher.problem
        if self._narrow(thoroughly=False):
            return not self.is_settled
        for radius, slices in _TRIALS:
            before = run.incumbents.objective()
            trial = self._trial_box(radius)
            if self._propagator.propagate(trial, self._cutoff(), _PASSES):
                self._searcher.explore(trial, slices * SLICE)
            is_news = radius == _TRIALS[0][0] or run.incumbents.objective() != before
            if is_news and self._narrow(thoroughly=True):
                return not self.is_settled
            if run.should_stop():
                return self._left_open()
            if run.incumbents.points and radius > 1e6:
                break
        if not run.incumbents.points:
            anywhere = self._searcher.existence.point(self._nearest_to_zero())
            self.is_settled = has_a_contradiction(problem, anywhere)
        elif not any(map(self._lowered.program.is_whole, self._variables)):
            self.is_settled = is_best_for_its_wholes(problem, run.incumbents.listed()[0])
        if not self.is_settled and run.incumbents.points and problem.has_reals:
            self.is_settled = self._searcher.prove(self.box, _OPEN_SLICES * SLICE)
        if self.is_settled or run.is_within_gap():
            return False
        if run.should_stop():
            return self._left_open()
        raise self._refusal()

    def _left_open(self) -> bool:
        j, side = self._open()[0]
        name, end = self._searcher.problem.variables[j].name, "max" if side > 0 else "min"
        self._run.notes.append(
            f"Stopped before a {end} was inferred for {quote(name)}. "
            "The objective may be unbounded."
        )
        return False

    def _pin_unused(self) -> None:
        roots = [self._lowered.output, *(row.node for row in self._lowered.rows)]
        used = set(self._lowered.program.beneath(roots))
        for j, x in enumerate(self._nearest_to_zero()):
            if j not in used:
                kernels.keep_node_within(self.box, j, x, x)

    def _nearest_to_zero(self) -> list[float]:
        ranges = (kernels.node_range(self.box, j) for j in self._variables)
        return [min(max(0.0, low), high) for low, high in ranges]

    def _open(self) -> list[tuple[int, int]]:
        return [(j, side) for j in self._variables for side in (1, -1) if self._lacks(j, side)]

    def _lacks(self, j: int, side: int) -> bool:
        declared = side * self._lowered.program.instructions[j].data[side > 0]
        most = 2.0**52 if self._lowered.program.is_whole(j) else _VAST
        return declared == math.inf and self._end(j, side) > most

    def _end(self, node: int, side: int) -> float:
        return side * kernels.node_range(self.box, node)[side > 0]

    def _limit(self, box: "kernels.Box", node: int, side: int, end: float) -> bool:
        ends = (-math.inf, end) if side > 0 else (-end, math.inf)
        return kernels.keep_node_within(box, node, *ends)

    def _cutoff(self) -> float:
        best = self._run.incumbents.value
        return -math.inf if best is None else self._lowered.score.of(best)[0]

    def _trial_box(self, radius: float) -> "kernels.Box":
        trial, centre = kernels.box_like(self.box), self._nearest_to_zero()
        for j, side in self._open():
            self._limit(trial, j, side, 2 * abs(centre[j]) + radius)
        return trial

    def _narrow(self, *, thoroughly: bool) -> bool:
        """True when nothing more is needed."""
        steps = [self._by_powers, self._by_shaving, self._by_relaxation] * 2 * thoroughly
        for step in [lambda: True, *steps]:
            if not (step() and self._propagator.propagate(self.box, self._cutoff(), _PASSES)):
                self.is_settled = True
            if self.is_settled or not self._open():
                return True
        return False

    def _by_powers(self) -> bool:
        """By the formulas as written, on a tape that shows every instruction's range."""
        lowered, program = self._lowered, self._lowered.program
        nodes = program.beneath([lowered.output, *(row.node for row in lowered.rows)])
        outputs = [lowered.output, *nodes]
        tape = kernels.Tape(program.instructions, [*self._variables], outputs, lowered.rows)
        box, propagator = kernels.whole_box(tape), kernels.Propagator(tape)
        for j in self._variables:
            box.set_variable(j, *kernels.node_range(self.box, j))
        if not propagator.propagate(box, self._cutoff(), _PASSES):
            return False
        ranges = {node: box.output_range(at) for at, node in enumerate(nodes, 1)}
        ends = list(ends_by_growth(lowered, ranges, self._cutoff()))
        if all(program.instructions[node].op != ops.CHOOSE for node in nodes):
            ends += ends_by_monomials(program, ranges)
        return (
            all(kernels.keep_output_within(box, nodes.index(k) + 1, -x, x) for k, x in ends)
            and propagator.propagate(box, self._cutoff(), _PASSES)
            and all(
                kernels.keep_node_within(self.box, j, *kernels.node_range(box, j))
                for j in self._variables
            )
        )

    def _by_shaving(self) -> bool:
        """Intervals may rule out all that lies beyond some value."""
        for j, side in self._open()[:_MOST_OPEN_NODES]:
            for end in (0.0, 1e1, 1e3, 1e6, 1e12):
                beyond = kernels.box_like(self.box)
                if self._limit(beyond, j, -side, -end) and not self._propagator.propagate(
                    beyond, self._cutoff(), 10
                ):
                    if not self._limit(self.box, j, side, end):
                        return False
                    break
        return True

    def _by_relaxation(self) -> bool:
        """Each open side is at most peak + leak × R, where R is the size of some open nodes.

        Where those all have such limits too, R ≤ the largest peak + R / 2.
        """
        sides = [(k, s) for k in range(self._tape.size) for s in (1, -1)]
        sides = [(k, s) for k, s in sides if self._end(k, s) > _VAST][:_MOST_OPEN_NODES]
        search = new_search(self._lowered, self.box, self._run)
        search.cutoff = self._cutoff()
        limits = {}
        for node, side in sides:
            for far in () if self._run.should_stop() else (1e6, 1e15):
                peak, leak = search.reach_of(node, side, far)
                if peak == -math.inf:
                    return False
                if peak < _VAST and leak < _LARGEST_LEAK:
                    leans_on = search.outer.simplex.proof.unbounded_nodes(self._tape.size)
                    limits[node, side] = peak, leak, {(k, s) for k in leans_on for s in (1, -1)}
                    break
        ends = {(k, s): self._end(k, s) for _, _, others in limits.values() for k, s in others}
        closed = {key: end for key, end in ends.items() if end <= _VAST}
        while lost := [k for k, v in limits.items() if v[2] - limits.keys() - closed.keys()]:
            for key in lost:
                del limits[key]
        size = 2 * max([0.0, *closed.values(), *(peak for peak, _, _ in limits.values())])
        return all(
            self._limit(self.box, node, side, math.nextafter(peak + leak * size, math.inf))
            for (node, side), (peak, leak, _) in limits.items()
        )

    def _refusal(self) -> OpenEndError:
        j, side = self._open()[0]
        end = "max" if side > 0 else "min"
        name, domain = self._searcher.problem.variables[j]
        if getattr(domain, "high" if side > 0 else "low") is not None:
            problem = f"its {end} is past the limit of 1e150 in size. Use larger units."
            return OpenEndError(problem, place=f"variables.{name}")
        reason = "or from a first solution, so the objective or its ties may be unbounded"
        if not self._run.incumbents.points:
            reason = "and no first solution was found"
        return OpenEndError(
            f"it has no {end}. None follows from the constraints {reason}. Give it a {end}.",
            place=f"variables.{name}",
        )
