"""Where groups' points come from: a full list for small groups, branch and bound for large ones."""

import math
from collections.abc import Callable, Sequence

from cubage.solver.decomposition.structure import Group, Structure
from cubage.solver.kernels import COMPILED, kernels, ops
from cubage.solver.lowering.limits import Row

Window = tuple[tuple[float, float], ...]  # the range allowed to each of a group's weights

_SLICE = 2_000_000 if COMPILED else 10_000
_SEARCH_MEMORY = 2**24
_PRICING_GAP = 1e-11  # relative to the size of the group's values


class GaveUp(Exception):
    """The decomposition cannot go on: a limit was reached, or its tables would explode."""


def list_points(structure: Structure, numbers: Sequence[int]) -> "kernels.Columns":
    groups = [structure.groups[number] for number in numbers]
    columns = kernels.Columns(len(structure.groups), len(structure.capacities))
    columns.reserve(sum(g.size for g in groups), sum(g.size * len(g.variables) for g in groups))
    tape = kernels.Tape(
        structure.lowered.program.instructions,
        [variable for group in groups for variable in group.variables],
        [node for group in groups for node in (*group.outputs, *(row.node for row in group.rows))],
        [row for group in groups for row in group.rows],
    )
    counts = [
        (number, len(g.variables), len(g.rows)) for number, g in zip(numbers, groups, strict=True)
    ]
    kernels.list_groups(kernels.Box(tape), counts, columns)
    return columns


class GroupSearch:
    """Searches one group for high priced values: its value less the price of its weights."""

    def __init__(
        self, structure: Structure, group: Group, spend: Callable[[int, int], None]
    ) -> None:
        """`spend` is told of work and nodes as they are used, and may raise `GaveUp`."""
        program = structure.lowered.program
        ones = [1.0] * len(group.outputs)
        priced = program.emit(ops.LINEAR, tuple(group.outputs), (0.0, *ones), exact="priced")
        windows = [
            Row(node, -math.inf, math.inf, -math.inf, math.inf) for node in group.outputs[1:]
        ]
        self.tape = kernels.Tape(
            program.instructions, group.variables, [priced, *group.outputs], group.rows + windows
        )
        self.tape.reweigh(0, ones)
        self._own_rows = len(group.rows)
        self._resources = len(windows)
        self._spend = spend
        self._search = kernels.Search(
            self.tape, kernels.Candidates(len(group.variables), 256), _SEARCH_MEMORY
        )
        kernels.enclose_rows(self._search.box)
        self.ranges = [self._search.box.output_range(1 + k) for k in range(len(group.outputs))]
        size = min(max(map(abs, self.ranges[0])), abs(self.ranges[0][1]) + 1e6)
        self._search.candidates.margin = _PRICING_GAP * size if math.isfinite(size) else 0.0

    def best(
        self, prices: Sequence[float], window: Window, known: float
    ) -> tuple[float, "kernels.Columns"]:
        """A limit on the priced value, and any points found that beat the `known` one."""
        candidates = self._search.candidates
        return self._run(prices, window, known + candidates.margin, math.inf, collecting=False)

    def reaching(
        self, prices: Sequence[float], window: Window, floor: float, most: int
    ) -> "kernels.Columns":
        """All points whose priced value may reach the floor; more than `most` means some are missing."""
        return self._run(prices, window, floor, most, collecting=True)[1]

    def _run(
        self,
        prices: Sequence[float],
        window: Window,
        cutoff: float,
        most: float,
        *,
        collecting: bool,
    ) -> tuple[float, "kernels.Columns"]:
        search, candidates = self._search, self._search.candidates
        self.tape.reweigh(0, [1.0, *(-price for price in prices)])
        for k, (low, high) in enumerate(window):
            self.tape.move_row(self._own_rows + k, low, high)
        candidates.reset(cutoff)
        candidates.collecting = candidates.keep_ties = collecting
        search.open_root()
        found = kernels.Columns(1, self._resources)
        bound = cutoff
        while search.open.count and found.count <= most:
            work, nodes = search.work_done(), search.nodes
            if not search.run(_SLICE):
                raise GaveUp
            if search.on_plateau:
                # Flat and level with the best so far, to within rounding: its bound will do.
                bound = max(bound, search.bound)
                search.leave_plateau(False)
            bound = max(
                bound, kernels.list_candidates(candidates, search.trial, self._own_rows, found)
            )
            self._spend(search.work_done() - work, search.nodes - nodes)
        if not found.is_finite:
            raise GaveUp
        return bound, found
