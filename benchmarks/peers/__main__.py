"""Run Cubage beside SCIP and CP-SAT on folders of models, and check every point exactly."""

import argparse
import json
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from benchmarks.measuring import figure
from benchmarks.peers.cases import Case, model_files
from benchmarks.peers.report import markdown
from cubage.files.writing import write_file

_PACKAGES = {"scip": "pyscipopt", "cpsat": "ortools"}


def main(arguments: list[str] | None = None) -> None:
    options = _options(arguments)
    if options.again:
        run = json.loads(options.again.read_text("utf-8"))
        run["cases"] = [case for case in run["cases"] if _wanted(case["name"], options)]
    else:
        run = _run(options)
    print(text := markdown(run), end="")
    if options.output:
        write_file(options.output.with_suffix(".md"), text)


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.peers", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="models, and any answers.tsv")
    add("--seconds", type=float, default=20, help="the limit for each solve (20)")
    add("--only", type=re.compile, default="", metavar="RE", help="names to run")
    add("--skip", type=re.compile, default="^$", metavar="RE", help="names to leave out")
    add("--peers", default="scip,cpsat", help="which peers to run (scip,cpsat)")
    add("--jobs", type=int, default=1, help="SCIP runs at once; the others use every core (1)")
    add("--output", type=Path, metavar="NAME", help="also write NAME.md and NAME.json")
    add("--again", type=Path, metavar="JSON", help="print part of a saved run; solve nothing")
    options = parser.parse_args(arguments)
    options.peers = [peer for peer in options.peers.split(",") if peer]
    if not options.again and not (options.folders and all(map(Path.is_dir, options.folders))):
        parser.error("give folders of models, such as benchmarks/cases/sizing")
    for peer in options.peers:
        if peer not in _PACKAGES:
            parser.error(f"unknown peer {peer!r}; choose from scip and cpsat")
        if not options.again and not find_spec(_PACKAGES[peer]):
            parser.error(f"{peer} is missing; install it with: pip install '.[bench]'")
    return options


def _wanted(name: str, options: argparse.Namespace) -> bool:
    return bool(options.only.search(name)) and not options.skip.search(name)


def _run(options: argparse.Namespace) -> dict[str, Any]:
    cases = [
        Case(file, optimum)
        for folder in options.folders
        for file, optimum in model_files(folder.absolute()).items()
        if _wanted(file.stem, options)
    ]
    records = [{"folder": c.file.parent.name, "name": c.file.stem, "attempts": {}} for c in cases]
    packages = ["cubage", *(_PACKAGES[peer] for peer in options.peers)]
    run = {
        "seconds": options.seconds,
        "peers": options.peers,
        "versions": {package: version(package) for package in packages},
        "cores": os.cpu_count(),
        "cases": records,
    }
    for solver in ("cubage", *options.peers):
        with ThreadPoolExecutor(options.jobs if solver == "scip" else 1) as threads:
            races = threads.map(lambda case, s=solver: case.race(s, options.seconds), cases)
            for record, attempts in zip(records, races, strict=True):
                record["attempts"][solver] = [attempt._asdict() for attempt in attempts]
                told = (f"{a.formulation} {a.verdict} {figure(a.seconds)} s" for a in attempts)
                print(f"{solver} {record['name']}:", "; ".join(told).strip(), file=sys.stderr)
                if options.output:  # after every case, so that a run that is cut short is kept
                    write_file(options.output.with_suffix(".json"), json.dumps(run, indent=1))
    return run


if __name__ == "__main__":
    main()
