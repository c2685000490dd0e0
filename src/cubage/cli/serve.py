"""`cubage serve`: the local page."""

from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import click

_OPEN_TO_OTHERS = (
    "Warning: anyone who can reach this address can use the page and see FILE. There is no login."
)


@click.command()
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The port; 0 takes any free one.  [default: 8642, if it is free]",
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=60,
    show_default=True,
    metavar="SECONDS",
    help="The longest that one request may solve for.",
)
@click.option("--open", "open_browser", is_flag=True, help="Open the page in your browser.")
def command(
    file: Path | None, port: int | None, host: str, time_limit: float, open_browser: bool
) -> None:
    """Work on a study or a model in a local web page.

    The page starts with FILE, if one is given, and never writes to it.
    """
    from cubage.web.opening import open_file
    from cubage.web.server import Server
    from cubage.web.workers import Workers

    server = Server(host, port, Workers(time_limit), open_file(file) if file else None)
    click.echo(f"Cubage is at {server.url} (press Ctrl-C to stop).")
    if not ip_address(server.address).is_loopback:
        click.echo(_OPEN_TO_OTHERS, err=True)
    if open_browser:
        click.launch(server.url)
    with suppress(KeyboardInterrupt):
        server.start()
