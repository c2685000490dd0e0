"""Telling a percent from a remainder, by what stands around the %."""

import re

_NO_VALUE = re.compile(r"\s*(?:$|[),*/^×·÷<>=!≤≥≠%])")
_KEYWORD = re.compile(r"\s*(?P<word>if|else|and|or)\b\s*(?P<bracket>\()?", re.I)
_SIGN = re.compile(r"(?P<before>\s*)(?P<sign>[-+−])(?P<after>\s*)")
_MARK = re.compile(r"[(),]")

AS_SHARE = "Write a share of something as 25% * x."
_AS_PERCENT = "a % before a sign is read as a percent. MOD gives a remainder."
_AS_REMAINDER = "a % before a sign is read as a remainder. Write (x%) for a percent."
_BEFORE_A_VALUE = f"a % before a value is read as a remainder. {AS_SHARE}"


def read_percent(text: str, offset: int, *, after_number: bool) -> tuple[bool, str]:
    """Whether the % at `offset` is a percent, and a doubt where it could be either."""
    if _NO_VALUE.match(text, offset + 1):
        return True, ""
    if keyword := _KEYWORD.match(text, offset + 1):
        return not _is_a_value(keyword), ""
    is_apart = text[offset - 1].isspace()
    if not (sign := _SIGN.match(text, offset + 1)):
        follows = text[offset + 1]
        is_like_a_share = after_number and not is_apart and (follows.isspace() or follows == "(")
        return False, _BEFORE_A_VALUE * is_like_a_share
    is_plus = sign["sign"] == "+"  # which nobody puts before a divisor
    if is_apart and sign["before"] and not sign["after"]:  # 7 % -3
        return False, _AS_REMAINDER * is_plus
    if not is_apart and (is_plus or (sign["before"] and sign["after"])):  # x%+3, x% - 3
        return True, _AS_PERCENT * (not after_number)
    return (True, _AS_PERCENT) if after_number or is_plus else (False, _AS_REMAINDER)


def _is_a_value(keyword: re.Match[str]) -> bool:
    """In capitals it may be a name, as in 7 % OR + 1, and before a bracket a function."""
    text, end = keyword.string, keyword.end()
    if keyword["bracket"]:
        return _holds_arguments(text, end)
    return not keyword["word"].islower() and any(p.match(text, end) for p in (_NO_VALUE, _SIGN))


def _holds_arguments(text: str, start: int) -> bool:
    """As the bracket of IF (a, b, c) does, and that of 5% if (a) else b does not."""
    depth = 0
    for mark in _MARK.finditer(text, start):
        if depth == 0 and mark[0] != "(":
            return mark[0] == ","
        depth += (mark[0] == "(") - (mark[0] == ")")
    return False
