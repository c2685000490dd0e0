"""A study as plain data: tidy keys, and overrides by dotted key."""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from cubage.errors import InputError, quote
from cubage.files.documents import Document
from cubage.files.sheets import fold
from cubage.study.quantities.notation import range_ends

FORMAT = 1

_NAMED_BY_USER = ("extra_costs", "running_costs", "constraints")
_DEEPEST = 6


def key_name(key: object) -> str:
    return fold(str(key)).replace(" ", "_")


def tidy(table: Mapping[str, Any], path: tuple[str, ...] = ()) -> Document:
    """A copy with keys spelt the schema's way. An empty value counts as not given."""
    if len(path) > _DEEPEST:
        raise InputError("tables are nested too deep for a study.", place=".".join(path))
    result: Document = {}
    for key, value in table.items():
        name = str(key) if len(path) == 1 and path[0] in _NAMED_BY_USER else key_name(key)
        if name in result:
            raise InputError("this is given twice. Keep one.", place=".".join((*path, name)))
        if isinstance(value, Mapping):
            result[name] = tidy(value, (*path, name))
        elif not _is_empty(value):
            result[name] = list(value) if isinstance(value, list | tuple) else value
    return result


def apply_overrides(document: Mapping[str, Any], overrides: Mapping[str, object]) -> Document:
    """A new document with these dotted keys set. An empty value removes its key."""
    result = tidy(document)
    for key, value in overrides.items():
        *tables, last = _path(key)
        table = result
        for name in tables:
            inner = table[name] = {} if table.get(name) is None else table[name]
            if not isinstance(inner, dict):
                if last not in ("min", "max", "step"):
                    raise InputError(f"{quote(name)} has no keys inside it.", place=key)
                inner = table[name] = dict(range_ends(inner))
            table = inner
        table[last] = deepcopy(value) if isinstance(value, dict) else value  # later keys alter it
    return tidy(result)


def _path(key: str) -> list[str]:
    section, _, rest = key.partition(".")
    if key_name(section) not in _NAMED_BY_USER or not rest:
        return [key_name(name) for name in key.split(".")]
    field = re.fullmatch(r"(.+)\.(quantity|rate|unit)", rest)
    return [key_name(section), *(field.groups() if field else [rest])]


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())
