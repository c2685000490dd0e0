"""A certificate's text as plain data, whose every tree is whole. No mathematics is done here."""

import re
from collections.abc import Sequence
from typing import Any

from cubage.checker.limits import MAX_SOLUTIONS, MAX_STEPS, CertificateError, require
from cubage.errors import quote
from cubage.files.documents import parse_document
from cubage.pacing import paced

VERSION = 1

Step = Sequence[Any]


def _row(*items: str) -> str:
    return rf"\[{', '.join(items)}\]"


def _list_of(*choices: str) -> str:
    return rf"\[(?:(?:{'|'.join(choices)})(?:, )?)*+\]"


# The grammar of a step as Python prints it, which tells the types apart.
_INDEX = "[0-9]{1,16}"
_FRACTION = "'-?[0-9]{1,200}(?:/[1-9][0-9]{0,199})?'"
_MULTIPLIERS = _list_of(_row(_INDEX, _FRACTION))
_COMMON_STEPS = (
    _row("'split'", _INDEX, _INDEX),
    _row("'narrow'", _MULTIPLIERS, _list_of(_row(_INDEX, _INDEX, _INDEX))),
    _row("'broken'", _INDEX),
    _row("'bound'", _MULTIPLIERS),
)
_GROUP = _row(_list_of(_INDEX), _FRACTION, _list_of(*_COMMON_STEPS, _row("'keep'")))
_MAIN_STEPS = (
    _row("'exact'"),
    _row("'case'", _INDEX, _list_of(_INDEX), _FRACTION),
    _row("'groups'", _MULTIPLIERS, _list_of(_GROUP)),
)
_STEP = re.compile("|".join(_COMMON_STEPS + _MAIN_STEPS))
_BRANCHES = {"split": 2, "case": 2, "narrow": 1}
_KEYS = {"certificate", "status", "objective", "solutions", "all_solutions", "proof"}


def read_certificate(text: str) -> dict[str, Any]:
    """The objective's ends and the solutions' values are left for the model to read."""
    require(text.lstrip().startswith("{"), "it is not a certificate, which is JSON.")
    found = parse_document(text, "")
    require(type(version := found.get("certificate")) is int, "it is not a certificate.")
    require(version == VERSION, f"its version is {quote(version)}; this Cubage reads {VERSION}.")
    require(found.keys() == _KEYS, f"its keys must be {', '.join(sorted(_KEYS))}.")
    match found["status"], found["objective"], found["solutions"], found["all_solutions"]:
        case ("optimal", [_, _], [_, *_], bool()) | ("infeasible", None, [], bool()):
            solutions = found["solutions"]
        case _:
            raise CertificateError("its status, objective and solutions do not form a statement.")
    require(len(solutions) <= MAX_SOLUTIONS, f"it lists more than {MAX_SOLUTIONS:,} solutions.")
    require(all(type(each) is dict for each in solutions), "a solution must name its values.")
    is_short = type(proof := found["proof"]) is list and len(proof) <= MAX_STEPS
    require(is_short, f"its proof must be a list of at most {MAX_STEPS:,} steps.")
    for number, step in enumerate(paced(proof), 1):
        if not _STEP.fullmatch(repr(step)):
            raise CertificateError(f"it is damaged: step {number:,} is {quote(step)}.")
        for _, _, tree in step[2] if step[0] == "groups" else ():
            _require_whole(tree)
    _require_whole(proof)
    return found


def _require_whole(tree: Sequence[Step]) -> None:
    waiting = 1
    for step in tree:
        require(waiting, "it is damaged: a tree has steps after its last leaf.")
        waiting += _BRANCHES.get(step[0], 0) - 1
    require(not waiting, "it is damaged: a tree lacks a leaf.")
