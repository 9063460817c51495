"""Sheets with one row for each group or for each regression test."""

import re
from collections.abc import Iterator
from itertools import islice

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.summaries import Source, Summary
from fscreen_cli.readers.files import File
from fscreen_cli.readers.records.build import build
from fscreen_cli.readers.sheets.columns import Header
from fscreen_cli.readers.sheets.grid import Row, Sheet, infer_decimal
from fscreen_cli.readers.sheets.rows import NUMERIC_KEYS, to_record

_UNITS = re.compile(r"[(\[][^\d]*[)\]]|[-=_ ]*")


def read_long(file: File, sheet: Sheet, header: Header) -> Iterator[Summary]:
    for warning in header.warnings:
        file.warn(warning, header.line)
    numeric = [column for key, column in header.keys.items() if key in NUMERIC_KEYS]
    analyses = _by_id(file, sheet, header, numeric)
    if not analyses:
        raise InputError("The sheet has a header but no rows, so nothing to check.", header.line)
    cells = (row[c] for rows in analyses.values() for _, row in rows for c in numeric)
    texts = (cell for cell in cells if type(cell) is str)  # numeric cells say nothing of the locale
    decimal = file.reading.decimal or infer_decimal(islice(texts, 100_000), sheet.separator)
    for key in list(analyses):
        rows = analyses.pop(key)  # frees a large sheet's rows as it goes
        source = Source(file.name, rows[0][0], sheet.name and f"sheet {sheet.name}")
        name = key if isinstance(key, str) else f"row {key}"
        record = to_record(header, rows, decimal, is_stated=bool(file.reading.decimal))
        yield build(record, source, name or sheet.name or file.stem, decimal=decimal)


def _by_id(
    file: File, sheet: Sheet, header: Header, numeric: list[int]
) -> dict[str | int, list[Row]]:
    """Each analysis's rows. An empty id continues the one above."""
    width = len(header.cells)
    alone = not header.id_columns and "mean" not in header.keys
    analyses: dict[str | int, list[Row]] = {}
    parts = [""] * len(header.id_columns)
    shared: dict[str, str] = {}
    for line, cells in sheet.rows():
        if line <= header.line or cells == header.cells:
            continue
        cells += [""] * (width - len(cells))
        for position, column in enumerate(header.id_columns):
            if cells[column] and cells[column] != parts[position]:
                parts[position:] = [cells[column]] + [""] * (len(parts) - position - 1)
        if not any(any(map(str.isdigit, cells[c])) for c in numeric) and _is_aside(header, cells):
            if not all(map(_UNITS.fullmatch, cells)):
                text = " ".join(filter(None, cells))
                file.warn(
                    f"The row {quoted(text)} has no numbers, so it was read as a remark.", line
                )
            continue
        if type(cells[0]) is str and sheet.name is None:
            cells = [shared.setdefault(cell, cell) for cell in cells]  # repeats share memory
        key = line if alone else " / ".join(filter(None, parts))
        analyses.setdefault(key, []).append((line, cells))
    return analyses


def _is_aside(header: Header, cells: list[str]) -> bool:
    """A title, a footnote or a rule, as opposed to a group whose numbers are missing."""
    if all(map(_UNITS.fullmatch, cells)):
        return True
    filled = [column for column, cell in enumerate(cells) if cell]
    if cells[0].startswith("#"):
        return True
    is_sentence = len(cells[0].split()) > 3 or ":" in cells[0]
    swallowed_rows = "\n" in cells[0]
    return filled == [0] and not swallowed_rows and (header.keys.get("name") != 0 or is_sentence)
