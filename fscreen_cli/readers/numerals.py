"""Printed numbers, counts and p-values. Each error finishes a sentence that shows the value."""

import re
from functools import lru_cache

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Number, PrintedP
from fscreen_cli.readers import limits

# Unicode normalisation would also turn a superscript footnote mark into one more digit.
LOOK_ALIKES: dict[int, str] = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−‐‑‒–﹣"), "-"),
    **dict.fromkeys([0xA0, 0x202F, 0x205F, 0x3000, *range(0x2000, 0x200B)], " "),
    **dict.fromkeys([0xAD, 0xFEFF, 0x2060, *range(0x200B, 0x2010)], ""),
}
_DOTS = str.maketrans("·⋅∙", "...")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")

_PLAIN = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:[eE]([-+]?\d{1,4}))?", re.ASCII)
_TIMES_TEN = re.compile(r"\s*[x×*]\s*10(?:\^\{?|(?=[-⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]))([-+⁻⁺]?[\d⁰¹²³⁴⁵⁶⁷⁸⁹]+)\}?$")
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?")
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_PRINTED_P = re.compile(r"(?:p(?:[- ]?value)?\s*)?(<=|>=|[=<>≤≥⩽⩾:]?)\s*(.+?)[\s*]*", re.I | re.S)
_NOT_SIGNIFICANT = re.compile(r"n\.?\s?s\.?|no[nt][- ]?significant", re.I)


def tidy(text: str) -> str:
    return (text if text.isascii() else text.translate(LOOK_ALIKES)).strip()


def decimal_mark(text: str) -> str | None:
    """The decimal mark that this cell proves its file uses, if any."""
    found = re.fullmatch(r"[-+<]?[\d.,' ]*([.,])\d+(?:[eE][-+]?\d+)?", text := tidy(text))
    if not found or _EITHER.fullmatch(text):
        return None
    return found[1] if text.count(found[1]) == 1 else None


def _plain(text: str, decimal: str | None) -> str:
    """The same digits with a decimal point and no grouping. `decimal` is the mark, if known."""
    text = re.sub(r"^([-+]) +", r"\1", tidy(text).translate(_DOTS))
    text = _TIMES_TEN.sub(lambda match: "e" + match[1].translate(_SUPERSCRIPTS), text)
    if _SPACED.fullmatch(text):
        return re.sub("[ '’]", "", text).replace(",", ".")
    if either := _EITHER.fullmatch(text):
        mark, whole, fraction = either[1], re.sub("[.,]", "", text), text.replace(",", ".")
        if mark == (decimal or "."):
            return fraction
        if decimal == ".":
            return whole
        raise InputError(f"which could mean {whole} or {fraction}. Write it without separators.")
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text):
            return text.replace(mark, "").replace(",", ".")
    return text.replace(",", ".")


@lru_cache(maxsize=1 << 15)
def parse_number(text: str, decimal: str | None = None) -> Number:
    found = None if decimal == "," else _PLAIN.fullmatch(text)
    found = found or _PLAIN.fullmatch(text := _plain(text, decimal))
    if not found:
        if re.fullmatch(r"[-+]?\.?(nan|inf|infinity|∞)", text, re.I):
            raise InputError("but it must be a finite number.")
        raise InputError("which is not a number. Write digits alone, such as 7.60.")
    value, last_digit = float(text), int(found[2] or 0) - len(found[1] or "")
    if abs(value) > 1e100 or last_digit > 100 or (value and abs(value) < 1e-100):
        raise InputError("but its size must lie between 1e-100 and 1e100. Change the unit.")
    return Number(value, 0.5 * 10.0**last_digit, text)


@lru_cache(maxsize=1 << 12)
def parse_count(text: str, decimal: str | None = None) -> int:
    text = tidy(text)
    if (either := _EITHER.fullmatch(text)) and either[1] != (decimal or "."):
        return int(text.replace(either[1], ""))
    if either and decimal is None and text.endswith("000"):
        raise InputError("which could hold a thousands separator. Write digits alone.")
    try:
        value = parse_number(text, decimal).value
    except InputError:
        value = 0.5
    if not value.is_integer() or re.match(r"0\d\d", text):
        raise InputError("but it must be a whole number, such as 150.")
    if value > limits.COUNT:
        raise InputError(f"but counts above {limits.COUNT:,} are not supported.")
    return int(value)


@lru_cache(maxsize=1 << 12)
def parse_p(text: str) -> PrintedP:
    """A p-value as printed: .03, <0.001, P = 2e-16, NS."""
    found = _PRINTED_P.fullmatch(text := tidy(text))
    if found and _NOT_SIGNIFICANT.fullmatch(found[2]):
        return PrintedP(text, None, 1.0)
    digits = None
    if found and not _EITHER.fullmatch(found[2]):
        digits = _PLAIN.fullmatch(_plain(found[2], None))
    elif found:
        digits = _PLAIN.fullmatch(found[2].replace(",", "."))
    if not found or not digits or not 0 <= (value := float(digits[0])) <= 1:
        raise InputError("but it must be a p-value as printed, such as .03, <0.001 or NS.")
    relation = found[1][:1]
    error = 0.5 * 10.0 ** min(int(digits[2] or 0) - len(digits[1] or ""), 0)
    if relation == "<" and 2e-16 <= value <= 2.22e-16:  # R's rounded machine epsilon
        return PrintedP(text, 0.0, 2.3e-16)
    if relation and relation in "<≤⩽":
        return PrintedP(text, 0.0, value if found[1] == "<" and value else value + error)
    if relation and relation in ">≥⩾":
        return PrintedP(text, value if found[1] == ">" else value - error, 1.0)
    return PrintedP(text, max(value - error, 0.0), min(value + error, 1.0))
