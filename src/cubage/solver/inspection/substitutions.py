"""Changes of parameters that make a domain a box, as x = l - r does for the paper's cone."""

from collections.abc import Iterator
from typing import NamedTuple

from cubage.model.problem import Problem
from cubage.model.variables import Options

_MOST_SUBSTITUTIONS = 6
_NEW_NAMES = ("x", "y", "z", "u", "v", "w")


class Substitution(NamedTuple):
    """The variable `new`, from zero upward, takes the place of `replaced` = `rest` + `new`."""

    new: str
    replaced: str
    rest: str


def substitutions(problem: Problem) -> list[Substitution]:
    taken = {*(v.name for v in problem.variables), *problem.defines, *problem.parameters}
    fresh = (name + "_" * count for count in range(len(taken) + 1) for name in _NEW_NAMES)
    unused = (name for name in fresh if name not in taken)
    found: dict[int, Substitution] = {}
    named: dict[tuple[int, int], str] = {}
    shapes = _Shapes(problem)

    def substitute(larger: int, smaller: int) -> str | None:
        if (larger, smaller) in named:
            return named[larger, smaller]
        if not shapes.name(larger) or larger in found or smaller in found or larger == smaller:
            return None
        inner = shapes.difference(smaller)
        rest = shapes.name(smaller) or (inner and larger not in inner and substitute(*inner))
        if not rest:
            return None
        found[larger] = Substitution(next(unused), shapes.name(larger), rest)
        named[larger, smaller] = found[larger].new
        return found[larger].new

    for larger, smaller in shapes.orderings():
        if len(found) < _MOST_SUBSTITUTIONS:
            substitute(larger, smaller)
    return list(found.values())


class _Shapes:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nodes = problem.graph.nodes

    def orderings(self) -> Iterator[tuple[int, int]]:
        """Pairs of nodes of which the first must be at least the second."""
        for index in self.problem.steps:
            op, operands, _ = self.nodes[index]
            if op in ("sqrt", "log") and (sides := self.difference(operands[0])):
                bases = self._square_base(sides[0]), self._square_base(sides[1])
                yield sides if bases[0] is None or bases[1] is None else (bases[0], bases[1])
        for constraint in self.problem.constraints:
            op, operands, _ = self.nodes[constraint.node]
            if op in (">=", ">"):
                yield operands[0], operands[1]
            elif op in ("<=", "<"):
                yield operands[1], operands[0]

    def name(self, index: int) -> str:
        """Empty unless the node is a numeric variable."""
        if self.nodes[index].op != "variable":
            return ""
        name, domain = self.problem.variables[self.nodes[index].data]
        return "" if isinstance(domain, Options) else name

    def difference(self, index: int) -> tuple[int, int] | None:
        op, operands, _ = self.nodes[index]
        if op == "+" and len(operands) == 2:
            for first, second in (operands, operands[::-1]):
                if self.nodes[second].op == "neg":
                    return first, self.nodes[second].operands[0]
        return None

    def _square_base(self, index: int) -> int | None:
        op, operands, _ = self.nodes[index]
        if op == "**" and self.nodes[operands[1]][::2] == ("number", 2):
            return operands[0]
        return operands[0] if op == "*" and operands == (operands[0],) * 2 else None
