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
_ANOVA_KEYS = ("reported_p", "reported_test", "control", "contrast", "pair", *SETTING_KEYS)
_MISSING = frozenset(["", "NA", "N/A", "n/a", "na", "-", "–", "—", ".", "#N/A"])
_TOTALS = {"total", "totals", "grand total", "all", "all groups", "overall", "sum", "combined"}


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


def _own(header: Header, rows: list[Row], keys: Iterable[str]) -> list[Record]:
    """A record for each row, of the cells that are filled."""
    columns = [(key, header.keys[key]) for key in keys if key in header.keys]
    records = []
    for line, cells in rows:
        record = Record()
        record.line = line
        for key, column in columns:
            if cells[column] not in _MISSING or key == "name":
                record[key] = cells[column]
        records.append(record)
    return records


def _add_shared(record: Record, found: list[tuple[str, int, str]], decimal: str | None) -> None:
    """Values that describe the whole analysis, given once or repeated."""
    for key, line, value in found:
        if key not in record:
            record.add(key, value, line)
        elif not _same(value, record[key], decimal):
            raise InputError(
                f"{key} is {quoted(value)} here but {quoted(record[key])} on line "
                f"{record.lines[key]}. Rows with one id must agree on it; "
                "give each model its own id.",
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
    groups = record["groups"] = _own(header, rows, _GROUP_KEYS)
    for group in list(groups):
        if "se" in group and "sd" in group:
            del group["se"]  # statistics packages export both
        if group.get("name", "").lower() in _TOTALS and _is_sum(group, groups, decimal):
            groups.remove(group)
            record["notes"] = (
                f"The row {quoted(group['name'])} sums the others, so it was left out."
            )
    if header.keys.keys().isdisjoint(_ANOVA_KEYS):
        return
    for key, line, value in _filled(header, rows, _ANOVA_KEYS):
        if key not in ("contrast", "pair"):
            _add_shared(record, [(key, line, value)], decimal)
        elif value not in record.setdefault(key, []):
            record[key].append(value)


def _is_sum(total: Record, groups: list[Record], decimal: str | None) -> bool:
    try:
        sizes = [parse_count(group.get("n", ""), decimal) for group in groups]
        return len(groups) > 2 and 2 * parse_count(total["n"], decimal) == sum(sizes)
    except InputError:
        return False


def _add_tests(record: Record, header: Header, rows: list[Row], decimal: str | None) -> None:
    tests = _own(header, rows, (*TERM_KEYS, "ci_low", "ci_high", "test_p"))
    shared = _filled(header, rows, (*MODEL_KEYS, *SETTING_KEYS))
    printed = {line: value for key, line, value in shared if key == "reported_p"}
    # One printed p for a model is the screen's. Several can only be the tests' own.
    if len(set(printed.values())) > 1 or "model_p" in header.keys:
        shared = [entry for entry in shared if entry[0] != "reported_p"]
    else:
        printed = {}
    shared += [("reported_p", line, p) for _, line, p in _filled(header, rows, ["model_p"])]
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
