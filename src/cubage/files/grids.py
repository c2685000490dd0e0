"""The cells of a delimited text file or a workbook, before any header is known."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from cubage.errors import InputError, quote, suggest
from cubage.files.text import MAX_FILE_BYTES, decode

Cell = str | Decimal
Grid = list[tuple[int, tuple[Cell, ...]]]

_SEPARATORS = "\t;,|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES
_BLANKS = " \t\n\xa0\u202f\u2009\u3000\u200b\ufeff"


def grids(data: bytes, source: str, sheet: str = "") -> Iterator[Grid]:
    """Each way to read the file: a workbook's sheets, or a text split at each separator it has."""
    if data.startswith((_ZIP, _OLD_EXCEL)):
        yield from _workbook_grids(data, source, sheet)
        return
    if sheet:
        problem = f"only a workbook has sheets, and this is text. Remove the sheet {quote(sheet)}."
        raise InputError(problem, source=source)
    text = decode(data, source)
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):
        yield _split("\n" + text[declared.end() :], declared[1], source)
        return
    failures = []
    separators = [separator for separator in _SEPARATORS if separator in text] or [","]
    if separators == [","] and "," not in text.lstrip().partition("\n")[0]:
        separators.insert(0, "\t")  # perhaps one column, with decimal commas
    for separator in separators:
        try:
            yield _split(text, separator, source)
        except InputError as failure:
            failures.append(failure)
    if len(failures) == len(separators):
        raise failures[0]


def _split(text: str, separator: str, source: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = list(reader)
    except csv.Error:
        problem = "a cell is too long. Look for a quote that is never closed."
        raise InputError(problem, source=source, place=f"row {reader.line_num}") from None
    if rows and rows[-1] and text.count('"') % 2 and rows[-1][-1].strip().count("\n"):
        problem = "a quote is never closed. Close it or remove it."
        raise InputError(problem, source=source, place=f"row {len(rows)}")
    return _filled(rows)


def _workbook_grids(data: bytes, source: str, wanted: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).filelist)
            if unpacked > _MAX_UNPACKED_BYTES:
                raise InputError("the workbook unpacks to over the limit of 200 MB.", source=source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        if wanted:
            names = [name for name in book.sheet_names if name.casefold() == wanted.casefold()]
            if not names:
                problem = f"there is no sheet {quote(wanted)}. {suggest(wanted, book.sheet_names)}"
                raise InputError(problem, source=source)
        return [_filled(book.get_sheet_by_name(n).to_python(skip_empty_area=False)) for n in names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # damage shows as any error of either library, or as a Rust panic
        problem = "the workbook is damaged or has a password. Save it again as XLSX or CSV."
        raise InputError(problem, source=source) from None


def _filled(rows: Iterable[Sequence[object]]) -> Grid:
    grid: Grid = []
    for number, row in enumerate(rows, start=1):
        cells = [_cell(value) for value in row]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            grid.append((number, tuple(cells)))
    return grid


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; the rest is binary noise that nobody typed.
        return Decimal(f"{value:.15g}")
    return str(value).strip(_BLANKS)
