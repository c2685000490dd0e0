"""Numbers that a comma may have split, as in max(1,500,x)."""

import re
from collections.abc import Iterator

from cubage.formula.tokens import tokens

_JOINED = re.compile(r"(?<![\w.])\d+(,)\d+")
_THOUSANDS = re.compile(r"\d{1,2},\d{3}")
# The fewest commas of the functions that would not refuse one more.
_FEWEST = {"min": 1, "max": 1, "sum": 0, "product": 0, "npv": 1, "choose": 2, "pmt": 2}


def comma_doubts(text: str) -> Iterator[str]:
    joined = {found.start(1): found[0] for found in _JOINED.finditer(text)}
    calls: list[tuple[str, list[int]]] = []  # each open bracket's function, and its commas
    for kind, word, offset in tokens(text) if joined else ():
        if kind == "call" or word == "(":
            calls.append((word.lower(), []))
        elif word == "," and calls:
            calls[-1][1].append(offset)
        elif word == ")" and calls:
            function, commas = calls.pop()
            if len(commas) <= _FEWEST.get(function, len(commas)):
                continue
            # A spreadsheet's calls come with no spaces, so there SUM(1,2,3) is no cause for doubt.
            doubts_all = function in ("min", "max") or any(text[at + 1] == " " for at in commas)
            for number in filter(None, map(joined.get, commas)):
                if doubts_all or _THOUSANDS.fullmatch(number):
                    yield (
                        f"{number} is read as two numbers. Write one number like 1200.5, "
                        "or put a space after the comma."
                    )
