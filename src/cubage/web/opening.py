"""What the page starts from: the structures on offer, and a study or model file."""

from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from cubage.files.cells import text_in
from cubage.files.documents import is_study, parse_document
from cubage.files.grids import is_workbook
from cubage.files.text import decode, read_bytes
from cubage.model.checks import located
from cubage.study import list_structures, starter
from cubage.study.input.document import tidy
from cubage.study.input.plot_files import plot_changes
from cubage.study.input.price_list import read_price_list
from cubage.study.input.stock_list import stock_changes
from cubage.study.structures import COMPLEX, structure_type
from cubage.web.form import form


def open_upload(content: bytes, source: str = "") -> dict[str, Any]:
    """Mistakes in a file's values are left for the form to show at their fields."""
    text = decode(content, source)
    document = parse_document(text, source)
    if is_study(document):
        with located(source=source):
            form(document)
    return {"kind": "study" if is_study(document) else "model", "text": text, "name": "", "set": {}}


def open_file(path: Path) -> dict[str, Any]:
    """The file named on the command line, with its lists. No request leads here."""
    opened: dict[str, Any] = open_upload(read_bytes(path), str(path)) | {"name": path.name}
    if opened["kind"] == "study":
        document = tidy(parse_document(opened["text"], str(path)))
        if sheet := document.get("price_list"):
            opened |= price_changes(path.parent / str(sheet), document)
        opened["set"] |= plot_changes(path.parent, document)[0]
        if sheet := document.get("stock_list"):
            opened["set"] |= stock_changes(path.parent / str(sheet), document)[0]
    return opened


def price_changes(sheet: Path | bytes, document: dict[str, Any], name: str = "") -> dict[str, Any]:
    """The prices move into the study, which then needs no other file."""
    changes: dict[str, str | None] = {"price_list": None}
    if "price_sheet" in document:
        changes["price_sheet"] = None
        if isinstance(sheet, bytes) and not is_workbook(sheet):  # the page has no box to clear it
            document = document | {"price_sheet": None}
    listed = read_price_list(sheet, document, source=name)
    changes |= {key: text_in(price) for key, price in listed.prices.items()}
    imported = list(map(asdict, listed.sources))
    return {"set": changes, "imported": imported}


@cache
def offers() -> list[dict[str, Any]]:
    return [_offer(name, description) for name, description in list_structures().items()]


def _offer(name: str, description: str) -> dict[str, Any]:
    text, title, part = starter(name), "Complex", None
    if name != COMPLEX:
        kind, document = structure_type(name), parse_document(text, name)
        title = kind.title
        if kind.stands_on_plot:
            part = {
                key: document[key] for key in ("structure", "building", "prices") if key in document
            }
    return {"name": name, "title": title, "description": description, "starter": text, "part": part}
