"""What Python may use of the kernels. The compiled module holds the same names."""

from cubage.solver.kernels.candidates import Candidates
from cubage.solver.kernels.columns import Columns
from cubage.solver.kernels.extents import Extents
from cubage.solver.kernels.intervals import enclose_rows
from cubage.solver.kernels.listing import list_candidates, list_groups
from cubage.solver.kernels.merging import Merge
from cubage.solver.kernels.open_boxes import OpenBoxes
from cubage.solver.kernels.prices import Prices
from cubage.solver.kernels.search import Search
from cubage.solver.kernels.selecting import undominated, within_gap, within_window
from cubage.solver.kernels.stages import Stages
from cubage.solver.kernels.stairs import Stairs
from cubage.solver.kernels.sweep import Sweep
from cubage.solver.kernels.tape import Box, Tape

__all__ = [
    "Box",
    "Candidates",
    "Columns",
    "Extents",
    "Merge",
    "OpenBoxes",
    "Prices",
    "Search",
    "Stages",
    "Stairs",
    "Sweep",
    "Tape",
    "enclose_rows",
    "list_candidates",
    "list_groups",
    "undominated",
    "within_gap",
    "within_window",
]
