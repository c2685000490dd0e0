"""The ranges of the groups' values and weights, and the rounding errors in their sums."""

from cubage.solver.kernels.language import Floats, Ints, Struct, kernel, to_float, without_gil
from cubage.solver.kernels.pareto.columns import Columns
from cubage.solver.kernels.rounding import EXACT_BELOW, ULP


class Extents(Struct):
    """For each group and each of a point's numbers: the least, the greatest and the worst error."""

    groups: int
    stride: int
    least: Floats
    most: Floats
    error: Floats
    start: Ints  # where each group's points begin once they are in order of group
    radix: Floats  # makes one key of the weights, with the last constraint counting most

    def __init__(self, columns: Columns) -> None:
        self.groups = columns.groups
        self.stride = columns.resources + 1
        self.least = self.floats(columns.groups * self.stride)
        self.most = self.floats(columns.groups * self.stride)
        self.error = self.floats(columns.groups * self.stride)
        self.start = self.ints(columns.groups + 1)
        self.radix = self.floats(self.stride + 1)
        self._include_all(columns)
        for group in range(columns.groups):
            self.start[group + 1] += self.start[group]
        self.radix[1] = 1.0
        for k in range(1, columns.resources):
            spread = 1.0
            for group in range(columns.groups):
                spread += self.most[group * self.stride + k] - self.least[group * self.stride + k]
            self.radix[k + 1] = min(self.radix[k] * spread, 1e100)

    @without_gil
    def _include_all(self, columns: Columns) -> None:
        for p in range(columns.count):
            self._include(columns, p)

    @kernel
    def _include(self, columns: Columns, p: int) -> None:
        group = columns.group[p]
        is_first = self.start[group + 1] == 0
        self.start[group + 1] += 1
        for k in range(self.stride):
            at = group * self.stride + k
            number = columns.numbers[p * columns.width + k]
            self.least[at] = number if is_first else min(self.least[at], number)
            self.most[at] = number if is_first else max(self.most[at], number)
            self.error[at] = max(
                self.error[at], columns.numbers[p * columns.width + self.stride + k]
            )

    @kernel
    def key(self, numbers: Floats, at: int) -> float:
        key = 0.0
        for k in range(1, self.stride):
            key += self.radix[k] * numbers[at + k]
        return key

    @kernel
    def mass(self, k: int) -> float:
        """A limit on the size of any sum of one number from each group."""
        mass = 0.0
        for group in range(self.groups):
            mass += max(-self.least[group * self.stride + k], self.most[group * self.stride + k])
        return mass

    @kernel
    def total_error(self, k: int) -> float:
        """A limit on how far two such sums may be out against each other."""
        error = 0.0
        for group in range(self.groups):
            error += self.error[group * self.stride + k]
        if error == 0.0 and self.mass(k) < EXACT_BELOW:
            return 0.0
        return 1.01 * error + 2.0 * ULP * to_float(self.groups + 2) * self.mass(k)

    @kernel
    def error_between(self, k: int) -> float:
        """As `total_error`, for sums that start from one sum of the groups with a single point."""
        if self.total_error(k) == 0.0:
            return 0.0
        error = 0.0
        choices = 0
        for group in range(self.groups):
            if self.start[group + 1] - self.start[group] > 1:
                error += self.error[group * self.stride + k]
                choices += 1
        return 1.01 * error + 2.0 * ULP * to_float(choices + 2) * self.mass(k)

    def has_every_group(self) -> bool:
        group = 0
        while group < self.groups and self.start[group + 1] > self.start[group]:
            group += 1
        return group == self.groups

    def size(self, group: int) -> int:
        return self.start[group + 1] - self.start[group]

    def range_of(self, group: int, k: int) -> tuple[float, float]:
        return self.least[group * self.stride + k], self.most[group * self.stride + k]

    def totals(self, k: int) -> tuple[float, float]:
        least = 0.0
        most = 0.0
        for group in range(self.groups):
            at = group * self.stride + k
            least += self.least[at]
            most += self.most[at]
        error = self.total_error(k)
        return least - error, most + error
