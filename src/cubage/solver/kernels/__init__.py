"""The only compiled code. Without a compiled build, the same source runs interpreted."""

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING

COMPILED = not os.environ.get("CUBAGE_INTERPRETED") and bool(find_spec(f"{__name__}._native"))
SLOWDOWN = 1 if COMPILED else 200  # divides a slice of work, so that it lasts as long either way

if TYPE_CHECKING or not COMPILED:
    from cubage.solver.kernels import exports as kernels
else:
    from cubage.solver.kernels import _native as kernels

if not COMPILED:
    import logging

    logging.getLogger("cubage").warning(
        "Cubage was installed without a C compiler, so its search runs interpreted: the same "
        "answers, hundreds of times more slowly. Install a compiler, then Cubage again."
    )

__all__ = ["COMPILED", "SLOWDOWN", "kernels"]
