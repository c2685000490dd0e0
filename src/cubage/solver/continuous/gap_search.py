"""Branch and bound over real values, until the bound is within a gap of a proved solution."""

import math
from collections import Counter
from fractions import Fraction

from cubage.errors import InputError
from cubage.formula.numbers import rational
from cubage.model.problem import Point, Problem
from cubage.solver.continuous import local_solver
from cubage.solver.continuous.duality import is_best_for_its_wholes
from cubage.solver.continuous.existence import Existence
from cubage.solver.kernels import kernels
from cubage.solver.lowering.lowered import Lowered
from cubage.solver.run import Run
from cubage.solver.shortlist import SLICE

_MOST_CELLS = 30_000_000  # of a dense matrix
_PATIENCE = 5000  # stalled boxes, after which the gap is taken to be out of reach
_WORK_BEFORE_SCIPY = 400_000_000  # about what importing it takes
_WORK_IN_VAIN = 400_000_000  # spent on better points once the bound can fall no further
_WORK_NEAR_ZERO = 5_000_000
_NEAR_ZERO, _LEAD_NEAR_ZERO = 1e-6, 1e-9
_MOST_SHARE_NEAR_ZERO = 1e-4  # of the first bound, so that a gain that is hard to find is kept
_MOST_TRIES = 3  # at one place
_PROOF_WORK, _OFFER_WORK, _REPEAT_WORK = 1_000_000, 250_000, 20_000
_MOST_LISTED = 30
_NO_PROOF = (
    "Some points meet the constraints within rounding, but none could be proved to. Look for a "
    "constraint that only touches its limit."
)


class TooManyReals(InputError):
    """The dense linear program would not fit in memory."""


def new_search(lowered: Lowered, box: "kernels.Box", run: Run) -> "kernels.RealSearch":
    tape = lowered.tape
    columns, cuts = kernels.tableau_shape(tape)
    if max(columns * (tape.size + cuts), (tape.variables + tape.rows) ** 2) > _MOST_CELLS:
        raise TooManyReals(
            "the model is past the limit for real variables and open ends, of about 2,000 "
            "variables, constraints and curved terms. Give every variable steps and both ends."
        )
    return kernels.RealSearch(box, run.memory_cap // 2)


class GapSearch:
    def __init__(
        self, problem: Problem, lowered: Lowered, run: Run, *, decimals: bool = False
    ) -> None:
        self.problem, self.lowered, self.run = problem, lowered, run
        self.existence = Existence(problem, lowered.firsts, decimals=decimals)
        self._tries: Counter[tuple[str, ...]] = Counter()
        self._last_hope = 0  # the work at which the gap could last have closed

    def explore(self, box: "kernels.Box", work: float) -> None:
        """Look for points in part of the problem."""
        self._advance(new_search(self.lowered, box, self.run), work, is_all=False)

    def prove(self, box: "kernels.Box", work: float = math.inf) -> bool:
        """For a box that holds every better point. True when there is none."""
        search = new_search(self.lowered, box, self.run)
        score = self._advance(search, work, is_all=True)
        if score == -math.inf or (search.open.count and not self._is_in_vain(search)):
            return score == -math.inf
        if not self.run.incumbents.points:
            self.run.notes.append(_NO_PROOF)
            return False
        if search.polisher.is_linear and self._none_is_better(box, search.work_done()):
            return True
        if not self.run.is_within_gap():
            self.run.notes.append("The gap stays open: " + self._obstacle())
        return False

    def _obstacle(self) -> str:
        if self.run.bound is None:
            return (
                "the objective may be unbounded. Look for a divisor or a logarithm's argument "
                "that nears zero, or for values past 1e150."
            )
        if self._is_near_zero():
            return "it is a share of the objective, which is zero or nearly so."
        return (
            "no solution could be proved at the bound, as at a jump, at a strict inequality or "
            "where vast terms cancel."
        )

    def _is_near_zero(self) -> bool:
        """A small objective is as good as any other once the bound has passed zero."""
        best, bound = self.run.incumbents.objective(), self.run.bound
        return best is not None and abs(best) < _NEAR_ZERO and best * (bound or 0) <= 0

    def _is_in_vain(self, search: "kernels.RealSearch") -> bool:
        """Whether a box that was given up has long held the bound, as at a pole."""
        if search.unsettled < max(search.open.bound(), search.cutoff):
            self._last_hope = search.work_done()
        patience = _WORK_IN_VAIN * (1 if self.run.incumbents.points else 10)
        return search.work_done() > 3 * self._last_hope + patience

    def _advance(self, search: "kernels.RealSearch", work: float, *, is_all: bool) -> float:
        run, counted, next_local, self._last_hope = self.run, 0, _WORK_BEFORE_SCIPY, 0
        while True:
            self._aim(search)
            has_room = search.run(SLICE)
            if is_all and search.work_done() > next_local and not search.has_point:
                next_local *= 2
                search.has_point = self._solved_locally(search)
            if search.has_point:
                self._offer(search)
            run.nodes, counted = run.nodes + search.nodes - counted, search.nodes
            score = max(search.open.bound(), search.unsettled, self._dropped(search))
            if is_all:
                run.tighten(self.lowered.score.bound(score))
            if not has_room:
                run.notes.append("Stopped at the memory cap.")
            if not (search.open.count and has_room and search.work_done() < work):
                return score
            if run.should_stop() or self._is_in_vain(search):
                return score
            run.show_progress()

    def _dropped(self, search: "kernels.RealSearch") -> float:
        """The most that a point below the cutoff may score."""
        if self.lowered.score.whole or search.cutoff == math.ulp(0):  # zero is never cut off
            return math.nextafter(search.cutoff, -math.inf)
        return search.cutoff

    def _solved_locally(self, search: "kernels.RealSearch") -> bool:
        if self.problem.has_reals and len(self.lowered.firsts) <= local_solver.MOST_VARIABLES:
            return search.polish_point(local_solver.local_optimum(self.lowered, search))
        return False

    def _offer(self, search: "kernels.RealSearch") -> None:
        near = tuple(f"{x:.7g}" for x in search.polisher.best_point())
        self._tries[near] += 1
        if self._tries[near] > _MOST_TRIES:
            search.wasted += _REPEAT_WORK
            return
        for point in self.existence.points(search):
            self.run.evaluations += 1
            search.outside_work += _OFFER_WORK
            if self._is_kept(point):
                search.stalls, search.stalled = 0, -math.inf
                if search.unsettled < math.inf:
                    self._last_hope = search.work_done()
                return
        search.wasted += _PROOF_WORK
        search.outside_work += _OFFER_WORK

    def _is_kept(self, point: Point) -> bool:
        try:
            return self.run.incumbents.offer(point) == 1
        except InputError:  # past the limit on digits; the bound holds without this point
            return False

    def _aim(self, search: "kernels.RealSearch") -> None:
        run, score = self.run, self.lowered.score
        cutoff, best = -math.inf, run.incumbents.objective()
        if best is not None:
            lead = abs(best) * Fraction(run.gap) / Fraction(1.001 + run.gap)
            if search.work_done() > _WORK_NEAR_ZERO and self._is_near_zero():
                # No share of zero can be reached, so ever less is asked for until the search ends.
                spent = search.work_done() / _WORK_IN_VAIN
                most = _NEAR_ZERO + _MOST_SHARE_NEAR_ZERO * self._reach(search)
                lead = max(lead, Fraction(min(_LEAD_NEAR_ZERO * max(spent**2, spent**6), most)))
            facing = 1 if self.problem.maximize else -1
            now, cutoff = (score.of(rational(best + facing * x))[1] for x in (0, lead))
            if score.whole and abs(now) < 2**52:
                cutoff = search.wanted = round(now) + 1.0
            else:
                cutoff = max(math.nextafter(cutoff, math.inf), now + 1e-13 * abs(now))
                search.wanted = max(0.5 * (now + cutoff), math.nextafter(now, math.inf))
        if search.stalls > _PATIENCE * (10 if best is None else 1):
            beyond = search.stalled + run.gap * abs(search.stalled)
            cutoff = max(cutoff, math.nextafter(beyond, math.inf))
        search.cutoff = max(search.cutoff, cutoff)

    def _reach(self, search: "kernels.RealSearch") -> float:
        """How far from zero intervals put the bound, before any split."""
        first = self.lowered.score.bound(search.outer.root.output_range(0)[1])
        return math.inf if first is None else float(min(abs(first), Fraction(10**100)))

    def _none_is_better(self, box: "kernels.Box", work: int) -> bool:
        """Settle exactly each setting of the whole variables that may tie with the best."""
        incumbents = self.run.incumbents
        if self.run.bound == incumbents.objective() or incumbents.value is None:
            return False
        search = new_search(self.lowered, box, self.run)
        search.lists_wholes = True
        wholes = [*filter(self.lowered.program.is_whole, range(len(self.lowered.firsts)))]
        search.cutoff, listed = self.lowered.score.of(incumbents.value)[0], 0
        while search.open.count:
            if search.work_done() > 3 * work + 4 * SLICE or listed > _MOST_LISTED:
                return False
            if not search.run(SLICE) or self.run.should_stop():
                return False
            if search.has_point:
                listed += 1
                found = search.polisher.best_point()
                if any(kernels.node_range(search.box, j) != (found[j],) * 2 for j in wholes):
                    return False  # too vast to split, or the point speaks for another setting
                point = next(self.existence.points(search), None)
                if point is None or not is_best_for_its_wholes(self.problem, point):
                    return False
                if incumbents.offer(point) is None:
                    return False
        return search.unsettled == -math.inf
