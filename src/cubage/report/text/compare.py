"""The methods' results side by side, as text for people and as JSON."""

import textwrap
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from typing import Any

from cubage.errors import printable
from cubage.report.text.solve import brief, columns, figure
from cubage.solver.inspection.compare import Entry
from cubage.solver.result import Result, Status

HEADER = ("Method", "Status", "Objective", "Bound", "Ties", "Evaluations", "Seconds")


def compare_text(title: str, maximize: bool, entries: Sequence[Entry], time_limit: float) -> str:
    lines = [printable(title), f"Each method had up to {time_limit:g} s.", ""]
    lines += columns([HEADER, *table_rows(maximize, entries)])
    lines.append("")
    for remark in remarks(maximize, entries):
        lines += textwrap.wrap(remark, 100, subsequent_indent="  ")
    return "\n".join(lines).rstrip()


def table_rows(maximize: bool, entries: Sequence[Entry]) -> list[tuple[str, ...]]:
    return [
        (
            method if method == result.method else f"{method} ({result.method})",
            result.status.value,
            figure(result.exact_objective) if result.solutions else "none",
            _bound(maximize, result),
            f"{len(result.solutions)}{'' if result.all_solutions else '+'}",
            f"{result.stats.evaluations:,}",
            f"{result.stats.seconds:.4f}",
        )
        for method, result, _ in entries
        if result is not None
    ]


def _bound(maximize: bool, result: Result) -> str:
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return "proved"
    rounding = ROUND_CEILING if maximize else ROUND_FLOOR
    return "none" if result.exact_bound is None else figure(result.exact_bound, rounding)


def best_result(maximize: bool, entries: Sequence[Entry]) -> Result | None:
    found = [entry.result for entry in entries if entry.result and entry.result.solutions]
    return max(
        found, key=lambda r: (r.exact_objective or 0) * (1 if maximize else -1), default=None
    )


def remarks(maximize: bool, entries: Sequence[Entry]) -> list[str]:
    best = best_result(maximize, entries)
    lines = [f"The best design is {brief(best.solutions[0])}."] if best else []
    notes = [entry.result.notes for entry in entries if entry.result]
    shared = [note for note in notes[0] if all(note in n for n in notes)] if notes[1:] else []
    lines += map(printable, shared)
    for method, result, refusal in entries:
        if result is None:
            lines.append(printable(f"{method} does not apply: {refusal}"))
        elif own := [note for note in result.notes if note not in shared]:
            lines.append(printable(f"{method}: {' '.join(own)}"))
    return lines


def compare_document(entries: Sequence[Entry]) -> dict[str, Any]:
    return {
        "results": {method: result.to_dict() for method, result, _ in entries if result},
        "refusals": {method: refusal for method, result, refusal in entries if not result},
    }
