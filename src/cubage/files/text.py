"""Bytes to text, whatever the editor saved."""

import codecs
import re
from pathlib import Path

from cubage.errors import InputError

MAX_FILE_BYTES = 20 * 2**20

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Where a text reads as well in several of them, the first is taken.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "cp949", "gb18030")
_NOT_TEXT = "this is not a text file. Save it as plain text in UTF-8."


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file. Check the path.", source=str(path)) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({reason}). Check the path.", source=str(path)) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError("the file is over the limit of 20 MB.", source=str(path))
    return data


def decode(data: bytes, source: str) -> str:
    """Text with plain line ends, from Unicode in any form or a Windows code page."""
    try:
        text = data.decode(_unicode_form(data))
    except UnicodeDecodeError:
        text = _decode_code_page(data, source)
    if "\0" in text:
        raise InputError(_NOT_TEXT, source=source)
    # Old Windows tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if odd > len(head) / 4 > 8 * even:
        return "utf-16-le"
    if even > len(head) / 4 > 8 * odd:
        return "utf-16-be"
    return "utf-8"


def _decode_code_page(data: bytes, source: str) -> str:
    from charset_normalizer import from_bytes

    if any(byte < 9 or 13 < byte < 26 for byte in data[:4096]):
        raise InputError(_NOT_TEXT, source=source)
    matches = list(from_bytes(data, cp_isolation=list(_CODE_PAGES), threshold=0.5))
    if not matches:
        raise InputError("its encoding cannot be told. Save it as UTF-8.", source=source)
    least_chaos = min(match.chaos for match in matches)
    plausible = {
        encoding
        for match in matches
        if match.chaos <= least_chaos + 0.01
        for encoding in match.could_be_from_charset
    }
    return min((data.decode(page) for page in _CODE_PAGES if page in plausible), key=_broken_words)


def _broken_words(text: str) -> int:
    """The wrong code page gives signs within words, runs of accents, or mixed alphabets."""
    return len(re.findall(r"[a-z][¡-¿][a-z]|[£¥¯¿¹³][a-zà-ÿ]|[À-ž]{4}|[a-z][а-я]", text))
