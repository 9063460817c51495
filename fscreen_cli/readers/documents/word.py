"""Word documents."""

import io
from typing import Any

import docx

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers.documents.inline import (
    UNREADABLE,
    attach_neighbours,
    footnotes,
    make_cell,
    raised,
)
from fscreen_cli.readers.documents.table import Cell, Document, Spanned, Table, resolve_spans

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SYMBOL_FONT = {
    0xB1: "±",
    0x2D: "-",
    0x2A: "*",
    0x3C: "<",
    0xA3: "≤",
    0xB3: "≥",
    0x63: "χ",
    0x3D: "=",
}
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PICTURES = ("drawing", "object", "pict")


def read_docx(data: bytes) -> Document:
    try:
        document = docx.Document(io.BytesIO(data))
        margins = [
            [_paragraph(p) for p in part._element.iter(f"{_W}p")]
            for section in document.sections
            for part in (section.header, section.footer)
            if not part.is_linked_to_previous
        ]
    except Exception as error:  # python-docx passes on zip, XML and key errors
        raise InputError(f"The Word file cannot be opened ({error}). Save it again.") from None
    blocks = [b for b in document.element.body.iter(f"{_W}p", f"{_W}tbl") if _is_block(b)]
    texts = [None if block.tag == f"{_W}tbl" else _paragraph(block) for block in blocks]
    tables = []
    for index, block in enumerate(blocks):
        if texts[index] is None:
            tables.append(table := _table(block))
            before, after = texts[max(index - 8, 0) : index][::-1], texts[index + 1 : index + 25]
            attach_neighbours(table, _until_table(before), _until_table(after))
    if len(tables) == 1:  # clinical reports put a table's title and notes in the page margins
        tables[0].footnotes += footnotes(text for margin in margins for text in margin)
    prose = "\n".join(text for text in texts if text is not None)
    return Document(tables, prose, prose[:300], [(None, prose)])


def _is_block(element: Any) -> bool:
    if element.tag == f"{_W}tbl":
        return element.find(f".//{_W}tbl") is None
    return next(element.iterancestors(f"{_W}tbl"), None) is None


def _until_table(texts: list[str | None]) -> list[str]:
    end = texts.index(None) if None in texts else len(texts)
    return [text for text in texts[:end] if text and text.strip()]


def _setting(element: Any, path: str) -> str | None:
    """A property's value: None if absent, and empty if it is present without a value."""
    found = element.find("/".join(_W + name for name in path.split("/")))
    return None if found is None else str(found.get(f"{_W}val", ""))


def _paragraph(paragraph: Any) -> str:
    return "".join(_run(run) for run in paragraph.iter("{*}r"))


def _run(run: Any) -> str:
    is_removed = run.getparent().tag in (f"{_W}del", f"{_W}moveFrom")
    if is_removed or any(
        _setting(run, f"rPr/{key}") in ("", "1", "true") for key in ("vanish", "strike")
    ):
        return ""
    text = ""
    for child in run:
        name = str(child.tag).rpartition("}")[2]
        if name == "t":
            text += "".join(
                _symbol(ord(c)) if "\uf000" <= c <= "\uf0ff" else c for c in child.text or ""
            )
        elif name == "sym":
            code = child.get(f"{_W}char", "")[-2:].upper()
            text += next((c for k, c in _SYMBOL_FONT.items() if f"{k:02X}" == code), UNREADABLE)
        elif not any(key.endswith("}hr") for shape in child for key in shape.attrib):  # a rule
            text += UNREADABLE if name in _PICTURES else _CHARACTERS.get(name, "")
    if text.strip() == "+" and _setting(run, "rPr/u") not in (None, "none"):
        return "±"
    is_raised = _setting(run, "rPr/vertAlign") == "superscript"
    is_raised |= (_setting(run, "rPr/position") or "").strip("0").isdecimal()
    return raised(text) if text.strip() and is_raised else text


def _symbol(code: int) -> str:
    return _SYMBOL_FONT.get(code & 0xFF, UNREADABLE)


def _count(element: Any, path: str, default: int) -> int:
    value = _setting(element, path) or ""
    return int(value[:9]) if value.isdecimal() else default


def _table(element: Any) -> Table:
    rows = [row for row in element.iter(f"{_W}tr") if _setting(row, "trPr/del") is None]
    spanned: list[list[Spanned]] = []
    above: dict[int, Cell] = {}
    for row in rows:
        column = _count(row, "trPr/gridBefore", 0)
        spanned.append([Spanned(Cell(), column)] if column else [])
        for part in row.iter(f"{_W}tc"):
            cell = make_cell("\n".join(_paragraph(p) for p in part.iter(f"{_W}p")))
            if _setting(part, "tcPr/vMerge") in ("", "continue"):
                cell = above.get(column, cell)
            elif _setting(part, "tcPr/hMerge") in ("", "continue") and spanned[-1]:
                cell = spanned[-1][-1].cell
            above[column], width = cell, _count(part, "tcPr/gridSpan", 1)
            spanned[-1].append(Spanned(cell, width))
            column += width
    return Table(resolve_spans(spanned), [None] * len(rows))
