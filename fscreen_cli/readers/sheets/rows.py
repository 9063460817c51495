"""The rows of one analysis as a record."""

import re
from collections.abc import Iterable

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.readers.numerals import parse_count, parse_number
from fscreen_cli.readers.records.fields import Record
from fscreen_cli.readers.records.heading import SETTING_KEYS
from fscreen_cli.readers.records.regression import MODEL_KEYS, SCREEN_KEYS, TERM_KEYS
from fscreen_cli.readers.sheets.columns import Header
from fscreen_cli.readers.sheets.grid import Row

_MEASURES = ("mean", "sd", "se", "f", "t", "estimate", "ci_low", "ci_high", "rse", *SCREEN_KEYS)
NUMERIC_KEYS = frozenset(["n", "p", "df", "m", "ci", *_MEASURES])
_GROUP_KEYS = ("name", "n", "mean", "sd", "se")
_ANOVA_KEYS = ("reported_p", "reported_test", "control", *SETTING_KEYS)
_MISSING = frozenset(["", "NA", "N/A", "n/a", "na", "-", "–", "—", ".", "#N/A"])
_TOTAL = re.compile(r"(grand )?totals?|all( groups)?|overall|sum|combined", re.I)


def to_record(header: Header, rows: list[Row], decimal: str | None, *, is_stated: bool) -> Record:
    record = Record.at(rows[0][0])
    keys = header.keys
    if header.extras and (extra := _extra(header, rows)):
        record["extra"] = extra
    try:
        _check_shape(header, rows)
        if decimal == ",":
            rows = [(line, _to_commas(header, cells, is_stated)) for line, cells in rows]
        if "mean" in keys and not any(_filled(header, rows, SCREEN_KEYS)):
            _add_groups(record, header, rows, decimal)
        else:
            _add_tests(record, header, rows, decimal)
    except InputError as error:
        record.fault = error
    return record


def _check_shape(header: Header, rows: list[Row]) -> None:
    width = len(header.cells)
    for line, cells in rows:
        if len(cells) > width and any(cells[width:]):
            raise InputError(
                f"The row has {len(cells)} cells but the header has {width}. Put quotes around "
                "values that contain the separator, such as decimal commas.",
                line,
            )


def _to_commas(header: Header, cells: list[str], is_stated: bool) -> list[str]:
    """Brings stored numbers, and thousands points if the user vouched for them, into line."""
    cells = list(cells)
    for key, column in header.keys.items():
        if key in NUMERIC_KEYS and type(cells[column]) is not str:
            cells[column] = cells[column].replace(".", ",")
        elif (
            is_stated and key in _MEASURES and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", cells[column])
        ):
            cells[column] = cells[column].replace(".", "")
    return cells


def _filled(header: Header, rows: list[Row], keys: Iterable[str]) -> list[tuple[str, int, str]]:
    return [
        (key, line, cells[column])
        for key in keys
        if (column := header.keys.get(key)) is not None
        for line, cells in rows
        if cells[column] not in _MISSING
    ]


def _extra(header: Header, rows: list[Row]) -> Record:
    """Each extra column's distinct values."""
    return Record(
        (title, "; ".join(dict.fromkeys(cells[column] for _, cells in rows if cells[column])))
        for title, column in header.extras.items()
    )


def _own(header: Header, row: Row, keys: Iterable[str]) -> Record:
    line, cells = row
    record = Record.at(line)
    for key in keys:
        column = header.keys.get(key)
        if column is not None and (key == "name" or cells[column] not in _MISSING):
            record[key] = cells[column]
    return record


def _add_shared(record: Record, found: list[tuple[str, int, str]], decimal: str | None) -> None:
    """Values that describe the whole analysis, given once or repeated."""
    for key, line, value in found:
        if key not in record:
            record.add(key, value, line)
        elif not _same(value, record[key], decimal):
            raise InputError(
                f"{key} is {quoted(value)} here but {quoted(record[key])} on line "
                f"{record.lines[key]}. Rows with one id must agree on it; give each model its own id.",
                line,
            )


def _same(first: str, second: str, decimal: str | None) -> bool:
    try:
        return first.lower() == second.lower() or (
            parse_number(first, decimal).value == parse_number(second, decimal).value
        )
    except InputError:
        return False


def _add_groups(record: Record, header: Header, rows: list[Row], decimal: str | None) -> None:
    groups = [_own(header, row, _GROUP_KEYS) for row in rows]
    for group in groups:
        if "sd" in group:
            group.pop("se", None)  # statistics packages export both
    total = next((g for g in groups if _TOTAL.fullmatch(g.get("name", ""))), None)
    if total is not None and _is_sum(total, groups, decimal):
        groups.remove(total)
        record["notes"] = f"The row {quoted(total['name'])} sums the others, so it was left out."
    record["groups"] = groups
    _add_shared(record, _filled(header, rows, _ANOVA_KEYS), decimal)
    for key, _, value in _filled(header, rows, ("contrast", "pair")):
        if value not in record.setdefault(key, []):
            record[key].append(value)


def _is_sum(total: Record, groups: list[Record], decimal: str | None) -> bool:
    try:
        sizes = [parse_count(group.get("n", ""), decimal) for group in groups]
        return len(groups) > 2 and 2 * parse_count(total["n"], decimal) == sum(sizes)
    except InputError:
        return False


def _add_tests(record: Record, header: Header, rows: list[Row], decimal: str | None) -> None:
    tests = [_own(header, row, (*TERM_KEYS, "ci_low", "ci_high", "test_p")) for row in rows]
    shared = _filled(header, rows, (*MODEL_KEYS, *SETTING_KEYS))
    printed = {line: value for key, line, value in shared if key == "reported_p"}
    # One printed p for a model is the screen's. Several can only be the tests' own.
    if len(set(printed.values())) > 1 or "model_p" in header.keys:
        shared = [entry for entry in shared if entry[0] != "reported_p"]
    else:
        printed = {}
    shared += [("reported_p", *rest) for _, *rest in _filled(header, rows, ["model_p"])]  # type: ignore[misc]
    _add_shared(record, shared, decimal)
    for test, row in zip(tests, rows, strict=True):
        if "ci_low" in test or "ci_high" in test:
            test["ci"] = [test.pop("ci_low", ""), test.pop("ci_high", "")]
        if p := test.pop("test_p", None) or printed.get(row[0]):
            test["reported_p"] = p
        if header.extras:
            own = _extra(header, [row]).items()
            test["extra"] = Record((k, v) for k, v in own if v and v != record["extra"][k])
    record["tests"] = tests
