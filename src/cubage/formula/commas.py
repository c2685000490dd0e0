"""Numbers that a comma may have split, as in max(1,500,x)."""

import re
from collections.abc import Iterator

from cubage.formula.tokens import tokens

_JOINED = re.compile(r"(?<![\w.])\d+(,)\d+")
_THOUSANDS = re.compile(r"\d{1,2},\d{3}")
_IDLE_FACTOR = re.compile(r"[*/×·÷]\s*[01](,)")  # nobody multiplies by 1, and many by 1,5
# The fewest commas of the functions that would not refuse one more.
_FEWEST = {
    **dict.fromkeys(("sum", "product", "log", "floor", "ceiling"), 0),
    **dict.fromkeys(("round", "roundup", "rounddown", "trunc"), 0),
    **dict.fromkeys(("min", "max", "npv"), 1),
    **dict.fromkeys(("choose", "pmt"), 2),
}


def comma_doubts(text: str) -> Iterator[str]:
    joined = {found.start(1): found[0] for found in _JOINED.finditer(text)}
    idle = {found.start(1) for found in _IDLE_FACTOR.finditer(text)}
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
            for at, number in ((at, joined[at]) for at in commas if at in joined):
                if doubts_all or at in idle or _THOUSANDS.fullmatch(number):
                    yield (
                        f"{number} is read as two numbers. Write one number like 1200.5, "
                        "or put a space after the comma."
                    )
