"""Makes each column that a formula uses numeric or a factor, and drops incomplete rows."""

import re
from collections.abc import Collection
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd
from pandas.api import types

from fscreen_cli.analysis.errors import InputError, quoted, suggest
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.readers.data.frames import MISSING, Table
from fscreen_cli.readers.numerals import parse_number, tidy

_MOST_LEVELS = 3000
_MOST_CELLS = 2_000_000_000


def prepare(
    table: Table, names: list[str], factors: Collection[str]
) -> tuple[pd.DataFrame, list[Note]]:
    """`factors` names the columns that the formula declares to be factors."""
    columns = {name: _typed(table, name, name in factors) for name in names}
    frame = pd.DataFrame(columns, copy=False)
    notes = []
    missing = frame.isna()
    if (incomplete := missing.any(axis=1).to_numpy()).any():
        is_empty = table.frame[incomplete].map(_is_blank).all(axis=1).to_numpy() & table.has_lines
        counts = missing[incomplete][~is_empty].sum()
        if dropped := int((~is_empty).sum()):
            causes = ", ".join(f"{name}: {count:,}" for name, count in counts.items() if count)
            message = (
                f"{dropped:,} of {len(frame) - int(is_empty.sum()):,} rows were dropped for "
                f"missing values ({causes})."
            )
            notes.append(Note(Code.ROWS_DROPPED, message))
        frame = frame[~incomplete]
    if len(frame) < 2:
        cause = f" {notes[0].message}" if notes else ""
        raise InputError(f"There are too few rows: {len(frame)} can be used.{cause}")
    for name in names:
        if isinstance(frame[name].dtype, pd.CategoricalDtype):
            frame[name] = frame[name].cat.remove_unused_categories()
            levels = list(frame[name].cat.categories)
            notes += _check_levels(name, levels, len(frame)) or _lone_level(name, frame[name])
        elif name in factors:
            _check_levels(name, list(frame[name].unique()), len(frame))
    return frame, notes


def _is_blank(value: Any) -> bool:
    return bool(pd.isna(value)) or not str(value).strip()


def _column(frame: pd.DataFrame, name: str) -> "pd.Series[Any]":
    titles = [str(title) for title in frame.columns]
    matches = [i for i, title in enumerate(titles) if title == name]
    matches = matches or [
        i for i, title in enumerate(titles) if title.casefold() == name.casefold()
    ]
    if not matches:
        raise InputError(f"The data have no column {quoted(name)}. {suggest(name, titles)}")
    if len(matches) > 1:
        raise InputError(f"{len(matches)} columns are named {quoted(name)}. Rename all but one.")
    return frame.iloc[:, matches[0]]


def _typed(table: Table, name: str, is_factor: bool) -> "pd.Series[Any]":
    column = _column(table.frame, name)
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column
    if types.is_datetime64_any_dtype(column) or types.is_complex_dtype(column):
        raise InputError(f"The column {quoted(name)} holds {column.dtype}. Convert it to numbers.")
    if not types.is_numeric_dtype(column):
        column = _from_text(table, name, column, is_factor)
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column
    column = column.astype(float)
    if (infinite := np.isinf(column.to_numpy())).any():
        raise _bad_value(table, name, column, int(infinite.argmax()), "but it must be finite.")
    if is_factor and (column.dropna() % 1 == 0).all() and column.abs().max() < 2**53:
        return column.astype("Int64").astype("category")  # levels read 2, not 2.0
    return column


def _from_text(
    table: Table, name: str, column: "pd.Series[Any]", is_factor: bool
) -> "pd.Series[Any]":
    codes, distinct = pd.factorize(column)
    texts = [" ".join(normalize("NFC", tidy(str(value))).split()) for value in distinct]
    numbers = np.full(len(texts) + 1, np.nan)  # the code -1, for missing, picks the last
    problems: dict[int, str] = {}
    for code, (value, text) in enumerate(zip(distinct, texts, strict=True)):
        try:
            if text not in MISSING:
                is_text = isinstance(value, str | bool)
                numbers[code] = parse_number(text, table.decimal).value if is_text else float(value)
        except (InputError, TypeError) as error:
            problems[code] = str(error)
    if not problems:
        return pd.Series(numbers[codes], index=column.index)
    is_word = np.isin(codes, list(problems))
    parsed = int(np.isfinite(numbers[codes]).sum())
    looks_numeric = parsed > is_word.sum() or np.isfinite(numbers).sum() > max(len(problems), 5)
    ambiguous = [code for code, problem in problems.items() if "could mean" in problem]
    if ambiguous or (looks_numeric and not is_factor):
        row = int((np.isin(codes, ambiguous) if ambiguous else is_word).argmax())
        advice = (
            f"{problems[codes[row]]} Or give --decimal."
            if ambiguous
            else "but its other values are numbers. Correct it, empty the cell if it is missing, "
            f"or write C({name}) in the formula to make the column a factor."
        )
        raise _bad_value(table, name, column, row, advice)
    labels = np.array([None if text in MISSING else text for text in texts] + [None], dtype=object)
    return pd.Series(pd.Categorical(labels[codes]), index=column.index)


def _bad_value(
    table: Table, name: str, column: "pd.Series[Any]", row: int, problem: str
) -> InputError:
    place = "" if table.has_lines else f" in row {column.index[row]}"
    message = f"The column {quoted(name)} has {quoted(column.iloc[row])}{place}, {problem}"
    return InputError(message, int(column.index[row]) if table.has_lines else None)


def _check_levels(name: str, levels: list[Any], rows: int) -> list[Note]:
    if len(levels) < 2:
        raise InputError(f"{quoted(name)} is {quoted(levels[0])} in every row used. Leave it out.")
    if len(levels) > _MOST_LEVELS or len(levels) * rows > _MOST_CELLS or len(levels) == rows:
        raise InputError(
            f"{quoted(name)} has {len(levels):,} different values in {rows:,} rows, such as "
            f"{quoted(levels[0])}: too many for a factor. If they are numbers, write digits alone."
        )
    seen: dict[str, str] = {}
    for level in map(str, levels):
        # Signs and decimal points tell levels apart: HER2+ and HER2-, 1.5 and 15.
        spelling = re.sub(r"[\s_'\"]|[.,;:](?!\d)|(?<=\w)-(?=[^\W\d])", "", level.casefold())
        if (twin := seen.setdefault(spelling, level)) != level:
            message = (
                f"{quoted(twin)} and {quoted(level)} were taken as different levels of {name}."
            )
            return [Note(Code.READING, message)]
    return []


def _lone_level(name: str, column: "pd.Series[Any]") -> list[Note]:
    """A level with one row among well-filled ones is often a typing error."""
    counts = column.value_counts()
    if counts.iloc[-1] > 1 or counts.median() < 3:
        return []
    message = f"The level {quoted(counts.index[-1])} of {name} has one row. Check its spelling."
    return [Note(Code.READING, message)]
