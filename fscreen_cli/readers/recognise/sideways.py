"""Tables with groups in rows, turned so that the groups head columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import (
    CONTROL_WORD,
    GROUP_WORD,
    Role,
    are_group_names,
    is_time,
    name_in,
    role_of,
)
from fscreen_cli.readers.recognise.statements import common_size
from fscreen_cli.readers.recognise.values import size_in

_TEST_STATISTIC = re.compile(r"[FtH](?: ?(?:/|or) ?[Ft])?")


def has_sizes_by_row(frame: Frame) -> bool:
    labels = [cell for row in frame.body for cell in row[: frame.labels]]
    titles = [cell.text for row in frame.header for cell in row[frame.labels :]]
    has_column = any(
        role_of(title) is Role.N or re.fullmatch(r"[nN] ?\(%\)", title) for title in titles
    )
    if has_column or sum(size_in(cell.text) is not None for cell in distinct(labels)) >= 3:
        return True
    has_size = common_size(frame.notes.general) or Role.N in {role_of(c.text) for c in labels}
    return bool(has_size) and has_control_row(frame)


def has_control_row(frame: Frame) -> bool:
    names = (name_in(cell.text) for row in frame.body for cell in row[: frame.labels])
    return any(CONTROL_WORD.match(name) and len(name.split()) < 3 for name in names)


def turned(frame: Frame) -> tuple[Frame, list[int], bool]:
    """The turned frame, the body row behind each of its columns, and whether rows are groups."""
    entries = list(_entries(frame))
    paths = [entry.path for entry in entries]
    header = [[Cell(), Cell(), *level] for level in zip(*paths, strict=True)]
    body = []
    for column in range(frame.labels, len(frame.header[0])):
        labels = _labels(frame, column)
        cells = [frame.body[entry.row][column] for entry in entries]
        if role_of(labels[1].text) is Role.P:  # a block's p may stand beside its heading
            beside = [entry.heading[column] if entry.heading else Cell() for entry in entries]
            cells = [own if own.text else other for own, other in zip(cells, beside, strict=True)]
        if distinct(cells):
            body.append([*labels, *cells])
    header = [row for row in header if distinct(row)]
    result = replace(frame, header=header, body=body, labels=2, is_turned=True)
    return result, [0, 0, *(entry.row for entry in entries)], _rows_are_groups(frame, paths, body)


class _Entry(NamedTuple):
    row: int
    path: list[Cell]
    heading: list[Cell]


def _entries(frame: Frame) -> Iterator[_Entry]:
    """Each row of numbers, with its heading and its labels filled in from above."""
    kept = _naming_columns(frame)
    data = [c for c in range(frame.labels, len(frame.header[0])) if not _holds_tests(frame, c)]
    section, above = Cell(), [Cell()] * len(kept)
    heading: list[Cell] = []
    for index, row in enumerate(frame.body):
        own = [row[column] for column in kept]
        if not (named := distinct(own)):
            continue
        if any(re.search(r"\d", row[column].text) for column in data):
            first = own.index(named[0])
            above = above[:first] + own[first:]
            yield _Entry(index, [section, *above], heading)
        else:
            section, heading, above = named[0], row, [Cell()] * len(kept)


def _naming_columns(frame: Frame) -> list[int]:
    """The label columns, without those that only describe a group already named with its size."""
    kept, is_named = [], False
    for column in range(frame.labels):
        texts = [cell.text for cell in distinct(row[column] for row in frame.body)]
        if not is_named or all(role_of(text) or is_time(text) for text in texts):
            kept.append(column)
        is_named |= sum(size_in(text) is not None for text in texts) >= 3
    return kept


def _holds_tests(frame: Frame, column: int) -> bool:
    titles = [row[column].text for row in frame.header]
    return any(_TEST_STATISTIC.fullmatch(t) or role_of(t) in (Role.P, Role.OTHER) for t in titles)


def _labels(frame: Frame, column: int) -> list[Cell]:
    """The column's titles as a variable's name and, if they end with one, its statistic."""
    cells = distinct(row[column] for row in frame.header)
    statistic = cells.pop() if cells and role_of(cells[-1].text) else Cell()
    if re.fullmatch(r"[nN] ?\(%\)", statistic.text):
        statistic = Cell("n")
    elif cells and _TEST_STATISTIC.fullmatch(cells[-1].text):
        cells, statistic = cells[:-1], Cell("test")
    name = Cell(
        ", ".join(cell.text for cell in cells), tuple(m for cell in cells for m in cell.marks)
    )
    return [name, statistic]


def _rows_are_groups(frame: Frame, paths: list[list[Cell]], body: list[list[Cell]]) -> bool:
    """Rows with sizes could also be several measures of one sample, so evidence is needed."""
    names = [name_in(cell.text) for path in paths for cell in distinct(path[1:])]
    corner = " ".join(cell.text for row in frame.header for cell in row[: frame.labels])
    if are_group_names(names) or GROUP_WORD.search(corner):
        return True
    p_rows = [row[2:] for row in body if role_of(row[1].text) is Role.P]
    has_p_row = any(role_of(distinct(path)[-1].text) is Role.P for path in paths)
    # One p-value for a block of rows is a comparison of those rows.
    return has_p_row or (
        bool(p_rows) and all(0 < 2 * len(distinct(row)) <= len(row) for row in p_rows)
    )
