"""Reads a document's tables and listings, and hands them to the recognisers."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from fscreen_cli.analysis.extras import needs
from fscreen_cli.analysis.summaries import Summary
from fscreen_cli.readers.documents.aligned import GRID_TABLE, aligned_tables
from fscreen_cli.readers.documents.inline import attach_from_text, blanked, make_cell
from fscreen_cli.readers.documents.table import Document, Spanned, Table, distinct, resolve_spans
from fscreen_cli.readers.files import File
from fscreen_cli.readers.recognise.tables import recognise
from fscreen_cli.readers.sheets.grid import Sheet
from fscreen_cli.readers.software.reader import read_software


def read_document(file: File, kind: str, text: str) -> Iterator[Summary]:
    document = _parse(file, kind, text)
    tables, listings = list(document.tables), list(document.listings)
    for table, following in pairwise(document.tables):
        # statsmodels sets its summary as two tables in HTML and in LaTeX.
        if table.rows and table.rows[0] and table.rows[0][0].text == "Dep. Variable:":
            rows = ("  ".join(c.text for c in distinct(row)) for row in table.rows + following.rows)
            listings.append((table.lines[0], "\n".join(rows)))
            tables = [other for other in tables if other is not table and other is not following]
    found = list(recognise(document._replace(tables=tables), file.name))
    for line, listing in listings:
        found += read_software(listing, file.name, line)
    yield from sorted(found, key=lambda summary: summary.heading.source.line or 0)


def read_wide_sheet(file: File, sheet: Sheet) -> Iterator[Summary]:
    """A sheet may hold several tables, each under a title that begins with "Table"."""
    numbered, count = [], 0
    for line, cells in sheet.rows():
        count += bool(re.match(r"table\s*\S*\d", next(filter(None, cells)), re.I))
        numbered.append((count, line, cells))
    tables = []
    for _, part in groupby(numbered, key=lambda row: row[0]):
        rows = list(part)
        grid = resolve_spans([Spanned(make_cell(cell)) for cell in cells] for *_, cells in rows)
        label = f"sheet {sheet.name}" if sheet.name and not count else ""
        tables.append(Table(grid, [line for _, line, _ in rows], has_spans=False, label=label))
    return recognise(Document(tables), file.name)


def _parse(file: File, kind: str, text: str) -> Document:
    if kind == "text":
        return Document(list(aligned_tables(text)), text, listings=[(1, text)])
    if kind == "markdown":
        return _markdown(file, text)
    with needs("documents", f"Reading {kind.upper().replace('LATEX', 'LaTeX')}"):
        if kind == "docx":
            from fscreen_cli.readers.documents.word import read_docx

            return read_docx(file.data)
        if kind == "latex":
            from fscreen_cli.readers.documents.latex import read_latex

            if included := re.findall(r"(?m)^[^%\n]*?\\(?:input|include)\{([^}]*)\}", text):
                file.warn(
                    f"Included files ({', '.join(included)}) are read only if you name them too."
                )
            return read_latex(text)
        from fscreen_cli.readers.documents.markup import read_html, read_jats

        return read_html(text) if kind == "html" else read_jats(text)


def _markdown(file: File, text: str) -> Document:
    from fscreen_cli.readers.documents.markdown import inline_text, pipe_tables

    text = re.sub(r"(?s)<!--.*?-->", lambda comment: blanked(comment[0]), text)
    without_grids = GRID_TABLE.sub(lambda grid: blanked(grid[0]), text)
    tables = [*pipe_tables(without_grids), *aligned_tables(text, inline_text)]
    for found in re.finditer(r"(?is)<table\b(?:(?!<table\b).)*?</table>", text):
        before, after = (
            text[max(found.start() - 2000, 0) : found.start()],
            text[found.end() :][:4000],
        )
        offset = text.count("\n", 0, found.start())
        for table in _parse(file, "html", found[0]).tables:
            table.lines = [line and line + offset for line in table.lines]
            attach_from_text(table, before, after, inline_text)
            tables.append(table)
    if re.search(r"\\begin\{(tabular|longtable|\w*tblr)", text):
        tables += _parse(file, "latex", text).tables
    tables.sort(key=lambda table: (table.lines and table.lines[0]) or 0)
    prose = re.sub(r"(?m)^\s*\|.*", "", text)
    return Document(tables, prose, prose.lstrip()[:300].partition("\n")[0], [(1, text)])
