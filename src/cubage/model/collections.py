"""Collections: variables, formulas and constraints stated once for every row of a table."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from cubage.errors import InputError, quote, suggest
from cubage.formula.numbers import plain
from cubage.formula.printing import text_of
from cubage.formula.syntax import Formula
from cubage.model.checks import check_keys, check_name, expect, located
from cubage.model.entries import read_constraints, read_formula, write_constraints
from cubage.model.notes import has_ends_like_reals
from cubage.model.outline import Collection, Outline
from cubage.model.resolving import check_variable_count
from cubage.model.rows import Records, file_rows, inline_rows
from cubage.model.variables import Domain, read_domain
from cubage.pacing import paced

_KEYS = ("rows", "file", "sheet", "key", "variables", "define", "constraints")
_DEEPEST_DOMAIN = 3  # options, a label, a field


def read_collection(name: str, spec: object, outline: Outline, folder: Path | None) -> Collection:
    """`outline` holds the rest of the model, and the collections before this one."""
    place = f"collections.{name}"
    table = expect(spec, Mapping, f"a table, [{place}]")
    check_keys(table, _KEYS)
    variables = _section(table, "variables", place, outline)
    defines = {
        define: read_formula(formula, f"{place}.define.{define}")
        for define, formula in _section(table, "define", place, outline).items()
    }
    if twice := variables.keys() & defines.keys():
        raise InputError(f"{quote(min(twice))} is both a variable and a define. Rename one.")
    constraints = read_constraints(table.get("constraints", []), f"{place}.constraints")
    key = expect(table.get("key"), (str, type(None)), "the name of a column as the key")

    in_ranges: set[str] = set()
    for domain in variables.values():
        _substitute(domain, in_ranges.add)
    in_formulas = _names_in([*defines.values(), *constraints.values(), *outline.formulas()])
    wanted = in_ranges | (in_formulas - {*variables, *defines})
    records = _records(table, place, folder, wanted, partial(_check_count, outline, len(variables)))
    _guard_columns(records, outline, place)
    labels = _labels(records, key)
    domains = _domains(variables, records, labels, outline, place)
    written = {
        "key": key,
        "rows": None,
        "variables": {variable: _substitute(domain, str) for variable, domain in variables.items()},
        "define": {define: text_of(formula) for define, formula in defines.items()},
        "constraints": write_constraints(constraints),
    }
    parameters = frozenset(in_ranges & outline.parameters.keys())
    like_reals = tuple(name for name, spec in variables.items() if has_ends_like_reals(spec))
    return Collection(
        labels, records.columns, domains, defines, constraints, written, parameters, like_reals
    )


def table_files(document: Mapping[str, Any], folder: Path) -> list[Path]:
    """The tables that a valid model file reads."""
    specs = document.get("collections", {}).values()
    return [_path(spec["file"], folder) for spec in specs if "file" in spec]


def _section(table: Mapping[str, Any], key: str, place: str, outline: Outline) -> dict[str, Any]:
    with located(place=f"{place}.{key}"):
        entries = dict(expect(table.get(key, {}), Mapping, f"a table, [{place}.{key}]"))
        for name, spec in entries.items():
            check_name(name)
            if name == "constraints" and isinstance(spec, list):
                raise InputError(f"'constraints' is inside this table. Move it up under [{place}].")
            # A row's define may share its name with the model's own total: cost = sum(bins, cost).
            if (section := outline.section_of(name)) not in (None, "define"):
                raise InputError(f"{quote(name)} is already in [{section}]. Rename one of them.")
    return entries


def _records(
    table: Mapping[str, Any],
    place: str,
    folder: Path | None,
    wanted: Iterable[str],
    check_count: Callable[[int], None],
) -> Records:
    if ("rows" in table) == ("file" in table):
        raise InputError('give either rows = [{ ... }] or file = "table.csv".')
    if "rows" in table:
        if "sheet" in table:
            raise InputError("'sheet' goes with 'file'. Remove it.")
        records = inline_rows(table["rows"], place, check_count)
    elif folder is None:
        raise InputError("only a model loaded from a file can read a table. Give its 'rows'.")
    else:
        path = _path(expect(table["file"], str, "a file's name in quotes"), folder)
        sheet = expect(table.get("sheet", ""), str, "a sheet's name in quotes")
        records = file_rows(path, sheet, wanted, table.get("key"), check_count)
    if not records.numbers:
        raise InputError("the collection has no rows. Give it at least one.")
    return records


def _check_count(outline: Outline, variables_each: int, rows: int) -> None:
    """Before the rows' numbers are read, which takes far longer."""
    earlier = (len(other.labels) * len(other.variables) for other in outline.collections.values())
    check_variable_count(len(outline.variables) + sum(earlier) + rows * variables_each)


def _path(name: str, folder: Path) -> Path:
    return folder / name.replace("\\", "/")


def _guard_columns(records: Records, outline: Outline, place: str) -> None:
    """A column must not hide a parameter, or setting the parameter would change nothing."""
    for name, column in records.columns.items():
        if (section := outline.section_of(name)) not in (None, "define"):
            problem = f"{quote(name)} is both a column and in [{section}]. Rename one of them."
            column.clash = InputError(problem, place=place)


def _labels(records: Records, key: str | None) -> list[str]:
    source, numbers, place, columns = records
    if key is None:
        return [str(number) for number in range(1, len(numbers) + 1)]
    if key not in columns:
        raise InputError(f"there is no key column {quote(key)}. {suggest(key, columns)}")
    rows: dict[str, int] = {}
    for row, number in enumerate(paced(numbers)):
        label = str(columns[key].written(row)).strip()
        if not label or rows.setdefault(label, number) != number:
            problem = f"the {quote(key)} is missing. Give every row one."
            if label:
                problem = f"{quote(label)} is also the key of row {rows[label]}. Change one."
            raise InputError(problem, source=source, place=f"{place} {number}")
    return list(rows)


def _domains(
    specs: Mapping[str, Any], records: Records, labels: list[str], outline: Outline, place: str
) -> dict[str, list[Domain]]:
    def value_of(row: int, name: str) -> object:
        if name in records.columns:
            return plain(records.columns[name].number(row))
        if name not in outline.parameters:
            mend = suggest(name, [*records.columns, *outline.parameters])
            raise InputError(f"{quote(name)} is neither a column nor a parameter. {mend}")
        return plain(outline.parameters[name])

    domains: dict[str, list[Domain]] = {name: [] for name in specs}
    named: dict[str, list[str]] = {name: [] for name in specs}
    for name, spec in specs.items():
        _substitute(spec, named[name].append)
    known: dict[object, Domain] = {}
    for row, label in enumerate(paced(labels)):
        for name, spec in specs.items():
            try:
                key = name, *[value_of(row, number) for number in named[name]]
                if key not in known:
                    known[key] = read_domain(_substitute(spec, partial(value_of, row)))
            except InputError as error:
                raise error.at(place=f"{place}.variables.{name}[{label}]") from None
            domains[name].append(known[key])
    return domains


def _substitute(spec: object, value_of: Callable[[str], object], depth: int = 0) -> object:
    """A copy of a variable's form, with `value_of` each name that stands for a number."""
    if isinstance(spec, str) and depth:
        return value_of(spec)
    if isinstance(spec, Mapping) and depth < _DEEPEST_DOMAIN:
        return {key: _substitute(part, value_of, depth + 1) for key, part in spec.items()}
    if isinstance(spec, list | tuple) and depth < _DEEPEST_DOMAIN:
        return [_substitute(part, value_of, depth + 1) for part in spec]
    return spec


def _names_in(formulas: Iterable[Formula]) -> set[str]:
    waiting, seen = [formula.tree for formula in formulas], set()
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            waiting.extend(node.operands)
    return {node.data for node in seen if node.op == "name"}
