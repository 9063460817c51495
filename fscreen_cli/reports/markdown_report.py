"""Markdown, ready to paste into a review."""

import re
from collections.abc import Iterable
from typing import TextIO

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.pages import lay_out
from fscreen_cli.reports.phrases import Grid
from fscreen_cli.reports.safety import visible

_MARKUP = re.compile(r"[\\`*_\[\]|~$#@]|:(?=[:/])|(?<=www)\.|^[-+=]|(?<=^\d)[.)](?= )")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    lay_out(results, _MarkdownPage(out), context)


def _escape(text: str) -> str:
    return _MARKUP.sub(lambda match: "\\" + match[0], visible(text)).translate(_ENTITIES)


class _MarkdownPage:
    def __init__(self, out: TextIO) -> None:
        self.out = out

    def title(self, name: str, place: str) -> None:
        self.out.write(f"### {_escape(name)}\n\n")
        self.lines([f"Source: {place}"] if place else [])

    def lines(self, texts: list[str], *, quiet: bool = False) -> None:
        self.out.writelines(f"{_escape(text)}\n\n" for text in texts)

    def table(self, grid: Grid) -> None:
        rule = ["---:" if column in grid.right else ":---" for column in range(len(grid.header))]
        header, *rows = ([_cell(cell) for cell in row] for row in [grid.header, *grid.rows])
        self.out.writelines(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])
        self.out.write("\n")

    def gap(self) -> None:
        """Every block already ends with an empty line."""


def _cell(text: str) -> str:
    return _escape(" " + text)[1:]  # a leading minus starts no list inside a cell
