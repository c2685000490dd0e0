"""What Python may use of the kernels. The compiled module holds the same names."""

from cubage.solver.kernels.candidates import Candidates
from cubage.solver.kernels.intervals import enclose_rows
from cubage.solver.kernels.open_boxes import OpenBoxes
from cubage.solver.kernels.search import Search
from cubage.solver.kernels.tape import Box, Tape

__all__ = ["Box", "Candidates", "OpenBoxes", "Search", "Tape", "enclose_rows"]
