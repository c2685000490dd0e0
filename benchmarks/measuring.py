"""What the benchmarks share: measuring a fresh process, and printing a table."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parent.parent
SIZING = ROOT / "benchmarks" / "cases" / "sizing"
CUBAGE = str(Path(sys.executable).with_name("cubage"))


class Measured(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


def measure(*command: object) -> Measured:
    """Run a command. Linux counts our own memory in its peak, so callers import nothing heavy."""
    started = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - started
    if process.returncode not in (0, 1):
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Measured(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6), output)


def measure_solve(model: Path, *options: object) -> tuple[dict[str, Any], Measured]:
    """The result of `cubage solve` without ties, and what the whole command cost."""
    measured = measure(CUBAGE, "solve", model, "--json", "--max-solutions", 1, *options)
    return json.loads(measured.output), measured


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    if value >= 100:
        return f"{value:,.0f}"
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:.{max(2 - exponent, 0)}f}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Markdown that also lines up in a terminal."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    padded = ([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)
