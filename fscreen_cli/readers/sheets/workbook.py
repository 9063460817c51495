"""Rows of text from XLSX, XLS and ODS workbooks."""

import io
from functools import partial
from typing import Any

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.extras import needs
from fscreen_cli.readers.files import File
from fscreen_cli.readers.sheets.grid import Row, Sheet
from fscreen_cli.readers.sheets.layout import Layout, sheet_layouts


class StoredNumber(str):
    """The text of a numeric cell, whose point is a decimal point in every locale."""

    __slots__ = ()


def workbook_sheets(file: File) -> list[Sheet]:
    with needs("documents", "Reading a workbook"):
        from python_calamine import CalamineWorkbook

    sheets = []
    try:
        layouts = sheet_layouts(file.data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        for name in book.sheet_names:
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = _rows(values, layouts.get(name, {}))
            sheets.append(Sheet(name, partial(iter, rows)))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise InputError(
            f"The workbook cannot be opened ({error}). Save it again without a password, or as CSV."
        ) from None
    return sheets


def _rows(values: list[list[Any]], layout: Layout) -> list[Row]:
    rows = []
    for row, cells in enumerate(values):
        if any(cell != "" for cell in cells):
            texts = [_text(cell, layout.get((row, column), 0)) for column, cell in enumerate(cells)]
            if any(texts):
                rows.append((row + 1, texts))
    return rows


def _text(value: Any, decimals: int) -> str:
    """A number keeps all its stored digits, and gains the zeros that its format displays."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    text = f"{value:.15g}"
    if decimals and "e" not in text and len(text.partition(".")[2]) < decimals:
        text = f"{value:.{decimals}f}"
    return StoredNumber(text)
