"""From a plot, prices and a budget to the design that pays best."""

from cubage.study.analyses import analyse
from cubage.study.findings import Findings
from cubage.study.outcome import Outcome
from cubage.study.solving import solve
from cubage.study.starters import starter
from cubage.study.structures import list_structures
from cubage.study.study import Study, load

__all__ = ["Findings", "Outcome", "Study", "analyse", "list_structures", "load", "solve", "starter"]
