"""Syntax to graph: giving each name its meaning."""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from flint import fmpq

from cubage.errors import quote, suggest
from cubage.formula.functions import FUNCTIONS
from cubage.formula.graph import Graph, Node
from cubage.formula.operators import TABLE_FUNCTIONS, Table
from cubage.formula.spreadsheet import SHORTHANDS
from cubage.formula.syntax import Formula, Syntax
from cubage.pacing import paced

_OVER_ROWS = {"sum": "+", "product": "*"}
_ARGUMENTS = {
    **{name: function.arguments for name, function in FUNCTIONS.items()},
    **dict.fromkeys((*TABLE_FUNCTIONS, "and", "or"), 2),
    "not": 1,
    "if": 3,
}
_TAKE_MORE = {"min", "max", "and", "or"}
_FUNCTION_NAMES = sorted({*_ARGUMENTS, *SHORTHANDS, "vlookup"})
_BUILT_IN = {
    "pi": Syntax("call", [], "pi"),
    "true": Syntax("number", [], fmpq(1)),
    "false": Syntax("number", [], fmpq(0)),
}


class Choice(NamedTuple):
    """A variable whose options carry fields."""

    variable: int
    options: Mapping[str, Mapping[str, fmpq]]
    varying: Callable[[str], int] | None = None  # a field's node, where rows differ in its values


class Rows(NamedTuple):
    """A collection: the names that hold in each of its rows."""

    scopes: "Sequence[Scope]"
    total: Callable[[str, int], int] | None = None  # where one scope stands for all the rows


class Cells(NamedTuple):
    """A column of a collection."""

    node_in: Callable[[int], int]  # a row


Meaning = int | Formula | Table | Choice | Rows | Cells


@dataclass(eq=False)
class Scope:
    """Names and their meanings."""

    names: dict[str, Meaning]
    outer: "Scope | None" = None
    row: int = 0
    bound: dict[Syntax, int] = field(default_factory=dict)

    def owner(self, name: str) -> "Scope | None":
        return self if name in self.names else self.outer and self.outer.owner(name)

    def visible(self) -> list[str]:
        return [*self.names, *(self.outer.visible() if self.outer else ())]


_Named = TypeVar("_Named", Table, Rows)
_Task = tuple[Syntax, Formula, Scope]
_Steps = Generator[_Task, int, int]


class Binder:
    """Each step is a generator that asks for its operands, so that depth costs no stack."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._open_defines: dict[tuple[Formula, Scope], str] = {}

    def bind(self, formula: Formula, scope: Scope) -> int:
        stack = [self._steps(formula.tree, formula, scope)]
        answer: int | None = None
        while stack:
            try:
                task = next(stack[-1]) if answer is None else stack[-1].send(answer)
            except StopIteration as finished:
                stack.pop()
                answer = finished.value
            else:
                answer = self._at_hand(task[0], task[2])
                if answer is None:
                    stack.append(self._steps(*task))
        assert answer is not None
        return answer

    def _at_hand(self, node: Syntax, scope: Scope) -> int | None:
        if node.op == "number":
            return self.graph.number(node.data)
        if node.op == "name" and isinstance(meaning := scope.names.get(node.data), int):
            return meaning
        return scope.bound.get(node)

    def _steps(self, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        if node.op == "number":
            index = self.graph.number(node.data)
        elif node.op == "name":
            index = yield from self._name(node, formula, scope)
        elif node.op == "field":
            index = self._field(node, formula, scope)
        elif node.op == "call":
            index = yield from self._call(node, formula, scope)
        else:
            index = yield from self._apply(node.op, node, formula, scope)
        scope.bound[node] = index
        return index

    def _apply(self, op: str, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        operands = []
        for operand in paced(node.operands):
            operands.append((yield operand, formula, scope))
        return self.graph.add(Node(op, tuple(operands)), origin=(formula, node))

    def _name(self, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        name = node.data
        if scope.owner(name) is None and name.lower() in _BUILT_IN:
            return (yield _BUILT_IN[name.lower()], formula, scope)
        meaning, owner = _look_up(name, node, formula, scope)
        match meaning:
            case int():
                return meaning
            case Cells():
                return meaning.node_in(owner.row)
            case Formula():
                if (meaning, owner) in self._open_defines:
                    raise formula.error(self._describe_cycle((meaning, owner)), node)
                self._open_defines[meaning, owner] = name
                index = yield meaning.tree, meaning, owner
                del self._open_defines[meaning, owner]
                return index
            case Table():
                problem = f"is a table. Write step({name}, x) or interp({name}, x)."
            case Choice():
                example = next((key for row in meaning.options.values() for key in row), "field")
                problem = f"is a choice of options. Name a field, as in {name}.{example}."
            case Rows():
                problem = f"is a collection. Write sum({name}, formula)."
        raise formula.error(f"{quote(name)} {problem}", node)

    def _describe_cycle(self, repeated: tuple[Formula, Scope]) -> str:
        names = list(self._open_defines.values())[list(self._open_defines).index(repeated) :]
        path = " → ".join([*names[:8], *(["…"] if len(names) > 8 else []), names[0]])
        return f"these definitions form a cycle: {path}. Write one without the others."

    def _field(self, node: Syntax, formula: Formula, scope: Scope) -> int:
        name, key = node.data.split(".")
        choice, _ = _look_up(name, node, formula, scope)
        if not isinstance(choice, Choice):
            raise formula.error(f"{quote(name)} has no fields. Only options have them.", node)
        for label, row in choice.options.items():
            if key not in row:
                others_have_it = any(key in other for other in choice.options.values())
                mend = "Give it to every option." if others_have_it else suggest(key, row)
                problem = f"the option {quote(label)} of {name} has no {quote(key)}. {mend}"
                raise formula.error(problem, node)
        if choice.varying:
            return choice.varying(key)
        values = tuple(row[key] for row in choice.options.values())
        return self.graph.add(Node("lookup", (choice.variable,), values), identity=key)

    def _call(self, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        function, given = node.data.lower(), len(node.operands)
        if function in _OVER_ROWS and given and _names_rows(node.operands[0], scope):
            return (yield from self._over_rows(function, node, formula, scope))
        if function == "vlookup":
            return (yield from self._vlookup(node, formula, scope))
        if given == 1 and function in SHORTHANDS and function not in _ARGUMENTS:
            _refuse_own_name(node, formula, scope)
        _check_call(function, node, formula)
        if function in SHORTHANDS and given != _ARGUMENTS.get(function):
            return (yield SHORTHANDS[function].expand(node.operands, node.offset), formula, scope)
        if function in TABLE_FUNCTIONS:
            table = _argument(0, Table, "a table in [tables]", node, formula, scope)
            if table.further:  # perhaps 1,5 was typed for 1.5
                problem = f"{table.name} has rows of more than [key, value]. Read it with VLOOKUP."
                raise formula.error(problem, node)
            key = yield node.operands[1], formula, scope
            lookup = Node(function, (key,), table)
            return self.graph.add(lookup, identity=table.name, origin=(formula, node))
        return (yield from self._apply(function, node, formula, scope))

    def _over_rows(self, function: str, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        _check_count(function, 2, 2, node, formula)
        rows = _argument(0, Rows, "a collection", node, formula, scope)
        terms = []
        for row in paced(rows.scopes):
            terms.append((yield node.operands[1], formula, row))
        if rows.total:
            return rows.total(_OVER_ROWS[function], *terms)
        return self.graph.add(Node(_OVER_ROWS[function], tuple(terms)), origin=(formula, node))

    def _vlookup(self, node: Syntax, formula: Formula, scope: Scope) -> _Steps:
        _check_count("vlookup", 3, 4, node, formula)
        sought, _, number, *is_sorted = node.operands
        table = _argument(1, Table, "a table in [tables]", node, formula, scope)
        columns = table.keys, table.values, *table.further
        if number.op != "number" or number.data not in range(1, len(columns) + 1):
            problem = f"the column of {table.name} must be a plain number, 1 to {len(columns)}."
            raise formula.error(problem, number)
        key = yield sought, formula, scope

        def add(op: str, *operands: int, column: int = 0) -> int:
            data = Table(table.name, table.keys, columns[column - 1]) if column else None
            identity = (table.name, column) if column else None
            return self.graph.add(
                Node(op, operands, data), identity=identity, origin=(formula, node)
            )

        found = add("step", key, column=int(number.data))
        if not is_sorted:
            return found
        is_near, is_key = (yield is_sorted[0], formula, scope), add("step", key, column=1)
        missing = add("/", self.graph.number(fmpq(1)), self.graph.number(fmpq(0)))
        return add("if", is_near, found, add("if", add("==", is_key, key), found, missing))


def _names_rows(node: Syntax, scope: Scope) -> bool:
    owner = scope.owner(node.data) if node.op == "name" else None
    return owner is not None and isinstance(owner.names[node.data], Rows)


def _look_up(name: str, node: Syntax, formula: Formula, scope: Scope) -> tuple[Meaning, Scope]:
    owner = scope.owner(name)
    if owner is None:
        mend = suggest(name, scope.visible())
        if name.lower() in _FUNCTION_NAMES:
            is_near = mend.endswith("?")
            mend = f"{mend} For the function, write {name}(…)." if is_near else f"Write {name}(…)."
        raise formula.error(f"unknown name {quote(name)}. {mend}", node)
    return owner.names[name], owner


def _refuse_own_name(call: Syntax, formula: Formula, scope: Scope) -> None:
    """Beside a parameter called sign, sign(x + 1) may be meant as a product."""
    name, owner = call.data, scope.owner(call.data)
    if formula.text and owner is not None and owner.names[name] is not formula:
        mend = f"Write {name} * (…) to multiply, or {name.swapcase()}(…) for the function."
        raise formula.error(f"{quote(name)} is both your name and a function. {mend}", call)


def _check_call(function: str, node: Syntax, formula: Formula) -> None:
    if function not in _FUNCTION_NAMES:
        raise formula.error(f"unknown function {quote(node.data)}. {_mend_call(function)}", node)
    core, shorthand = _ARGUMENTS.get(function), SHORTHANDS.get(function)
    most = shorthand.most if shorthand else None if function in _TAKE_MORE else core
    _check_count(function, core or (shorthand.fewest if shorthand else 0), most, node, formula)
    if function == "ifs" and len(node.operands) % 2:
        raise formula.error("ifs takes pairs of a test and a value. End with TRUE, value.", node)


def _mend_call(function: str) -> str:
    """Only a slip of the fingers gets a guess: ASINH is no misspelt asin."""
    for name in _FUNCTION_NAMES:
        if set(name) == set(function) and len(function) <= len(name):
            return f"Did you mean {quote(name)}?"
    return f"Write it with these: {', '.join(_FUNCTION_NAMES)}."


def _check_count(function: str, fewest: int, most: int | None, node: Syntax, at: Formula) -> None:
    if not fewest <= (given := len(node.operands)) <= (given if most is None else most):
        count = f"{fewest}{' or more' if most is None else f' to {most}' * (most > fewest)}"
        plural = "" if count == "1" else "s"
        raise at.error(f"{function} takes {count} argument{plural}, not {given}.", node)


def _argument(
    position: int, kind: type[_Named], what: str, call: Syntax, formula: Formula, scope: Scope
) -> _Named:
    given = call.operands[position]
    meaning = _look_up(given.data, given, formula, scope)[0] if given.op == "name" else None
    if not isinstance(meaning, kind):
        which = ("first", "second")[position]
        raise formula.error(f"the {which} argument of {call.data} must name {what}.", given)
    return meaning
