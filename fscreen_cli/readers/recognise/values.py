"""What a cell's text looks like: a mean with a spread, a count, a range, a p-value."""

import re
from collections.abc import Iterable
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Number, PrintedP
from fscreen_cli.readers.numerals import parse_number, parse_p

_DIGITS = r"(?:\d{1,3}(?:[, ]\d{3})+(?![\d,])(?:[.·]\d+)?|\d+(?:[.,·]\d+)?|[.·]\d+)"
_N = rf"(?:[-+] ?)?{_DIGITS}(?:[eE][-+]?\d+)?"
# Marks of a post hoc test that are not raised.
_LETTERS = r"(?: ?[a-hx-zA-H]{1,4}(?:, ?[a-hx-zA-H])*(?![A-Za-z])|[$&@]{1,3})?"
_KIND = r"(?i:(s\.?d\.?|s\.?e\.?m?\.?) ?[=:]? ?)?"
_RANGE = rf"{_N} ?(?:-|—|to|;|,|~|/) ?{_N}"
_SIZE = (
    r"(?<![A-Za-z])(?:[nN] ?[=:] ?|[Nn]o\.? ?= ?|(?<=\()[nN] )"
    r"(\d{1,3}(?:[, ]\d{3})+(?!\d)|\d+)(?![\d.]*\d)"
)
_UNIT = re.compile(r"(?<=[\d)]) ?((?![a-hx-zA-H]+$)[A-Za-zµμ°][A-Za-zµμ°/²]+)$")
SIZE = re.compile(_SIZE)
_NAMED = "(?:range:? ?)?"
_AFTER = rf"{_LETTERS}(?:[ ,;]*[(\[] ?{_NAMED}{_RANGE} ?[)\]]|[ ,;]+{_NAMED}{_RANGE})?{_LETTERS}"
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"
_PAIRS = (
    re.compile(rf"({_N}) ?%?{_LETTERS} ?[(\[]? ?{_PLUS_MINUS} ?{_KIND}({_N}) ?%? ?[)\]]?{_AFTER}"),
    re.compile(rf"({_N}){_LETTERS} ?[(\[] ?{_KIND}({_N}) ?(?:[;,] {_RANGE})?[)\]]{_AFTER}"),
)
_SAME_SIGN = re.compile(rf"-?([$£€]){_N} ?[(±] ?\1?{_N}\)?|{_N} ?(%) ?\({_N} ?%\)")
_THIRD = re.compile(r"(.+[±(][^(\[;]+?)(?: ?[(\[](\d{1,6})[)\]]|(?<=\))[;,] (\d{1,6}))")
_SINGLE = re.compile(rf"({_N}){_LETTERS}")
_BRACKETED = re.compile(rf"[(\[] ?±? ?({_N}) ?[)\]]|± ?({_N}){_LETTERS}")
_WITH_RANGE = re.compile(rf"(?:{_N} ?%? ?)?[(\[] ?{_RANGE} ?%? ?[)\]].*|{_RANGE}")
_COUNT = re.compile(
    r"[\d, ]+(?:/ ?\d+)? ?[(\[] ?<?[\d.,·]+ ?% ?[)\]]"
    r"|[\d.,·]+ ?%(?: ?\(\d+(/\d+)?\))?|\d+ ?/ ?\d+.*"
)
_NOTHING = re.compile(r"[-—.·/ ]*|n\.?/?[adr]\.?", re.I)


class Shape(StrEnum):
    EMPTY = auto()
    PLUS_MINUS = auto()
    PARENTHESES = auto()
    NUMBER = auto()
    BRACKETED = auto()
    SIZE = auto()
    RANGE = auto()
    COUNT = auto()
    OTHER = auto()


class Value(NamedTuple):
    shape: Shape
    first: Number | None = None
    second: Number | None = None
    n: int | None = None
    spread: str | None = None  # "sd" or "se", when the cell itself says
    unit: str | None = None
    third: int | None = None  # a whole number after the pair, which may be its n

    @property
    def is_pair(self) -> bool:
        return self.shape in (Shape.PLUS_MINUS, Shape.PARENTHESES)


def size_in(text: str) -> int | None:
    found = SIZE.search(text)
    return int(re.sub(r"\D", "", found[1])[:15]) if found else None


def table_decimal(texts: Iterable[str]) -> str | None:
    """The decimal mark that most cells prove; a point if none does, and None on a tie."""
    joined = " ".join(texts)
    points = len(re.findall(r"\d[.·](?:\d{1,2}|\d{4,})\b|\b0[.·]\d", joined))
    commas = len(re.findall(r"\d,(?:\d{1,2}|\d{4,})\b|\b0,\d", joined))
    return "," if commas > points else "." if points > commas or not commas else None


@lru_cache(maxsize=1 << 14)
def read_value(text: str, decimal: str | None) -> Value:
    if _NOTHING.fullmatch(text):
        return Value(Shape.EMPTY)
    if len(text) > 120:
        return Value(Shape.OTHER)
    try:
        return _classify(text, decimal)
    except InputError:
        return Value(Shape.OTHER)


def _classify(text: str, decimal: str | None) -> Value:
    n = size_in(text)
    if n is not None:
        if re.match(rf"[(\[]? ?{_SIZE}", text) and not re.search(r"±|\d\.\d", text):
            return Value(Shape.SIZE, n=n)
        text = re.sub(r"[(\[] ?[)\]]|[,;] ?(?=[)\]])", "", SIZE.sub("", text)).strip(" ,;")
    if (ending := _THIRD.fullmatch(text)) and (pair := read_value(ending[1], decimal)).is_pair:
        return pair._replace(n=n, third=int(ending[2] or ending[3]))
    if same_sign := _SAME_SIGN.fullmatch(text):
        text = text.replace(same_sign[1] or same_sign[2], "")
    unit = _UNIT.search(text)
    for shape, pattern in zip((Shape.PLUS_MINUS, Shape.PARENTHESES), _PAIRS, strict=True):
        if found := pattern.fullmatch(text[: unit.start()] if unit else text):
            first, second = _number(found[1], decimal), _number(found[3], decimal)
            if shape is Shape.PARENTHESES and _could_be_range(first, found[3], decimal):
                return Value(Shape.RANGE)
            spread = found[2] and found[2].lower().replace(".", "")[:2]
            return Value(shape, first, second, n, spread, unit and unit[1])
    if found := _SINGLE.fullmatch(text):
        return Value(Shape.NUMBER, _number(found[1], decimal), n=n)
    if found := _BRACKETED.fullmatch(text):
        return Value(Shape.BRACKETED, _number(found[1] or found[2], decimal))
    if _COUNT.fullmatch(text):
        return Value(Shape.COUNT)
    return Value(Shape.RANGE if _WITH_RANGE.fullmatch(text) else Shape.OTHER)


def _number(text: str, decimal: str | None) -> Number:
    return parse_number(text.lstrip("+"), decimal)


def _could_be_range(centre: Number, inside: str, decimal: str | None) -> bool:
    """98 (69,132) is a median with quartiles, not a mean with an SD of 69,132."""
    ends = re.fullmatch(r"(\d+)[, ](\d+)", inside)
    if not ends or decimal == ",":
        return False
    return len(ends[2]) != 3 or int(ends[1]) <= centre.value <= int(ends[2])


def read_p(text: str) -> PrintedP | None:
    labelled = re.search(r"(?i)\bp ?([=<>≤≥] ?[\d.,·]*\d(?:e-\d+)?)", text)
    for candidate in (
        text,
        re.sub(r"(?<=\d) ?(?:[a-h]|\(?NS\)?|\(?ns\)?)$", "", text),
        labelled and labelled[0],
    ):
        try:
            if candidate:
                return parse_p(candidate)
        except InputError:
            continue
    return None
