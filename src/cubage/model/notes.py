"""Notes on a model that is read as documented, yet was probably meant otherwise."""

from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal

from flint import fmpq

from cubage.errors import printable
from cubage.formula.syntax import Syntax
from cubage.model.outline import Outline
from cubage.model.uncounted import OpenRange
from cubage.model.variables import Domain, Range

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
    places = [f"variables.{name}" for name in outline.typed_like_reals]
    for owner, collection in outline.collections.items():
        formulas += [*collection.defines.values(), *collection.constraints.values()]
        places += [f"collections.{owner}.variables.{name}" for name in collection.typed_like_reals]
    found = [f"{printable(f.place)}: {doubt}" for f in formulas for doubt in f.doubts]
    if places:
        found.append(
            f"{places[0]}{' and others' * (len(places) > 1)}: with no step, a range takes "
            "steps of 1. Give it a step, or real = true for every value."
        )
    return found[:_MOST_NOTES]


def about_equations(outline: Outline, *, is_infeasible: bool) -> Iterator[str]:
    """A stepped variable that an equation fixes meets it only by luck."""
    equations = [(formula, outline.variables) for formula in outline.constraints.values()]
    for rows in outline.collections.values():
        in_first_row = outline.variables | {name: each[0] for name, each in rows.variables.items()}
        equations += [(formula, in_first_row) for formula in rows.constraints.values()]
    for formula, domains in equations:
        if formula.tree.op != "==":
            continue
        alone = [side for side in formula.tree.operands if side.op == "name"]
        for node in [*alone, *_nodes_in(formula.tree)] if is_infeasible else alone:
            if (domain := _stepped(node, domains)) and (is_infeasible or domain.step.q != 1):
                if _is_met_by_a_step(formula.tree, domains, outline.parameters):
                    break
                yield (
                    f"{printable(formula.place)}: {node.data} takes steps, and an equation holds "
                    "only where a step meets it exactly. If it merely names a value, move it to "
                    "[define], or give it real = true."
                )
                return


def _stepped(node: Syntax, domains: Mapping[str, Domain]) -> Range | OpenRange | None:
    domain = domains.get(node.data) if node.op == "name" else None
    return domain if isinstance(domain, Range | OpenRange) else None


def _is_met_by_a_step(
    equation: Syntax, domains: Mapping[str, Domain], parameters: Mapping[str, fmpq]
) -> bool:
    """As x + y == 10 is: one term takes every whole number, and all the rest is whole."""

    def is_whole(node: Syntax) -> bool:
        if domain := _stepped(node, domains):
            return bool(domain.start.q == domain.step.q == 1)
        if node.op == "name":
            return node.data in parameters and parameters[node.data].q == 1
        if node.op == "**":
            return node.operands[1].op == "number" and node.operands[1].data >= 0
        return node.data.q == 1 if node.op == "number" else node.op in ("==", "+", "neg", "*")

    def takes_every_whole(term: Syntax) -> bool:
        if not (domain := _stepped(term, domains)) or uses[term.data] > 1:
            return False
        return bool(domain.step.p == (domain.start / domain.step).q == 1)

    nodes = _nodes_in(equation)
    uses = Counter(node.data for node in nodes if node.op == "name")
    odd = [node for node in nodes if not is_whole(node)]
    terms = [x for side in equation.operands for x in (side.operands if side.op == "+" else [side])]
    return len(odd) < 2 and any(takes_every_whole(x) and odd in ([], [x]) for x in terms)


def _nodes_in(tree: Syntax) -> list[Syntax]:
    nodes, seen = [tree], {tree}
    for node in nodes:
        fresh = [operand for operand in node.operands if operand not in seen]
        seen.update(fresh)
        nodes += fresh
    return nodes
