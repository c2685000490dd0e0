"""Syntax back to text that parses to the same value."""

from cubage.formula.numbers import decimal_places, plain
from cubage.formula.parser import ATOM, CHOICE, COMPARE, NOT, PRECEDENCE, PRODUCT, SIGN, SUM
from cubage.formula.syntax import Formula, Syntax

# Text to emit, or a subtree with the lowest precedence that needs no brackets in its place.
_Piece = str | tuple[Syntax, int]


def text_of(formula: Formula) -> str:
    return formula.text or unparse(formula.tree)


def unparse(tree: Syntax) -> str:
    output: list[str] = []
    stack: list[_Piece] = [(tree, CHOICE)]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            output.append(piece)
            continue
        level, pieces = _layout(piece[0])
        stack.extend(reversed(pieces if level >= piece[1] else ["(", *pieces, ")"]))
    return "".join(output)


def _layout(node: Syntax) -> tuple[int, list[_Piece]]:
    parts = node.operands
    match node.op:
        case "number":
            if decimal_places(node.data) is None:
                return PRODUCT, [str(node.data)]
            return (ATOM if node.data >= 0 else SIGN), [
                str(node.data.p) if node.data.q == 1 else str(plain(node.data))
            ]
        case "name" | "field":
            return ATOM, [node.data]
        case "call":
            return ATOM, [f"{node.data}(", *_joined(parts, ", ", CHOICE, CHOICE), ")"]
        case "neg":
            return SIGN, ["-", (parts[0], SIGN)]
        case "not":
            return NOT, ["not ", (parts[0], NOT)]
        case "if":
            test, then, otherwise = parts
            return CHOICE, [
                (then, CHOICE + 1),
                " if ",
                (test, CHOICE + 1),
                " else ",
                (otherwise, CHOICE),
            ]
        case "chain":
            links: list[_Piece] = [(parts[0].operands[0], SUM)]
            for link in parts:
                links += [f" {link.op} ", (link.operands[1], SUM)]
            return COMPARE, links
        case "+":
            terms: list[_Piece] = [(parts[0], SUM)]
            for term in parts[1:]:
                terms += (
                    [" - ", (term.operands[0], PRODUCT)]
                    if term.op == "neg"
                    else [" + ", (term, SUM)]
                )
            return SUM, terms
        case "**":
            return PRECEDENCE["**"], _joined(parts, "**", ATOM, SIGN)
    level = PRECEDENCE[node.op]
    return level, _joined(parts, f" {node.op} ", level + (level == COMPARE), level + 1)


def _joined(parts: list[Syntax], glue: str, first: int, rest: int) -> list[_Piece]:
    pieces: list[_Piece] = [(part, first) for part in parts[:1]]
    for part in parts[1:]:
        pieces += [glue, (part, rest)]
    return pieces
