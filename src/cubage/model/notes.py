"""Notes on a model that is read as documented, yet was probably meant otherwise."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from cubage.errors import printable
from cubage.formula.syntax import Syntax
from cubage.model.outline import Outline
from cubage.model.variables import Range

_MOST_NOTES = 5
_ROUND_NUMBERS = 1e5  # from here on, a float is more likely 1e6 than 1000000.0


def has_ends_like_reals(spec: object) -> bool:
    """Whether a range with no step has an end that was typed with a decimal point."""
    if isinstance(spec, Mapping):
        spec = () if {"step", "real"} & spec.keys() else (spec.get("min"), spec.get("max"))
    return isinstance(spec, list | tuple) and any(
        isinstance(end, float | Decimal) and abs(float(end)) < _ROUND_NUMBERS and "." in str(end)
        for end in spec
    )


def doubts_about(outline: Outline) -> list[str]:
    formulas = outline.formulas()
    for collection in outline.collections.values():
        formulas += [*collection.defines.values(), *collection.constraints.values()]
    found = [f"{printable(f.place)}: {doubt}" for f in formulas for doubt in f.doubts]
    if names := outline.typed_like_reals:
        found.append(
            f"variables.{names[0]}{' and others' * (len(names) > 1)}: with no step, a range takes "
            "steps of 1. Give it a step, or real = true for every value."
        )
    return found[:_MOST_NOTES]


def about_equations(outline: Outline, *, is_infeasible: bool) -> Iterator[str]:
    """A stepped variable that an equation fixes meets it only by luck."""
    for formula in outline.constraints.values():
        if formula.tree.op != "==" or _is_met_by_a_step(formula.tree, outline):
            continue
        alone = [side for side in formula.tree.operands if side.op == "name"]
        for node in [*alone, *_nodes_in(formula.tree)] if is_infeasible else alone:
            domain = outline.variables.get(node.data) if node.op == "name" else None
            if isinstance(domain, Range) and (is_infeasible or domain.step.q != 1):
                yield (
                    f"{printable(formula.place)}: {node.data} takes steps, and an equation holds "
                    "only where a step meets it exactly. If it merely names a value, move it to "
                    "[define], or give it real = true."
                )
                return


def _is_met_by_a_step(equation: Syntax, outline: Outline) -> bool:
    """As x + y == 10 is: one term takes every whole number, and all the rest is whole."""

    def is_whole(node: Syntax) -> bool:
        if node.op == "name":
            if isinstance(domain := outline.variables.get(node.data), Range):
                return bool(domain.start.q == domain.step.q == 1)
            return node.data in outline.parameters and outline.parameters[node.data].q == 1
        if node.op == "**":
            return node.operands[1].op == "number" and node.operands[1].data >= 0
        return node.data.q == 1 if node.op == "number" else node.op in ("==", "+", "neg", "*")

    def takes_every_whole(term: Syntax) -> bool:
        domain = outline.variables.get(term.data) if term.op == "name" else None
        return isinstance(domain, Range) and domain.step.p == (domain.start / domain.step).q == 1

    odd = [node for node in _nodes_in(equation) if not is_whole(node)]
    terms = [x for side in equation.operands for x in (side.operands if side.op == "+" else [side])]
    return len(odd) < 2 and any(takes_every_whole(x) and odd in ([], [x]) for x in terms)


def _nodes_in(tree: Syntax) -> list[Syntax]:
    nodes, seen = [tree], {tree}
    for node in nodes:
        fresh = [operand for operand in node.operands if operand not in seen]
        seen.update(fresh)
        nodes += fresh
    return nodes
