"""`cubage sweep`."""

import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import click

from cubage.batch.batches import ERROR
from cubage.batch.output import to_file, to_standard_output
from cubage.batch.scenarios import Scenarios
from cubage.batch.subject import WARNINGS, Subject
from cubage.batch.sweeping import answer_columns, answered, row_of, subject_of
from cubage.cli.terminal import progress_line
from cubage.errors import InputError, printable
from cubage.files.documents import is_study, read_document
from cubage.model.collections import table_files
from cubage.model.model import load

_FILE = click.Path(dir_okay=False, path_type=Path)
_BAD_ROWS_TOLD = 20
_INTERRUPTED = 130


@click.command("sweep", short_help="Solve a model or a study for each row of a table.")
@click.argument("file", type=_FILE)
@click.argument("table", metavar="SCENARIOS", type=_FILE)
@click.option("--output", "-o", type=_FILE, help="Write the CSV here, not to standard output.")
@click.option("--workers", type=click.IntRange(min=1), metavar="N", help="Use N local processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
@click.option("--checkpoint", type=_FILE, help="Keep finished rows here, for a later run.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help="Stop each solve then, with its best design so far.",
)
def command(
    file: Path,
    table: Path,
    output: Path | None,
    workers: int | None,
    scheduler: str | None,
    checkpoint: Path | None,
    time_limit: float | None,
) -> None:
    """Solve the model or study in FILE once for each row of SCENARIOS, and write a CSV table.

    SCENARIOS is a CSV or XLSX file. Each column sets a parameter of the model, or a key of the
    study such as plot.width; an empty cell keeps the value in FILE. Columns titled 'scenario' or
    'note' are copied through.

    A bad row is reported and the others go on. The exit code is then 1; it is 2 when bad input
    stops the whole sweep.
    """
    subject, inputs = _load(file)
    scenarios = Scenarios(table, subject)
    if scenarios.sheet_name:
        click.echo(printable(f"{table}: reading the sheet {scenarios.sheet_name}"), err=True)
    if output and checkpoint and output.resolve() == checkpoint.resolve():
        raise InputError("this is also the checkpoint. Choose another name.", source=str(output))
    destination = to_file(output, [*inputs, table]) if output else to_standard_output()
    jobs = answered(
        subject,
        scenarios,
        time_limit=time_limit,
        checkpoint=checkpoint,
        workers=workers,
        scheduler=scheduler,
    )
    columns, total = answer_columns(subject), len(scenarios.row_numbers)
    rows_are_seen = not output and sys.stdout.isatty()
    statuses: Counter[str] = Counter()
    told: set[str] = set()
    try:
        with destination as write, closing(jobs), progress_line() as show:
            show("" if rows_are_seen else f"0 of {total:,}")
            for job, number in zip(jobs, scenarios.row_numbers, strict=True):
                assert job.answer is not None
                row = row_of(job, columns)
                if not statuses:
                    write(row.keys())
                write(row.values())
                is_near = job.answer["status"] == "feasible" and job.answer.get("within_gap")
                statuses["within the gap" if is_near else job.answer["status"]] += 1
                if ERROR in job.answer and statuses[ERROR] <= _BAD_ROWS_TOLD:
                    show("")
                    click.echo(printable(f"{table}: row {number}: {job.answer[ERROR]}"), err=True)
                for doubt in job.answer.get(WARNINGS, ()):
                    if doubt not in told and len(told) < _BAD_ROWS_TOLD:
                        told.add(doubt)
                        show("")
                        click.echo(printable(f"Warning: {table}: row {number}: {doubt}"), err=True)
                if not rows_are_seen:
                    show(f"{statuses.total():,} of {total:,}: {_tally(statuses)}")
    except KeyboardInterrupt:
        mend = "Run it again to go on." if checkpoint else "With --checkpoint it could go on."
        click.echo(f"Stopped after {statuses.total():,} of {total:,} rows. {mend}", err=True)
        sys.exit(_INTERRUPTED)
    if output or statuses[ERROR]:
        wrote = f" Wrote {click.format_filename(output)}" if output else ""
        click.echo(f"{_tally(statuses)}.{wrote}", err=True)
    sys.exit(1 if statuses[ERROR] else 0)


def _load(file: Path) -> tuple[Subject, list[Path]]:
    """The subject, and the files that it was read from."""
    document = read_document(file)
    if not is_study(document):
        return subject_of(load(file)), [file, *table_files(document, file.parent)]

    from cubage.study import load as load_study

    study = load_study(file)
    return subject_of(study), list(study.inputs)


def _tally(statuses: Counter[str]) -> str:
    words = {ERROR: "bad", "feasible": "unproved", "unknown": "stopped without a design"}
    return ", ".join(f"{n:,} {words.get(status, status)}" for status, n in statuses.most_common())
