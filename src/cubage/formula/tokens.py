"""Splitting a formula into numbers, names and symbols."""

import re
from collections.abc import Iterator

KEYWORDS = frozenset({"and", "or", "not", "if", "else"})
NAME = re.compile(r"[^\W\d]\w*")

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_TOKEN = re.compile(
    rf"""
    (?P<number>(?:{_DIGITS}\.?(?:{_DIGITS})?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?)
    |(?P<call>{NAME.pattern})\s*\(
    |(?P<name>{NAME.pattern}(?:\.{NAME.pattern})?)
    |(?P<symbol>\*\*|//|<=|>=|==|!=|<>|\S)
    """,
    re.VERBOSE,
)
_SPELLINGS = {
    "^": "**",
    "×": "*",
    "·": "*",
    "÷": "/",
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "<>": "!=",
    "=": "==",
}


def tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Kind, text and offset of each token. A "call" is a name with its opening bracket."""
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup
        assert kind is not None
        word = match[kind]
        yield kind, _SPELLINGS.get(word, word), match.start()
