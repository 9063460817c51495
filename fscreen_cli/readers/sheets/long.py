"""Sheets with one row for each group or for each regression test."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice, takewhile

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.summaries import Source, Summary
from fscreen_cli.readers.files import File
from fscreen_cli.readers.records.build import build
from fscreen_cli.readers.records.fields import Fields, Record
from fscreen_cli.readers.records.heading import SETTING_KEYS, read_options
from fscreen_cli.readers.sheets.columns import Header
from fscreen_cli.readers.sheets.grid import Row, Sheet, infer_decimal
from fscreen_cli.readers.sheets.rows import NUMERIC_KEYS, to_record

_UNITS = re.compile(r"[(\[][^\d]*[)\]]|[-=_ ]*")
_DIGIT = re.compile(r"\d")
_SETTING = re.compile(rf"(?i)({'|'.join(SETTING_KEYS)})(?: ?[=:] ?| )(\S+)")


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
    options = _settings_above(file, sheet, header)
    for key in list(analyses):
        rows = analyses.pop(key)  # frees a large sheet's rows as it goes
        source = Source(file.name, rows[0][0], sheet.name and f"sheet {sheet.name}")
        name = key if isinstance(key, str) else f"row {key}"
        record = to_record(header, rows, decimal, is_stated=bool(file.reading.decimal))
        yield build(record, source, name or sheet.name or file.stem, options, decimal)


def _settings_above(file: File, sheet: Sheet, header: Header) -> Options:
    """Rows such as "alpha0, 0.01" above the header apply to the whole sheet."""
    record = Record()
    for line, cells in takewhile(lambda row: row[0] < header.line, sheet.rows()):
        if found := _SETTING.fullmatch(" ".join(filter(None, cells))):
            record.add(found[1], found[2], line)
    fields = Fields(record, Source(file.name))
    fields.allow(SETTING_KEYS)
    return read_options(fields)


def _by_id(
    file: File, sheet: Sheet, header: Header, numeric: list[int]
) -> dict[str | int, list[Row]]:
    """Each analysis's rows. An empty id continues the one above."""
    alone = not header.id_columns and "mean" not in header.keys
    analyses: dict[str | int, list[Row]] = {}
    spellings: dict[str, str] = {}
    for name, (line, cells) in _identified_rows(sheet, header):
        if not cells[numeric[0]].isdecimal() and _is_aside(header, cells, numeric):
            if not all(map(_UNITS.fullmatch, cells)):
                text = quoted(" ".join(filter(None, cells)))
                file.warn(f"The row {text} has no numbers, so it was read as a remark.", line)
            continue
        if not alone and name not in analyses:
            twin = spellings.setdefault(
                unicodedata.normalize("NFKC", name).casefold().rstrip("."), name
            )
            if twin != name and _completes(analyses[twin], cells, header):
                file.warn(f"The ids {quoted(twin)} and {quoted(name)} were read as one.", line)
                name = twin
        analyses.setdefault(line if alone else name, []).append((line, cells))
    return analyses


def _identified_rows(sheet: Sheet, header: Header) -> Iterator[tuple[str, Row]]:
    parts, name, width = [""] * len(header.id_columns), "", len(header.cells)
    for row in sheet.rows():
        line, cells = row
        if line <= header.line or cells == header.cells:
            continue
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        for position, column in enumerate(header.id_columns):
            if cells[column] and cells[column] != parts[position]:
                parts[position:] = [cells[column]] + [""] * (len(parts) - position - 1)
                name = " / ".join(filter(None, parts))
        yield name, row


def _completes(rows: list[Row], cells: list[str], header: Header) -> bool:
    """Whether the row brings a new group or test, rather than starting them all again."""
    column = header.keys.get("name")
    return column is not None and all(other[column] != cells[column] for _, other in rows)


def _is_aside(header: Header, cells: list[str], numeric: list[int]) -> bool:
    """A title, a footnote or a rule, as opposed to a group whose numbers are missing."""
    if any(_DIGIT.search(cells[column]) for column in numeric):
        return False
    if all(map(_UNITS.fullmatch, cells)):
        return True
    filled = [column for column, cell in enumerate(cells) if cell]
    if cells[0].startswith("#"):
        return True
    is_sentence = len(cells[0].split()) > 3 or ":" in cells[0]
    swallowed_rows = "\n" in cells[0]
    return filled == [0] and not swallowed_rows and (header.keys.get("name") != 0 or is_sentence)
