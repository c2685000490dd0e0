"""A line of progress that a terminal rewrites in place."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cubage.errors import printable


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows its text on standard error, if that is a terminal."""
    shown = 0

    def show(text: str) -> None:
        nonlocal shown
        if sys.stderr.isatty():
            line = printable(text)[: shutil.get_terminal_size().columns - 1]
            sys.stderr.write(f"\r{line.ljust(shown)}\r")
            sys.stderr.flush()
            shown = len(line)

    try:
        yield show
    finally:
        if shown:
            show("")
