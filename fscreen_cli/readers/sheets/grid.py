"""Rows of text from CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise
from operator import itemgetter
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits
from fscreen_cli.readers.numerals import decimal_mark

Row = tuple[int, list[str]]
_SEPARATORS = "\t;,|"


class Sheet(NamedTuple):
    """`rows` gives each non-empty row with its line, afresh on every call."""

    name: str | None
    rows: Callable[[], Iterator[Row]]
    separator: str | None = None


def delimited(text: str) -> Sheet:
    if stated := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.I):
        text, separator = text[stated.end() - 1 :], stated[1]
    else:
        sample = text[:200_000]
        separator = max(_SEPARATORS, key=lambda candidate: _evenness(sample, candidate))
    return Sheet(None, lambda: _rows(text, separator), separator)


def _rows(text: str, separator: str) -> Iterator[Row]:
    # StringIO would hold four bytes for each character of a large file.
    lines = map(itemgetter(0), re.finditer(r"[^\n]*\n|[^\n]+", text))
    closed = _closing_stray_quotes(lines, separator) if '"' in text else lines
    reader = csv.reader(closed, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if len(cells) > limits.COLUMNS:
                raise InputError(f"The row exceeds the limit of {limits.COLUMNS:,} columns.", line)
            cells = list(map(str.strip, cells))
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"The row cannot be read ({error}). Check its quotes.", line) from None


def _closing_stray_quotes(lines: Iterator[str], separator: str) -> Iterator[str]:
    """A quote that is opened and never closed would swallow the rows below it."""
    mark = re.escape(separator)
    opens = re.compile(rf'(?:^|{mark}) *"(?:[^"]|"")*$')
    number = re.compile(rf"(?<={mark}) *-?\d[\d.,]*? *(?={mark}|$)")
    for line, following in pairwise(chain(lines, [""])):
        is_open = line.count('"') % 2 and opens.search(line)
        if is_open and following.count('"') % 2 == 0 and len(number.findall(following)) >= 3:
            line = line.rstrip("\n") + '"\n'
        yield line


def _evenness(sample: str, separator: str) -> tuple[int, int]:
    """How many rows share the usual width, counting that width only if a row of words has it.

    Decimal commas split rows evenly too, but they do not split the header.
    """
    try:
        rows = list(islice(csv.reader(io.StringIO(sample), delimiter=separator), 200))
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    headed = {len(row) for row in rows if sum(bool(re.search(r"[^\W\d]", c)) for c in row) > 1}
    others = _SEPARATORS[: _SEPARATORS.index(separator)]
    leftovers = sum(any(mark in cell for cell in row for mark in others) for row in rows)
    best = max((count for width, count in widths.items() if width in headed), default=0)
    return 2 * best - (leftovers if best else 0), len(widths) > 0


def infer_decimal(cells: Iterator[str], separator: str | None) -> str | None:
    """The decimal mark, if the cells show one and only one."""
    marks = {mark for cell in set(cells) if (mark := decimal_mark(cell))}
    if not marks and separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None
