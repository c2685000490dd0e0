"""The tables of a run."""

from statistics import geometric_mean
from typing import Any

from benchmarks.measuring import figure, table
from benchmarks.peers.cases import CRASHED, INEXPRESSIBLE, PROVED, UNPROVED, WRONG, Attempt

TITLES = {"cubage": "Cubage", "scip": "SCIP", "cpsat": "CP-SAT"}

_RANKS = (PROVED, UNPROVED, WRONG, CRASHED, INEXPRESSIBLE)

Best = dict[str, dict[str, Attempt]]  # by case, then by solver


def markdown(run: dict[str, Any]) -> str:
    limit = run["seconds"]
    versions = ", ".join(f"{name} {version}" for name, version in run["versions"].items())
    parts = [
        f"{versions}; {run['cores']} cores. Times are seconds of solving, in each solver's best "
        f"formulation. An unproved or wrong case counts as the limit of {limit:g} s, and one that "
        "a peer cannot express (n/a) is left out."
    ]
    folders: dict[str, Best] = {}
    for case in run["cases"]:
        best = {solver: _best(attempts) for solver, attempts in case["attempts"].items()}
        if "cubage" in best:
            folders.setdefault(case["folder"], {})[case["name"]] = best
    peers = run["peers"]
    for folder, cases in folders.items():
        parts += [f"## {folder}", _cases(cases, peers, limit), _means(cases, peers, limit)]
        parts.append("\n".join(_faults(cases)))
    return "\n\n".join(part for part in parts if part) + "\n"


def _best(attempts: list[dict[str, Any]]) -> Attempt:
    tried = (Attempt(**attempt) for attempt in attempts)
    return min(tried, key=lambda attempt: (_RANKS.index(attempt.verdict), attempt.seconds))


def _charged(attempt: Attempt, limit: float) -> float:
    return min(attempt.seconds, limit) if attempt.verdict == PROVED else limit


def _took_part(best: dict[str, Attempt], solver: str) -> bool:
    return solver in best and best[solver].verdict != INEXPRESSIBLE


def _cell(attempt: Attempt) -> str:
    if attempt.verdict != PROVED:
        return attempt.verdict
    return f"{attempt.formulation} {figure(attempt.seconds)}".strip()


def _cases(cases: Best, peers: list[str], limit: float) -> str:
    rows = []
    for name, best in cases.items():
        row = [name, _cell(best["cubage"])]
        for peer in peers:
            row += [_cell(best[peer]) if peer in best else "", ""]
            if _took_part(best, peer):
                row[-1] = figure(_charged(best[peer], limit) / _charged(best["cubage"], limit))
        rows.append(row)
    titles = [title for peer in peers for title in (TITLES[peer], "÷ Cubage")]
    return table(["Case", "Cubage", *titles], rows)


def _means(cases: Best, peers: list[str], limit: float) -> str:
    rows = []
    for solver in ("cubage", *peers):
        shared = [best for best in cases.values() if _took_part(best, solver)]
        if not shared:
            continue
        verdicts = [best[solver].verdict for best in shared]
        times = [_charged(best[solver], limit) for best in shared]
        row = [TITLES[solver], len(shared), verdicts.count(PROVED), verdicts.count(WRONG)]
        row.append(figure(geometric_mean(times)))
        ratios = [t / _charged(b["cubage"], limit) for t, b in zip(times, shared, strict=True)]
        proved = [r for r, verdict in zip(ratios, verdicts, strict=True) if verdict == PROVED]
        means = [figure(geometric_mean(some)) if some else "" for some in (ratios, proved)]
        wins = sum(ratio < 1 for ratio in ratios)
        rows.append([*row, *(("", "", "") if solver == "cubage" else (*means, wins))])
    header = ["Solver", "Cases", "Proved", "Wrong", "Geometric mean", "÷ Cubage"]
    return table([*header, "Where it proved", "Faster in"], rows)


def _faults(cases: Best) -> list[str]:
    return [
        f"- {TITLES[solver]} on {name}: {attempt.detail}."
        for name, best in cases.items()
        for solver, attempt in best.items()
        if attempt.verdict in (WRONG, CRASHED)
    ]
