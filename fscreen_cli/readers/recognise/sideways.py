"""Tables with groups in rows, turned so that the groups head columns."""

import re
from dataclasses import replace

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import GROUP_WORD, Role, is_time, name_in, role_of
from fscreen_cli.readers.recognise.values import size_in


def has_sizes_by_row(frame: Frame) -> bool:
    labels = [cell for row in frame.body for cell in row[: frame.labels]]
    titles = [cell.text for row in frame.header for cell in row[frame.labels :]]
    has_column = any(
        role_of(title) is Role.N or re.fullmatch(r"[nN] ?\(%\)", title) for title in titles
    )
    return has_column or sum(size_in(cell.text) is not None for cell in distinct(labels)) >= 3


def turned(frame: Frame) -> tuple[Frame, list[int], bool]:
    """The turned frame, the body row behind each of its columns, and whether rows are groups."""
    rows, paths = [], []
    section, above = Cell(), [Cell()] * frame.labels
    p_of_section: dict[Cell, list[Cell]] = {}
    for index, row in enumerate(frame.body):
        own = row[: frame.labels]
        data = [cell for cell in distinct(row) if cell not in own]
        if not any(
            _holds_data(frame, row, column)
            for column in range(frame.labels, len(row))
            if row[column] in data
        ):
            if distinct(own) and role_of(distinct(own)[-1].text) is not Role.P:
                section, above = distinct(own)[0], [Cell()] * frame.labels
                p_of_section[section] = row
                continue
            if not data:
                continue
        first = next((column for column, cell in enumerate(own) if cell.text), None)
        if first is None:
            continue
        above = above[:first] + own[first:]
        rows.append(index)
        paths.append([section, *above])
    columns = [
        c
        for c in range(frame.labels, len(frame.header[0]))
        if any(frame.body[r][c].text for r in range(len(frame.body)))
    ]
    header = [
        [Cell(), Cell(), *(path[level] for path in paths)] for level in range(frame.labels + 1)
    ]
    body = []
    for column in columns:
        cells = [frame.body[index][column] for index in rows]
        labels = _labels(frame, column)
        if role_of(labels[1].text) is Role.P:
            spare = [p_of_section.get(path[0], frame.body[0][:0] or None) for path in paths]
            cells = [
                cell if cell.text or row is None or row[column] is row[0] else row[column]
                for cell, row in zip(cells, spare, strict=True)
            ]
        body.append([*labels, *cells])
    result = replace(frame, header=[row for row in header if distinct(row)], body=body, labels=2)
    return result, [0, 0, *rows], _rows_are_groups(frame, paths, body)


def _holds_data(frame: Frame, row: list[Cell], column: int) -> bool:
    roles = {role_of(titles[column].text) for titles in frame.header}
    is_statistic = any(
        re.fullmatch(r"[FtH](?:/[Ft])?|t/F", titles[column].text) for titles in frame.header
    )
    return (
        not is_statistic
        and roles.isdisjoint([Role.P, Role.OTHER])
        and bool(re.search(r"\d", row[column].text))
    )


def _labels(frame: Frame, column: int) -> list[Cell]:
    """The column's titles as a variable's name and, if they end with one, its statistic."""
    cells = distinct(row[column] for row in frame.header)
    statistic = cells.pop() if cells and role_of(cells[-1].text) else Cell()
    if re.fullmatch(r"[nN] ?\(%\)", statistic.text):
        statistic = Cell("n")
    elif cells and re.fullmatch(r"[FtH](?:/[Ft])?|t/F", cells[-1].text):
        cells, statistic = cells[:-1], Cell("test")
    name = Cell(
        ", ".join(cell.text for cell in cells), tuple(m for cell in cells for m in cell.marks)
    )
    return [name, statistic]


def _rows_are_groups(frame: Frame, paths: list[list[Cell]], body: list[list[Cell]]) -> bool:
    """Rows with sizes could also be different measures of the same people, so evidence is needed."""
    names = [name_in(distinct(path)[-1].text) for path in paths]
    corner = " ".join(row[frame.labels - 1].text for row in frame.header)
    if GROUP_WORD.search(corner) or any(
        GROUP_WORD.search(name) and not is_time(name) for name in names
    ):
        return True
    p_rows = [row[2:] for row in body if role_of(row[1].text) is Role.P]
    has_p_row = any(role_of(distinct(path)[-1].text) is Role.P for path in paths)
    # One p-value for a block of rows is a comparison of those rows.
    return has_p_row or (
        bool(p_rows) and all(0 < 2 * len(distinct(row)) <= len(row) for row in p_rows)
    )
