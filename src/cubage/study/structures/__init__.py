"""The structures. Each is a module here with a `STRUCTURE`, and a starter file of the same name."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.resources import files

from cubage.errors import InputError, quote, suggest
from cubage.files.sheets import fold
from cubage.study.structure import Structure

COMPLEX = "complex"
_FIRST = ("pallet-warehouse", "cuboid")


@cache
def _names() -> tuple[str, ...]:
    found = {module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__)}
    return *_FIRST, *sorted(found - set(_FIRST)), COMPLEX


def list_structures() -> dict[str, str]:
    """The name of each structure, with a line about it."""
    return {name: starter_template(name).partition("\n")[0].lstrip("# ") for name in _names()}


def structure_name(name: object) -> str:
    known = fold(str(name)).replace(" ", "-")
    if known not in _names():
        raise InputError(f"unknown structure {quote(name)}. {suggest(str(name), _names())}")
    return known


def structure_type(name: str) -> type[Structure]:
    known = structure_name(name)
    if known == COMPLEX:
        raise InputError("a complex cannot be a part of another. List its parts here instead.")
    structure: type[Structure] = import_module(f"{__name__}.{known.replace('-', '_')}").STRUCTURE
    return structure


def starter_template(name: str) -> str:
    file = structure_name(name).replace("-", "_") + ".toml"
    return files(__name__).joinpath(file).read_text(encoding="utf-8")
