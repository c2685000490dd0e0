"""Every way to take one row from each group so that no column's total is below zero."""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from operator import add, mul

from cubage.checker.limits import require_room
from cubage.pacing import stop_if_told

Vector = tuple[int, ...]
_Entry = tuple[int, Vector]  # after its loss: how far its priced worth is below the best


def combinations(
    groups: Sequence[Sequence[Vector]], start: Vector, prices: Vector
) -> list[tuple[int, ...]]:
    """As positions in the groups, none of which is empty. Totals begin at `start`.

    No price is negative, so such a choice has a worth of at least zero, which limits its losses.
    """
    allowed, rows = sum(map(mul, prices, start)), []
    for group in groups:
        worths = [sum(map(mul, prices, vector)) for vector in group]
        allowed += (best := max(worths))
        rows.append([(best - worth, vector) for worth, vector in zip(worths, group, strict=True)])

    def within(table: list[_Entry], loss: int) -> Iterable[_Entry]:
        stop_if_told()
        return takewhile(lambda entry: entry[0] <= allowed - loss, table)

    # Whatever the later groups can add, some entry of their table adds as much in every column.
    tables, held = [[(0, (0,) * len(start))]], 0
    for entries in reversed(rows[1:]):
        sums: set[_Entry] = set()
        for loss, vector in _undominated(entries):
            sums.update((loss + x, tuple(map(add, vector, v))) for x, v in within(tables[-1], loss))
            require_room(held + len(sums), "entries of a merge")
        tables.append(_undominated(sums))
        held += len(tables[-1])
    chosen: list[tuple[int, Vector, tuple[int, ...]]] = [(0, start, ())]
    for entries in rows:
        table, before, chosen = tables.pop(), chosen, []
        for lost, so_far, path in before:
            for position, (loss, vector) in enumerate(entries):
                total = tuple(map(add, so_far, vector))
                if any(min(map(add, total, v)) >= 0 for _, v in within(table, lost + loss)):
                    chosen.append((lost + loss, total, (*path, position)))
            require_room(len(chosen) * len(rows), "entries of a merge")
    return [path for _, _, path in chosen]


def _undominated(entries: Iterable[_Entry]) -> list[_Entry]:
    """By rising loss, less those that another matches in two columns and equals in the rest."""
    kept: list[_Entry] = []
    for loss, vector in sorted(entries, key=lambda entry: entry[1][::-1], reverse=True):
        if not kept or vector[2:] != kept[-1][1][2:] or vector[0] > kept[-1][1][0]:
            kept.append((loss, vector))
    return sorted(kept)
