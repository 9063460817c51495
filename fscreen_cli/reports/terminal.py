"""Text for a terminal: wrapped to its width, coloured if it wants colour, and never cut off."""

import os
import textwrap
from typing import TextIO

from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.style import Style

from fscreen_cli.reports.phrases import Grid
from fscreen_cli.reports.safety import inert, visible

_BOLD, _DIM = Style(bold=True), Style(dim=True)
_VERDICT_STYLES = {
    "holds": Style(color="green"),
    "overturned": Style(color="red", bold=True),
    "borderline": Style(color="yellow"),
}
_NARROWEST_LABEL = 14
_WIDEST_PAGE = 100


class TerminalPage:
    """Lays out its own columns: Rich's tables crop cells to fit, and take milliseconds each."""

    def __init__(self, out: TextIO) -> None:
        console = Console(file=out)
        on_screen = out.isatty()
        self.out = out
        self.width = console.width if on_screen or "COLUMNS" in os.environ else 80
        self.width = max(20, min(self.width, _WIDEST_PAGE))
        self.colour = on_screen and bool(console.color_system) and not console.no_color

    def title(self, name: str, place: str) -> None:
        name, place = inert(visible(name)), inert(visible(place))
        if place and cell_len(name + place) + 4 <= self.width:
            self.out.write(f"{self._styled(name, _BOLD)}  {self._styled(f'({place})', _DIM)}\n")
            return
        self._paragraph(name, _BOLD)
        if place:
            self._paragraph(f"({place})", _DIM)

    def lines(self, texts: list[str], *, quiet: bool = False) -> None:
        for text in texts:
            self._paragraph(visible(text), _DIM if quiet else None, "" if quiet else "  ")

    def gap(self) -> None:
        self.out.write("\n")

    def table(self, grid: Grid) -> None:
        rows = [[visible(cell) for cell in row] for row in [grid.header, *grid.rows]]
        label_width, *widths = (max(map(cell_len, column)) for column in zip(*rows, strict=True))
        room = self.width - 2 - sum(width + 2 for width in widths)
        if room < min(label_width, _NARROWEST_LABEL):
            self._stacked(rows)
            return
        label_width = min(label_width, room)
        for position, (label, *cells) in enumerate(rows):
            first, *rest = map(inert, _wrap(label, label_width))
            line = _padded(first, label_width, right=False)
            for column, (cell, width) in enumerate(zip(cells, widths, strict=True), 1):
                padded = _padded(cell, width, right=column in grid.right)
                line += "  " + padded.replace(cell, self._styled(cell, _VERDICT_STYLES.get(cell)))
            line = line.rstrip() if position else self._styled(line.rstrip(), _BOLD)
            self.out.writelines(f"  {text}\n" for text in [line, *rest])

    def _stacked(self, rows: list[list[str]]) -> None:
        """For a table too wide for the screen: each value on its own line."""
        for label, *cells in rows[1:]:
            self._paragraph(f"  {rows[0][0]}: {label}", None, "    ")
            for title, cell in zip(rows[0][1:], cells, strict=True):
                self._paragraph(f"    {title}: {cell}", _VERDICT_STYLES.get(cell), "      ")

    def _paragraph(self, text: str, style: Style | None, hanging: str = "") -> None:
        for line in _wrap(inert(text), self.width, hanging):
            self.out.write(self._styled(inert(line), style) + "\n")

    def _styled(self, text: str, style: Style | None) -> str:
        return style.render(text) if style and self.colour else text


def _padded(text: str, width: int, *, right: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if right else text + padding


def _wrap(text: str, width: int, hanging: str = "") -> list[str]:
    if cell_len(text) <= width:
        return [text]
    glued = text.replace(" = ", "\0=\0")  # keeps "alpha0 = 0.05" on one line
    lines = textwrap.wrap(glued, width, subsequent_indent=hanging, break_on_hyphens=False)
    return [part for line in lines for part in chop_cells(line.replace("\0", " "), width)] or [""]
