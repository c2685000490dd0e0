"""Text to syntax, by operator precedence. It never recurses, so length is no limit."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from itertools import islice

from cubage.errors import InputError, quote
from cubage.formula.commas import comma_doubts
from cubage.formula.numbers import TOO_MANY_DIGITS, rational
from cubage.formula.operators import COMPARISONS
from cubage.formula.percent import AS_SHARE, read_percent
from cubage.formula.syntax import Formula, Syntax, mistake
from cubage.formula.tokens import KEYWORDS, tokens
from cubage.pacing import paced

MAX_DEPTH = 200

BRACKET, CHOICE, OR, AND, NOT, COMPARE, SUM, PRODUCT, SIGN, POWER, ATOM = range(11)
PRECEDENCE = {
    "if": CHOICE,
    "or": OR,
    "and": AND,
    **dict.fromkeys(COMPARISONS, COMPARE),
    **dict.fromkeys(("+", "-"), SUM),
    **dict.fromkeys(("*", "/", "//", "%"), PRODUCT),
    "**": POWER,
}
_MENDS = {
    ",": "Commas only separate a function's arguments; write numbers as 1200.5.",
    ";": "Separate a function's arguments with commas.",
    ":": "There are no ranges of cells. List the values, with commas between them.",
    "for": "To repeat a formula, make a collection and write sum(collection, formula).",
    "[": "Use round brackets.",
    "{": "Use round brackets.",
    "&": "Write 'and'.",
    "|": "Write 'or'.",
}
_NO_UNITS = "A formula holds no units, currencies or suffixes such as k: write out plain numbers."
_GROUP = re.compile(r"0[0-9]")  # no number starts like this, but the end of 50,000 does
_ODD_POWER = re.compile(r"\^\s*[0-9]*[13579](?![\w.%])")


def _differs(typed: str, ours: str, theirs: str) -> str:
    return f"{typed} is read as {ours}, where a spreadsheet reads {theirs}. Write one of the two."


@dataclass(slots=True)
class _Pending:
    """A bracket, or a run of operators of one level, that waits for its last operand."""

    level: int
    symbols: list[str]
    offset: int


def parse(text: str, place: str) -> Formula:
    parser = _Parser(text, place)
    tree = parser.run()
    return Formula(tree, place, text, (*parser.doubts, *islice(comma_doubts(text), 1)))


class _Parser:
    def __init__(self, text: str, place: str) -> None:
        self.text = text
        self.place = place
        self.operands: list[Syntax] = []
        self.pending: list[_Pending] = []
        self.depth = 0
        self.doubts: dict[str, None] = {}

    def run(self) -> Syntax:
        wants_operand = True
        for kind, word, offset in paced(tokens(self.text)):
            if wants_operand:
                wants_operand = self._take_operand(kind, word, offset)
            else:
                wants_operand = self._take_operator(kind, word, offset)
        if wants_operand:
            raise self._error("the formula ends too early. Add a value.", len(self.text.rstrip()))
        self._reduce_above(BRACKET)
        if self.pending:
            raise self._error("this bracket is never closed. Add ')'.", self.pending[-1].offset)
        return self.operands[0]

    def _take_operand(self, kind: str, word: str, offset: int) -> bool:
        if kind == "number":
            if _GROUP.match(word) and self._follows_number_and_comma(offset):
                raise self._error(
                    f"{quote(word)} is not a number of its own. {_MENDS[',']}", offset
                )
            self.operands.append(Syntax("number", [], self._number(word, offset), offset))
            return False
        if kind == "name" and word not in KEYWORDS:
            self.operands.append(Syntax("field" if "." in word else "name", [], word, offset))
            return False
        if word == "not":
            self.pending.append(_Pending(NOT, ["not"], offset))
            if kind == "call":
                self._open("", offset)
        elif kind == "call" or word == "(":
            self._open(word if kind == "call" else "", offset)
        elif word == "-":
            self.pending.append(_Pending(SIGN, ["neg"], offset))
        elif word == ")" and self._in_empty_call():
            call = self.pending.pop()
            self.depth -= 1
            self.operands.append(Syntax("call", [], call.symbols[0], call.offset))
            return False
        elif word != "+" and not (word == "==" and not self.text[:offset].strip()):
            mend = _MENDS.get(word, "A formula holds only numbers, names and functions.")
            raise self._error(f"expected a value, found {quote(word)}. {mend}", offset)
        return True

    def _take_operator(self, kind: str, word: str, offset: int) -> bool:
        symbol = word.lower()
        if symbol == "%" and self._is_percent(offset):
            whole = self.operands.pop()
            share = Syntax("/", [whole, Syntax("number", [], rational(100))], None, offset)
            self.operands.append(
                replace(whole, data=whole.data / 100) if whole.op == "number" else share
            )
            return False
        if self.text[offset] == "^":
            self._doubt_power(offset)
        if symbol in PRECEDENCE:
            self._push(symbol, offset)
        elif symbol == "else":
            self._take_else(offset)
        elif word in (")", ","):
            return self._end_argument(word, offset)
        else:
            mend = self._mend_missing_operator(kind, word)
            raise self._error(f"expected an operator, found {quote(word)}. {mend}", offset)
        if kind == "call":
            self._open("", offset)
        return True

    def _is_percent(self, offset: int) -> bool:
        if self.text.startswith("%%", offset):  # R's remainder, and no percent of a percent
            raise self._error("write one % for a percent, or MOD(a, b) for a remainder.", offset)
        after_number = self.operands[-1].op == "number"
        is_percent, doubt = read_percent(self.text, offset, after_number=after_number)
        if doubt:
            self.doubts[doubt] = None
        return is_percent

    def _doubt_power(self, offset: int) -> None:
        level = self.pending[-1].level if self.pending else None
        if level == SIGN and not _ODD_POWER.match(self.text, offset):
            self.doubts[_differs("-x^2", "-(x^2)", "(-x)^2")] = None
        elif level == POWER:
            self.doubts[_differs("a^b^c", "a^(b^c)", "(a^b)^c")] = None

    def _mend_missing_operator(self, kind: str, word: str) -> str:
        """Multiplying is no mend for 50 000, nor is removing the mark from 32'."""
        is_after_number = self.operands[-1].op == "number"
        if word in _MENDS:
            return _MENDS[word]
        if kind == "symbol" and word != "(":
            return _NO_UNITS if is_after_number else "Remove it."
        if self.pending and self.pending[-1].symbols == ["%"]:  # 10% of x
            return AS_SHARE
        if word == "(" and self.operands[-1].op == "field":  # CEILING.MATH(x)
            return "No function has a dot in its name. Write * to multiply by a field."
        if is_after_number and kind == "number":
            return "Write a number without separators, as in 1200.5."
        if is_after_number and kind == "name":
            return f"Write * to multiply by a name. {_NO_UNITS}"
        return "Write * to multiply."

    def _follows_number_and_comma(self, offset: int) -> bool:
        before = self.text[max(0, offset - 40) : offset]
        return bool(re.search(r"(?<![\w.])[0-9]+\s*,\s*$", before))

    def _push(self, symbol: str, offset: int) -> None:
        level = PRECEDENCE[symbol]
        self._reduce_above(level)
        top = self.pending[-1] if self.pending else None
        if top and top.level == level and level not in (CHOICE, POWER):
            if level != PRODUCT or symbol == top.symbols[0] == "*":
                top.symbols.append(symbol)
                return
            self._reduce()
        self.pending.append(_Pending(level, [symbol], offset))

    def _take_else(self, offset: int) -> None:
        self._reduce_above(CHOICE)
        while self.pending and self.pending[-1].symbols == ["if", "else"]:
            self._reduce()
        if not self.pending or self.pending[-1].level != CHOICE:
            raise self._error("this 'else' has no 'if'. Write: a if test else b.", offset)
        self.pending[-1].symbols.append("else")

    def _open(self, function: str, offset: int) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            problem = f"brackets are nested past the limit of {MAX_DEPTH}. Name a part in [define]."
            raise self._error(problem, offset)
        self.pending.append(_Pending(BRACKET, [function], offset))

    def _in_empty_call(self) -> bool:
        if not self.pending:
            return False
        top = self.pending[-1]
        return top.level == BRACKET and len(top.symbols) == 1 and top.symbols[0] != ""

    def _end_argument(self, word: str, offset: int) -> bool:
        self._reduce_above(BRACKET)
        function = self.pending[-1].symbols[0] if self.pending else ""
        if word == ",":
            if not function:
                raise self._error(f"this comma is out of place. {_MENDS[',']}", offset)
            self.pending[-1].symbols.append(",")
            return True
        if not self.pending:
            raise self._error("this bracket was never opened. Remove it.", offset)
        bracket = self.pending.pop()
        self.depth -= 1
        if function:
            arguments = self._pop(len(bracket.symbols))
            self.operands.append(Syntax("call", arguments, function, bracket.offset))
            is_pasted = function != "log" or self.text.lstrip().startswith("=")
            if function.lower() == "log" and len(arguments) == 1 and is_pasted:
                self.doubts[_differs("LOG(x)", "LN(x)", "LOG10(x)")] = None
        return False

    def _reduce_above(self, level: int) -> None:
        while self.pending and self.pending[-1].level > level:
            self._reduce()

    def _reduce(self) -> None:
        run = self.pending.pop()
        op, offset = run.symbols[0], run.offset
        parts = self._pop(1 if run.level in (NOT, SIGN) else len(run.symbols) + 1)
        if run.level == CHOICE:
            if len(parts) < 3:
                raise self._error("this 'if' has no 'else'. Write: a if test else b.", offset)
            parts = [parts[1], parts[0], parts[2]]
        elif run.level == SUM:
            op = "+"
            for position, symbol in enumerate(run.symbols, 1):
                if symbol == "-":
                    parts[position] = Syntax("neg", [parts[position]], None, offset)
        elif run.level == COMPARE and len(parts) > 2:
            op = "chain"
            parts = [Syntax(s, parts[i : i + 2], None, offset) for i, s in enumerate(run.symbols)]
        self.operands.append(Syntax(op, parts, None, offset))

    def _pop(self, count: int) -> list[Syntax]:
        parts = self.operands[-count:]
        del self.operands[-count:]
        return parts

    def _number(self, word: str, offset: int) -> object:
        try:
            return rational(int(word) if len(word) < 19 and word.isdigit() else Decimal(word))
        except (InputError, InvalidOperation):
            raise self._error(TOO_MANY_DIGITS, offset) from None

    def _error(self, problem: str, offset: int) -> InputError:
        return mistake(problem, self.text, offset, self.place)
