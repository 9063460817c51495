"""Reads each sheet of a file in its long layout, or else as a published table."""

from collections.abc import Iterator
from itertools import islice

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.settings import NO_OPTIONS
from fscreen_cli.analysis.summaries import Heading, Source, Summary, invalid
from fscreen_cli.readers.files import File
from fscreen_cli.readers.sheets.columns import find_header
from fscreen_cli.readers.sheets.grid import Sheet, delimited
from fscreen_cli.readers.sheets.long import read_long

_HEADER_SEARCH_ROWS = 100
_NEEDED = (
    "A sheet needs the columns id, group, n, mean and sd (one row for each group), or id, name, "
    "n, p, r2 and t (one row for each test), or a table of means for three or more groups."
)


def open_sheets(file: File, text: str | None) -> list[Sheet]:
    if text is not None:
        return [delimited(text)]
    from fscreen_cli.readers.sheets.workbook import workbook_sheets

    return workbook_sheets(file)


def read_sheets(file: File, text: str | None) -> Iterator[Summary]:
    sheets = [sheet for sheet in open_sheets(file, text) if any(sheet.rows())]
    unused = []
    for sheet in sheets:
        try:
            summaries = list(_read_sheet(file, sheet))
        except InputError as error:
            source = Source(file.name, None, sheet.name and f"sheet {sheet.name}")
            summaries = [invalid(Heading(sheet.name or file.stem, source, NO_OPTIONS), error)]
        if not summaries:
            unused.append(sheet)
        yield from summaries
    if len(unused) == len(sheets):
        line, cells = next(sheets[0].rows()) if sheets else (1, [])
        raise InputError(
            f"No usable header was found; the first row is {_shown(cells)}. {_NEEDED}", line
        )
    for sheet in unused:
        file.warn(f"The sheet {quoted(sheet.name)} has nothing to check.")


def _shown(cells: list[str]) -> str:
    return quoted(", ".join(filter(None, cells)))


def _read_sheet(file: File, sheet: Sheet) -> Iterator[Summary]:
    if header := find_header(islice(sheet.rows(), _HEADER_SEARCH_ROWS)):
        return read_long(file, sheet, header)
    from fscreen_cli.readers.documents.reader import read_wide_sheet

    return read_wide_sheet(file, sheet)
