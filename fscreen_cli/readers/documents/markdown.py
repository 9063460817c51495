"""Markdown: pipe tables, with the paragraphs around them."""

import re
from typing import Any

from markdown_it import MarkdownIt

from fscreen_cli.readers.documents.inline import UNREADABLE, attach_neighbours, make_cell, raised
from fscreen_cli.readers.documents.table import Spanned, Table, resolve_spans

_PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("reference")
_RAISED = re.compile(
    r"<sup\b[^>]*>(.*?)</sup>|\[\^(\w+)\]:?|\$\^\{?([^$}]*)\}?\$|\^([^\s^]{1,8})\^|\[(\S{1,3})\]\(#[^)]*\)"
)
_LOWERED = re.compile(r"(?<!~)~([A-Za-z][\w,]{0,8}|(?<=[^\W\d]~)[\d,]{1,8})~(?!~)")
_MATH = {r"\pm": "±", r"\leq": "≤", r"\geq": "≥", r"\le": "≤", r"\ge": "≥", r"\times": "×"}


def inline_text(source: str) -> str:
    """Without emphasis and tags, and with superscripts set apart."""
    source = _RAISED.sub(
        lambda m: raised("".join(filter(None, m.groups())).replace("*", r"\*")), source
    )
    source = _LOWERED.sub(r"\1", source)
    for macro, character in _MATH.items():
        source = source.replace(macro, character)
    source = re.sub(r"\$(\S[^$]*?)\$", r"\1", source)
    parts, is_struck = [], False
    for token in _PARSER.parseInline(source)[0].children or []:
        is_struck = {"s_open": True, "s_close": False}.get(token.type, is_struck)
        if token.type in ("text", "code_inline") and not is_struck:
            parts.append(token.content)
        elif token.type == "image":
            parts.append(UNREADABLE)
        elif token.type.endswith("break") or token.content.lower().startswith("<br"):
            parts.append("\n")
    return "".join(parts)


def pipe_tables(text: str) -> list[Table]:
    blocks: list[Table | tuple[bool, str]] = []  # a table, or (is it a heading, its source)
    tokens = iter(_PARSER.parse(text))
    for token in tokens:
        if token.type == "table_open":
            blocks.append(_table(tokens))
        elif token.type in ("paragraph_open", "heading_open"):
            blocks.append((token.type == "heading_open", next(tokens).content))
    tables = []
    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            before, after = blocks[max(index - 2, 0) : index][::-1], blocks[index + 1 : index + 13]
            attach_neighbours(block, _paragraphs(before, True), _paragraphs(after, False))
            tables.append(block)
    return tables


def _paragraphs(blocks: list[Table | tuple[bool, str]], with_headings: bool) -> list[str]:
    texts = []
    for block in blocks:
        if isinstance(block, Table) or (block[0] and not with_headings):
            break
        texts.append(inline_text(block[1]))
    return texts


def _table(tokens: Any) -> Table:
    rows: list[list[Spanned]] = []
    lines = []
    while (token := next(tokens)).type != "table_close":
        if token.type == "tr_open":
            rows.append([])
            lines.append(token.map[0] + 1)
        elif token.type == "inline":
            rows[-1].append(Spanned(make_cell(inline_text(token.content))))
    return Table(resolve_spans(rows), lines, has_spans=False)
