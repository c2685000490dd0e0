"""Telling one Python function from another across runs, as far as that can be done.

It covers the code, the defaults, and the data and nearby functions that the code reads. Counters,
logs and caches that the code itself changes are left out, and so are files and libraries.
"""

import dis
import functools
import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from types import CodeType, FunctionType, MethodType, ModuleType

import numpy as np

_PLAIN = (type(None), int, float, complex, str, bytes, Decimal, Fraction, range)
_CHANGING_METHODS = {"append", "extend", "insert", "pop", "setdefault", "update", "clear", "remove"}


def fingerprint(function: object) -> str:
    return hashlib.sha256("\n".join(_parts(function, set())).encode(errors="replace")).hexdigest()


def _parts(thing: object, seen: set[int]) -> Iterator[str]:
    if isinstance(thing, _PLAIN):
        yield hex(thing) if isinstance(thing, int) else str(thing)
    elif isinstance(thing, frozenset):
        yield from sorted(map(fingerprint, thing))
    elif isinstance(thing, tuple):
        for item in thing:
            yield from _parts(item, seen)
    elif isinstance(thing, np.ndarray | np.generic):
        yield (
            repr(thing.shape)
            if thing.dtype.hasobject
            else hashlib.sha256(thing.tobytes()).hexdigest()
        )
    elif id(thing) in seen:
        return
    elif isinstance(thing, list | dict):
        seen.add(id(thing))
        yield from _parts(tuple(thing.items() if isinstance(thing, dict) else thing), seen)
    elif isinstance(thing, CodeType):
        yield from _parts((thing.co_code, thing.co_names, thing.co_consts), seen)
    elif isinstance(thing, functools.partial):
        yield from _parts((thing.func, thing.args, tuple(sorted(thing.keywords.items()))), seen)
    elif isinstance(thing, MethodType):
        yield from _parts((thing.__func__, thing.__self__), seen)
    elif isinstance(thing, FunctionType):
        seen.add(id(thing))
        defaults = thing.__defaults__, tuple(sorted((thing.__kwdefaults__ or {}).items()))
        yield from _parts((thing.__code__, defaults, tuple(_read_by(thing))), seen)
    elif hasattr(thing, "__wrapped__"):
        yield from _parts(thing.__wrapped__, seen)
    elif not isinstance(thing, type | ModuleType):
        seen.add(id(thing))
        yield from _parts(tuple(_members(thing)), seen)


def _members(owner: object) -> Iterator[object]:
    """An object's name and methods, and the attributes that those leave alone."""
    kind = type(owner)
    yield getattr(owner, "__name__", kind.__name__)
    module = sys.modules.get(kind.__module__)
    is_library = "site-packages" in (getattr(module, "__file__", None) or "")
    if is_library or kind.__module__.partition(".")[0] in sys.stdlib_module_names - {"types"}:
        return
    methods = [
        member
        for name, member in vars(kind).items()
        if isinstance(member, FunctionType) and (name == "__call__" or not name.startswith("__"))
    ]
    yield from (method.__code__ for method in methods)
    fields = sorted(getattr(owner, "__dict__", {}).items())
    yield from _unchanged(fields, [method.__code__ for method in methods])


def _read_by(function: FunctionType) -> Iterator[object]:
    code = function.__code__
    around = []
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # the cell is still empty
            around.append((name, cell.cell_contents))
    for name in sorted({step.argval for step in _steps(code) if step.opname == "LOAD_GLOBAL"}):
        value = function.__globals__.get(name)
        if not isinstance(value, FunctionType) or value.__globals__ is function.__globals__:
            around.append((name, value))
    return _unchanged(around, [code])


def _unchanged(named: list[tuple[str, object]], codes: list[CodeType]) -> Iterator[object]:
    steps = [step for code in codes for step in _steps(code) if step.positions]
    rebound = {s.argval for s in steps if s.opname in ("STORE_GLOBAL", "STORE_DEREF", "STORE_ATTR")}
    names = [(_line(step), step.argval) for step in steps if isinstance(step.argval, str)]
    changing_lines = {line for line, name in names if name in _CHANGING_METHODS}
    changing_lines |= {_line(s) for s in steps if s.opname in ("STORE_SUBSCR", "STORE_ATTR")}
    touched = {name for line, name in names if line in changing_lines}
    for name, value in named:
        is_fixed = isinstance(value, (*_PLAIN, tuple, FunctionType))
        if name not in rebound and (is_fixed or name not in touched):
            yield value


def _line(step: dis.Instruction) -> int | None:
    return step.positions.lineno if step.positions else None


def _steps(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _steps(constant)
