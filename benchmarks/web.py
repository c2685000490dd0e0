"""The server's two targets: `python -m benchmarks.web`.

An edit of the starter pallet warehouse returns its design and drawings in at most twice the solve
time plus an empty round trip. Twenty clients get 1,000 right answers, with flat memory.
"""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from decimal import Decimal
from functools import partial
from http.client import HTTPConnection
from statistics import median

import click
import psutil

from benchmarks.measuring import CUBAGE
from cubage.study import Study, solve, starter

TEXT = starter("pallet-warehouse")
ROUNDS = 5  # memory is read after each; the first one warms the server up
MOST_GROWTH = 0.05


@contextmanager
def running_server() -> Iterator[tuple[int, psutil.Process]]:
    with subprocess.Popen([CUBAGE, "serve", "--port", "0"], stdout=subprocess.PIPE) as server:
        try:
            port = int(re.search(rb":(\d+)/", server.stdout.readline())[1])
            yield port, psutil.Process(server.pid)
        finally:
            server.terminate()


def ask(connection: HTTPConnection, path: str, body: dict | None = None) -> bytes:
    headers = {"content-type": "application/json", "accept": "application/x-ndjson"}
    connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
    return connection.getresponse().read()


def edit(connection: HTTPConnection, budget: int) -> bytes:
    """The very request that the page sends."""
    body = {"text": TEXT, "set": {"budget": str(budget)}, "html_width": 480}
    return ask(connection, "/api/study/solve", body)


def budgets(count: int) -> list[int]:
    """All different, from 0.8 to 1.2 times the starter's."""
    budget = int(Study.from_text(TEXT).to_dict()["budget"])
    return [budget * 4 // 5 + budget * 2 * step // (5 * count) for step in range(count)]


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def time_edits(port: int, count: int) -> bool:
    study, rows = Study.from_text(TEXT), []
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for budget in [*budgets(3), *budgets(count)]:
            reading = seconds(partial(study.with_overrides, {"budget": budget}))
            solving = seconds(partial(solve, study.with_overrides({"budget": budget})))
            empty = seconds(partial(ask, connection, "/api/health"))
            rows.append((reading, solving, empty, seconds(partial(edit, connection, budget))))
    reading, solving, empty, editing = (1000 * median(each) for each in zip(*rows[3:], strict=True))
    allowed = 2 * solving + empty
    print(f"Medians of {count} edits, in ms")
    print(f"  solve(study)           {solving:7.1f}")
    print(f"  empty round trip       {empty:7.1f}")
    print(f"  edit, with drawings    {editing:7.1f}  (of which {reading:.1f} reads the study)")
    print(f"  target                 {allowed:7.1f}  {'met' if editing <= allowed else 'MISSED'}")
    return editing <= allowed


def load_server(port: int, server: psutil.Process, clients: int, count: int) -> bool:
    study, asked = Study.from_text(TEXT), budgets(count)
    expected = {}
    for budget in asked:
        design = solve(study.with_overrides({"budget": budget})).design
        expected[budget] = ("optimal", dict(design.choices), design.cost)

    def right_answers(share: list[int]) -> int:
        right = 0
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            for budget in share:
                result = json.loads(edit(connection, budget), parse_float=Decimal).get("result", {})
                right += tuple(map(result.get, ("status", "design", "cost"))) == expected[budget]
        return right

    right, memory, began = 0, [], time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        for start in range(ROUNDS):
            batch = asked[start::ROUNDS]
            right += sum(pool.map(right_answers, [batch[n::clients] for n in range(clients)]))
            memory.append(server.memory_info().rss / 2**20)
    rate = count / (time.perf_counter() - began)
    met = right == count and max(memory) <= memory[0] * (1 + MOST_GROWTH)
    print(f"{clients} clients: {right:,} right answers of {count:,}, {rate:.0f} a second")
    print(f"  memory after each fifth, in MB: {', '.join(f'{size:.1f}' for size in memory)}")
    print(f"  target (all right, growth under {MOST_GROWTH:.0%})  {'met' if met else 'MISSED'}")
    return met


@click.command()
@click.option("--edits", type=click.IntRange(min=1), default=100, show_default=True)
@click.option("--clients", type=click.IntRange(min=1), default=20, show_default=True)
@click.option("--answers", type=click.IntRange(min=1), default=1000, show_default=True)
def main(edits: int, clients: int, answers: int) -> None:
    """Measure the server on loopback. The exit code is 1 if a target is missed."""
    with running_server() as (port, server):
        met = [time_edits(port, edits), load_server(port, server, clients, answers)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
