"""A part of the search: the solutions in which some groups' weights keep to windows."""

import math
from dataclasses import dataclass, field, replace

from cubage.solver.decomposition.supply import Window
from cubage.solver.kernels import kernels


@dataclass
class Region:
    bound: float
    columns: "kernels.Columns"  # every useful point of the listed groups, and some of the others
    searched: list[int]  # the groups whose points must be searched for
    prices: list[float]
    width: int  # the most partial solutions that a merge may keep
    windows: dict[int, Window] = field(default_factory=dict)
    rated: "kernels.Prices | None" = None  # set once the region has its own prices
    gap: float = 0.0  # the next one to try below the prices' bound
    failed_gap: float = math.inf  # the parent's gap at which a table overflowed

    def window(self, group: int) -> Window:
        return self.windows.get(group, ((-math.inf, math.inf),) * len(self.prices))

    def restricted(self, groups: list[int], k: int, low: float, high: float) -> "Region":
        """The part in which weight k of these groups, counted from one, lies in a window."""
        windows = self.windows.copy()
        for group in groups:
            sides = list(self.window(group))
            sides[k - 1] = max(low, sides[k - 1][0]), min(high, sides[k - 1][1])
            windows[group] = tuple(sides)
        columns = kernels.within_window(self.columns, groups, k, low, high)
        return replace(self, columns=columns, windows=windows, rated=None, failed_gap=self.gap)
