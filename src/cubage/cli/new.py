"""`cubage new`: a starter file for a study."""

from pathlib import Path

import click

from cubage.errors import InputError
from cubage.files.writing import write_file
from cubage.study import list_structures, starter


@click.command(short_help="Write a starter file for a study.")
@click.argument("structure", required=False)
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--list", "listing", is_flag=True, help="List the structures.")
def command(structure: str | None, file: Path | None, listing: bool) -> None:
    """Write a commented study of STRUCTURE to FILE, or print it.

    Edit the file, then run: cubage study FILE
    """
    if listing:
        for name, description in list_structures().items():
            click.echo(f"{name:<18} {description}")
        return
    if structure is None:
        raise InputError("name a structure. See the choices with: cubage new --list")
    text = starter(structure)
    if file is None:
        click.echo(text.encode(), nl=False)
        return
    if file.exists():
        raise InputError("this already exists. Choose another name.", source=str(file))
    write_file(file, text)
    name = click.format_filename(file)
    click.echo(f"Wrote {name}. Edit it, then run: cubage study {name}")
