"""Data files as data frames. Each frame's index holds the line on which a row stands."""

import io
import re
import warnings
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import pandas as pd

from fscreen_cli.analysis.errors import InputError, quoted, suggest
from fscreen_cli.readers import limits
from fscreen_cli.readers.files import File, Reading, load
from fscreen_cli.readers.inputs import binary_format
from fscreen_cli.readers.sheets.grid import Row, Sheet, delimited, infer_decimal
from fscreen_cli.readers.sheets.reader import open_sheets

# pandas would also take "None" for missing, which is a common name for a control group.
MISSING = ["", "NA", "N/A", "n/a", "na", "NaN", "nan", "NULL", "null", ".", "#N/A", "<NA>"]
_HEAD_BYTES = 2**20


class Table(NamedTuple):
    frame: pd.DataFrame
    decimal: str | None = None
    has_lines: bool = False


def from_frame(frame: pd.DataFrame) -> Table:
    return Table(frame.rename(columns=str))


def load_table(path: str, wording: str, sheet: str | None, reading: Reading) -> Table:
    """`wording` is the formula's text, whose words show which row is the header."""
    file = load(path, reading, limits.DATA_BYTES)
    if file.suffix == ".dta" or file.data.startswith(b"<stata_dta>"):
        return _statistical(file, "Stata")
    if file.suffix in (".xpt", ".xport") or file.data.startswith(b"HEADER RECORD*"):
        return _statistical(file, "SAS transport")
    if binary_format(file):
        return _workbook(file, wording, sheet)
    return _delimited(file, wording)


def _statistical(file: File, kind: str) -> Table:
    try:
        if kind == "Stata":
            frame = pd.read_stata(io.BytesIO(file.data))
        else:
            encoding = file.reading.encoding or "latin-1"
            frame = pd.read_sas(io.BytesIO(file.data), format="xport", encoding=encoding)
            # pandas decodes the format's zero as its smallest number.
            numeric = frame.select_dtypes("number")
            frame[numeric.columns] = numeric.mask(numeric.abs() < 1e-78, 0.0)
    except Exception as error:  # pandas raises whatever its parser met
        raise InputError(
            f"This cannot be read as a {kind} file ({error}). Save it as CSV."
        ) from None
    frame.index = pd.RangeIndex(1, len(frame) + 1)
    return Table(frame)


def _header(sheet: Sheet, wording: str) -> tuple[int, Row]:
    """The row that names most of the formula's variables, else the first of the widest."""
    rows = list(islice(sheet.rows(), 100))
    if not rows:
        raise InputError("The file has no rows.")

    def score(cells: list[str]) -> tuple[int, int]:
        names = {cell for cell in cells if re.search(r"[^\W\d]", cell)}
        patterns = (rf"(?<![\w.]){re.escape(name)}(?![\w.])" for name in names)
        found = sum(bool(re.search(pattern, wording, re.I)) for pattern in patterns)
        return found, sum(map(bool, cells)) if names else 0

    best = max(rows, key=lambda row: score(row[1]))
    return score(best[1])[0], best


def _names(cells: list[str]) -> list[str]:
    return [" ".join(cell.split()) or f"(column {i})" for i, cell in enumerate(cells, 1)]


def _workbook(file: File, wording: str, wanted: str | None) -> Table:
    sheets = {str(sheet.name): sheet for sheet in open_sheets(file, None) if any(sheet.rows())}
    if wanted is not None and wanted not in sheets:
        raise InputError(f"There is no sheet {quoted(wanted)}. {suggest(wanted, sheets)}")
    if not sheets:
        raise InputError("The workbook has no rows.")
    headers = {name: _header(sheets[name], wording) for name in ([wanted] if wanted else sheets)}
    most = max(score for score, _ in headers.values())
    name, *others = (name for name, (score, _) in headers.items() if score == most)
    if others and most:
        listed = ", ".join(map(quoted, [name, *others]))
        raise InputError(f"The sheets {listed} all fit the formula. Choose one with --sheet.")
    line, cells = headers[name][1]
    rows = {number: row for number, row in sheets[name].rows() if number > line}
    typed = (cell for row in rows.values() for cell in row if type(cell) is str)
    decimal = file.reading.decimal or infer_decimal(typed, None)
    values = [[c if type(c) is str else float(c) for c in row] for row in rows.values()]
    frame = pd.DataFrame(values, index=list(rows), columns=_names(cells), dtype=object)
    return Table(frame, decimal, has_lines=True)


def _delimited(file: File, wording: str) -> Table:
    encoding = file.encoding()
    head = file.data[:_HEAD_BYTES].decode(encoding, errors="ignore").encode()
    sheet = delimited(replace(file, data=head, reading=Reading("utf-8")).text())
    line, cells = _header(sheet, wording)[1]
    body = (row for number, row in islice(sheet.rows(), 2000) if number > line)
    decimal = file.reading.decimal or infer_decimal(
        (c for row in body for c in row), sheet.separator
    )
    try:
        with io.TextIOWrapper(io.BytesIO(file.data), encoding) as text, warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            warnings.simplefilter("error", pd.errors.ParserWarning)
            for _ in range(line + sum(cell.count("\n") for cell in cells)):
                text.readline()
            frame = pd.read_csv(
                text,
                sep=sheet.separator,
                header=None,
                names=range(len(cells) + 1),  # a spare column reveals rows that are too long
                index_col=False,
                decimal=decimal or ".",
                na_values=MISSING,
                keep_default_na=False,
                skipinitialspace=True,
                skip_blank_lines=False,
            )
    except (pd.errors.ParserError, pd.errors.ParserWarning, UnicodeError) as error:
        if place := re.search(r"fields in line (\d+)", str(error)):
            raise _too_long(len(cells), line + int(place[1])) from None
        message = f"The rows cannot be read ({str(error).strip()}). Check quotes and separators."
        raise InputError(message, line) from None
    frame.index = pd.RangeIndex(line + 1, line + 1 + len(frame))
    if (overflow := frame.pop(len(cells)).first_valid_index()) is not None:  # type: ignore[arg-type]
        raise _too_long(len(cells), int(str(overflow)))
    frame.columns = pd.Index(_names(cells))
    return Table(frame, decimal, has_lines=True)


def _too_long(width: int, line: int) -> InputError:
    return InputError(
        f"The row has more cells than the header's {width}. Put quotes around values that "
        "contain the separator, such as decimal commas.",
        line,
    )
