"""TOML and JSON documents, with numbers kept as the decimals that were typed."""

import json
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from json.encoder import encode_basestring_ascii as _quoted
from pathlib import Path
from typing import Any

from cubage.errors import InputError, quote
from cubage.files.sheets import fold
from cubage.files.text import decode, read_bytes

Document = dict[str, Any]


def is_study(document: Mapping[str, Any]) -> bool:
    return any(fold(str(key)) == "structure" for key in document)


def read_document(path: Path) -> Document:
    return parse_document(decode(read_bytes(path), str(path)), str(path))


def parse_document(text: str, source: str) -> Document:
    """The content tells the two apart: only JSON can open with a brace."""
    if not text.strip():
        raise InputError("the file is empty. The examples show what it needs.", source=source)
    is_json = text.lstrip().startswith("{")
    try:
        return _parse_json(text) if is_json else tomllib.loads(text, parse_float=Decimal)
    except InputError as error:
        raise error.at(source=source) from None
    except json.JSONDecodeError as error:
        raise _syntax_error("JSON", error.msg, text, error.lineno, error.colno, source) from None
    except tomllib.TOMLDecodeError as error:
        reason, _, where = str(error).rpartition(" (at ")
        line, column = map(int, re.findall(r"\d+", where) or (text.rstrip().count("\n") + 1, 1))
        raise _syntax_error("TOML", reason, text, line, column, source) from None
    except RecursionError:
        raise InputError("brackets are nested past the limit of 200.", source=source) from None
    except (ValueError, InvalidOperation):
        problem = (
            "a number is too long. The limit is 100,000 digits, and a whole number of more "
            "than 4,300 needs '.0' at its end."
        )
        raise InputError(problem, source=source) from None


def to_json(value: object, indent: str = "") -> str:
    """JSON in which a Decimal keeps its digits; a flat list or table stays on one line."""
    if type(value) is int:
        return str(value) if value.bit_length() < 4000 else f"{Decimal(value):f}.0"
    if isinstance(value, Decimal):
        return f"{value:f}" if abs(value.adjusted()) < 30 else str(value)
    inner = indent + "  "
    if isinstance(value, Mapping):
        brackets, members = "{}", list(value.values())
        parts = [f"{_quoted(str(key))}: {to_json(item, inner)}" for key, item in value.items()]
    elif isinstance(value, list | tuple):
        brackets, members = "[]", list(value)
        parts = [to_json(item, inner) for item in value]
    else:
        return json.dumps(value, allow_nan=False)
    is_short = sum(map(len, parts)) < 100
    if is_short and not any(isinstance(member, Mapping | list | tuple) for member in members):
        return brackets[0] + ", ".join(parts) + brackets[1]
    lines = f",\n{inner}".join(parts)
    return f"{brackets[0]}\n{inner}{lines}\n{indent}{brackets[1]}"


def _parse_json(text: str) -> Document:
    document: Document = json.loads(
        text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats
    )
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    table: Document = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quote(key)} is given twice. Keep one.")
        table[key] = value
    return table


def _syntax_error(
    language: str, reason: str, text: str, line: int, column: int, source: str
) -> InputError:
    lines = text.split("\n")
    culprit = lines[min(line, len(lines)) - 1][max(0, column - 40) :].strip()
    if re.search("[“”‘’„]", culprit):
        mend = 'Use straight quotes (").'
    elif "\xa0" in culprit:
        mend = "Replace the non-breaking space with a plain one."
    elif re.search(r"[=:]\s*-?\d+[, ]\d", culprit):
        mend = "Write numbers with a decimal point and no thousands separators."
    elif "overwrite" in reason or "twice" in reason:
        mend = "Give each key once."
    else:
        mend = "Check the quotes, commas and brackets there; text and formulas need quotes."
    problem = f"not valid {language} ({reason}) in {quote(culprit)}. {mend}"
    return InputError(problem, source=source, place=f"line {line}, column {column}")
