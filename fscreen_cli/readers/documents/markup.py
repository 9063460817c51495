"""HTML and JATS XML. No DTD or entity is ever fetched or expanded."""

import re
from collections.abc import Iterator
from html.entities import html5
from itertools import islice
from typing import Any

from lxml import etree

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers.documents.inline import (
    UNREADABLE,
    attach_neighbours,
    blanked,
    footnotes,
    make_cell,
    raised,
)
from fscreen_cli.readers.documents.table import Document, Spanned, Table, resolve_spans

_DOCTYPE = re.compile(r"<\?xml[^>]*\?>|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>", re.S)
_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z_][\w.-]*;)")
_LINE_BREAK = re.compile(r"\s*\n\s*")
_BLOCKS = frozenset(["br", "break", "p", "div", "li", "title", "label", "fn", "def", "tr", "td"])
_HIDDEN = frozenset(["script", "style", "del", "s", "strike", "annotation", "object-id"])
_PICTURES = frozenset(["img", "inline-graphic", "graphic", "svg"])
_HEADINGS = frozenset(f"h{level}" for level in range(1, 7))
_IMAGE = "The table is an image. Type its numbers into a sheet, or give another version."


def read_jats(text: str) -> Document:
    text = _DOCTYPE.sub(lambda match: blanked(match[0]), text)
    text = _ENTITY.sub(lambda m: "".join(f"&#{ord(c)};" for c in html5.get(m[1], UNREADABLE)), text)
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True, recover=True)
    root = _parse(text, parser, "XML")
    for error in parser.error_log:
        if error.level_name == "FATAL":
            message = f"This is not well-formed XML: {error.message}. Download or export it again."
            raise InputError(message, error.line)
    tables: list[Table] = []
    for wrap in root.iter("{*}table-wrap"):
        tables += _wrapped_tables(wrap)
    if not tables:
        tables = [_table(element) for element in root.iter("{*}table")]
    opening = [*root.iterfind(".//{*}title-group"), *root.iterfind(".//{*}abstract")]
    abstract = " ".join("".join(element.itertext()) for element in opening)
    listings = _listings(root, "{*}preformat", "{*}code")
    etree.strip_elements(root, "{*}table-wrap", "{*}fig", "{*}ref-list", with_tail=False)
    return Document(tables, _all_text(root), abstract, listings)


def read_html(text: str) -> Document:
    text = re.sub(r"<(?![A-Za-z/!?])", "&lt;", re.sub(r"<\?xml[^>]*\?>", "", text))
    parser = etree.HTMLParser(no_network=True)
    root = _parse(text, parser, "HTML")
    if any("depth" in error.message.lower() for error in parser.error_log):
        raise InputError("Elements nest past the limit of 256 levels. Export the page again.")
    tables = []
    for element in root.iter("table"):
        if element.find(".//table") is None:
            tables.append(table := _table(element))
            attach_neighbours(table, _neighbours(element, True), _neighbours(element, False))
    listings = _listings(root, "pre")
    etree.strip_elements(root, "table", "script", "style", with_tail=False)
    return Document(tables, _all_text(root), root.findtext(".//title") or "", listings)


def _parse(text: str, parser: Any, kind: str) -> Any:
    try:
        root = etree.fromstring(text, parser)
    except (etree.XMLSyntaxError, ValueError):
        root = None
    if root is None:
        raise InputError(f"This cannot be read as {kind}. Download or export it again.")
    return root


def _all_text(root: Any) -> str:
    return str(etree.tostring(root, method="text", encoding="unicode"))


def _listings(root: Any, *tags: str) -> list[tuple[int | None, str]]:
    return [(element.sourceline, "".join(element.itertext())) for element in root.iter(*tags)]


def _name(element: Any) -> str:
    tag = element.tag
    return tag.rpartition("}")[2].rpartition(":")[2] if isinstance(tag, str) else "script"


def _text(element: Any) -> str:
    text: str = element.text or ""
    if not len(element) and "\n" not in text:
        return text
    parts = [_LINE_BREAK.sub("\n", text) if "\n" in text else text]
    for child in element:
        parts += [_child_text(child), child.tail or ""]
    return "".join(parts)


def _child_text(child: Any) -> str:
    name, style = _name(child), child.get("style") or "" if isinstance(child.tag, str) else ""
    if name in _HIDDEN or child.get("ref-type") == "bibr" or re.search(r"display: ?none", style):
        return ""
    if name == "alternatives" and len(child):
        return _child_text(next((c for c in child if _name(c) == "math"), child[0]))
    if name in _PICTURES or name == "tex-math":
        return UNREADABLE
    text = _text(child)
    is_link = name == "xref" or (name == "a" and (child.get("href") or "").startswith("#"))
    is_mark = name == "label" and _name(child.getparent()) == "fn"
    is_raised = name == "sup" or "footnote_marks" in (child.get("class") or "") or "super" in style
    if is_raised or is_mark or (is_link and len(text.strip()) <= 5):
        return raised(text) if text.strip() else ""
    if name in ("u", "underline") and text.strip() == "+":
        return "±"
    return f"\n{text}\n" if name in _BLOCKS else text


def _number(text: str | None) -> int:
    return int(text.strip()[:9]) if text and text.strip().isdecimal() else 0


def _spanned(element: Any, columns: dict[str, int]) -> Spanned:
    width, height = _number(element.get("colspan")), _number(element.get("rowspan"))
    if columns:  # the OASIS table model
        first, last = (columns.get(element.get(key)) for key in ("namest", "nameend"))
        width = 1 if first is None or last is None else last - first + 1
        height = _number(element.get("morerows")) + 1
    return Spanned(make_cell(_text(element)), width or 1, height or 1)


def _table(element: Any) -> Table:
    columns = {spec.get("colname"): i for i, spec in enumerate(element.iter("{*}colspec"))}
    parts: dict[str, list[Any]] = {"thead": [], "tbody": [], "tfoot": []}
    for row in element.iter("{*}tr", "{*}row"):
        parts.get(_name(row.getparent()), parts["tbody"]).append(row)
    rows = parts["thead"] + parts["tbody"]
    cells = [
        [_spanned(c, columns) for c in row if _name(c) in ("td", "th", "entry")] for row in rows
    ]
    table = Table(resolve_spans(cells), [row.sourceline for row in rows], len(parts["thead"]))
    table.footnotes = footnotes(_text(row) for row in parts["tfoot"])
    if (caption := element.find("{*}caption")) is not None:
        table.caption = make_cell(_text(caption))
    return table


def _wrapped_tables(wrap: Any) -> Iterator[Table]:
    label, caption = (wrap.find(f"{{*}}{name}") for name in ("label", "caption"))
    notes = [_text(note) for foot in wrap.iter("{*}table-wrap-foot") for note in foot]
    elements = [element for element in wrap.iter("{*}table") if element.find(".//{*}table") is None]
    for table in (
        map(_table, elements) if elements else [Table([], [wrap.sourceline], problem=_IMAGE)]
    ):
        table.label = "" if label is None else make_cell(_text(label)).text.rstrip(".:")
        table.caption = table.caption if caption is None else make_cell(_text(caption))
        table.footnotes += footnotes(notes)
        yield table


def _neighbours(element: Any, preceding: bool) -> list[str]:
    """Text next to a table, nearest first, climbing out of wrappers that hold nothing else."""
    for holder in islice([element, *element.iterancestors()], 4):
        texts: list[str] = []
        for sibling in islice(holder.itersiblings(preceding=preceding), 16):
            name = _name(sibling)
            if name == "table" or (name != "script" and sibling.find(".//table") is not None):
                return texts
            if name in _HEADINGS and not preceding:
                return texts
            if text := _child_text(sibling).strip():
                texts.append(text)
        if texts:
            return texts
    return []
