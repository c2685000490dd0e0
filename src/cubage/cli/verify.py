"""`cubage verify`, and the `--certificate` of the commands that solve."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cubage.cli import model_options
from cubage.cli.clock import CommandClock
from cubage.errors import InputError, printable
from cubage.files.documents import is_study, read_document, to_json
from cubage.files.writing import write_file
from cubage.model.model import Model, has_objective, resolved
from cubage.solver.result import Result

if TYPE_CHECKING:
    from cubage.checker.verify import ProvedResult

_PATH = click.Path(path_type=Path)
_SHOWN_VARIABLES = 30

certificate_option = click.option(
    "--certificate", type=_PATH, help="Write a proof of the result, for cubage verify."
)


@click.command("verify")
@model_options.model_file
@click.argument("certificate", type=_PATH)
@model_options.as_json
@click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="NAME=VALUE",
    help="As it was given to cubage solve or cubage study. Repeatable.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0),
    metavar="SECONDS",
    help="Give up after this long, instead of 20 seconds.",
)
def command(
    file: Path,
    certificate: Path,
    as_json: bool,
    overrides: tuple[str, ...],
    time_limit: float | None,
) -> None:
    """Check a certificate, without the solver.

    FILE is a model or a study. The exit code is 0 if CERTIFICATE proves the result that it states
    for that file, 1 if not, and 2 for a mistake in FILE.
    """
    from cubage.checker.limits import CertificateError
    from cubage.checker.verify import verify

    clock = CommandClock(time_limit)
    try:
        if not (read := clock.reading(lambda: _model_in(file, overrides))):
            raise CertificateError("the check was stopped while the model was being read.")
        statement = verify(read[0], certificate, time_limit=clock.left())
    except CertificateError as error:
        refusal = printable(f"Not proved. {certificate}: {error}")
        click.echo(to_json({"verified": False, "reason": str(error)}) if as_json else refusal)
        click.get_current_context().exit(1)
    record, lines = {"verified": True, **asdict(statement)}, _in_words(statement, *read)
    click.echo(to_json(record) if as_json else "\n".join(map(printable, lines)))


def write_certificate(
    path: Path,
    inputs: Iterable[Path],
    clock: CommandClock,
    model: Model,
    result: Result | None = None,
    design: Mapping[str, object] | None = None,
) -> None:
    """Or say why there is none."""
    from cubage.certifier.certify import certificate_of
    from cubage.checker.limits import CertificateError

    if sys.stderr.isatty():
        click.echo("Making the certificate. Ctrl-C stops it.", err=True)
    try:
        text, statement = certificate_of(model, result, clock.left(), clock.stop, design)
    except CertificateError as error:
        click.echo(printable(f"No certificate was written: {error}"), err=True)
        return
    write_file(path, text, inputs=inputs)
    ties = "" if statement.all_solutions else ". It does not claim to list every tie."
    click.echo(f"Wrote {click.format_filename(path)}{ties}", err=True)


def _model_in(file: Path, overrides: tuple[str, ...]) -> tuple[Model, bool]:
    if "certificate" in (document := read_document(file)):
        raise InputError("this is a certificate. Name the model or study first.", source=str(file))
    if is_study(document):
        from cubage.study import load

        return load(file, dict(map(model_options.study_override, overrides))).to_model(), True
    return model_options.load_with_overrides(file, overrides), False


def _in_words(statement: "ProvedResult", model: Model, is_a_study: bool) -> list[str]:
    scope = [
        "This holds for the model that the study becomes, whose draws of the risk and tables of "
        "patterns, layouts or plot rectangles are taken as given."
    ] * is_a_study
    if statement.objective is None:
        return ["Proved: no design meets the constraints.", *scope]
    (low, high), count = statement.objective, len(statement.solutions)
    listed = "1 design" if count == 1 else f"{count:,} designs"
    if has_objective(model):
        value = str(low) if low == high else f"between {low} and {high}"
        extreme = "maximum" if resolved(model).maximize else "minimum"
        claim = f"Proved: the {extreme} is {value}, reached by {listed}"
    else:
        claim = f"Proved: the constraints are met by {listed}"
    rest = " and no other." if statement.all_solutions else ". It does not say that no other ties."
    designs = [
        "  "
        + ", ".join(f"{name} = {value}" for name, value in [*design.items()][:_SHOWN_VARIABLES])
        + ", …" * (len(design) > _SHOWN_VARIABLES)
        for design in statement.solutions
    ]
    return [claim + rest, *designs, *scope]
