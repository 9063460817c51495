"""What calamine does not tell about XLSX and ODS sheets: their extent, and displayed decimals.

It gives 7.6 for a cell that shows 7.60, and allocates every cell up to the farthest one.
"""

import io
import posixpath
import re
import zipfile
from itertools import product
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits

Layout = dict[tuple[int, int], int]
_BUILT_IN = {"2": "0.00", "4": "0.00", "39": "0.00", "40": "0.00"}
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def sheet_layouts(data: bytes) -> dict[str, Layout]:
    """For each sheet, the decimals at each (row, column). Empty for an XLS file."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            with archive.open("content.xml") as stream:
                return _OdsScan(stream).layouts
        decimals = _style_decimals(archive)
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        layouts = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            with archive.open(posixpath.join("/xl", targets[link]).lstrip("/")) as stream:
                layouts[sheet.get("name", "")] = _xlsx_layout(stream, decimals)
        return layouts


def _style_decimals(archive: zipfile.ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {
        code.get("numFmtId", ""): code.get("formatCode", "")
        for code in styles.iterfind(".//{*}numFmt")
    }
    decimals = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(style.get("numFmtId", ""), "").split(";")[0]
        if shown := re.fullmatch(r"[#,0]*\.(0{1,15})(?:_.|\\? )*", code):
            decimals[str(index)] = len(shown[1])
    return decimals


def _xlsx_layout(stream: IO[bytes], decimals: dict[str, int]) -> Layout:
    layout: Layout = {}
    cell: dict[str, str] = {}
    height = width = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cell, height, width
        name = tag.rpartition(":")[2]
        if name == "c":
            cell = attributes
        elif name in ("v", "is") and (place := _REFERENCE.match(cell.get("r", ""))):
            column = 0
            for letter in place[1]:
                column = 26 * column + ord(letter) - 64
            height, width = max(height, int(place[2])), max(width, column)
            _check_extent(height, width, f"cell {place[0]}")
            if shown := decimals.get(cell.get("s", "")):
                layout[int(place[2]) - 1, column - 1] = shown

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(stream)
    return layout


def _check_extent(height: int, width: int, place: str) -> None:
    if height * width > limits.SHEET_CELLS:
        raise InputError(
            f"A sheet reaches {place}, past the limit of {limits.SHEET_CELLS:,} cells. "
            "Delete stray cells, or save it as CSV."
        )


class _OdsScan:
    """An ODS cell stores its displayed text, and may stand for many rows and columns."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.layouts: dict[str, Layout] = {}
        self.layout: Layout = {}
        self.rows = self.columns = range(0)
        self.width, self.text, self.is_number = 0, "", False
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def following(last: range, axis: str) -> range:
            repeats = int(attributes.get(f"table:number-{axis}-repeated", 1))
            return range(last.stop, last.stop + repeats)

        if tag == "table:table":
            self.layout = self.layouts[attributes.get("table:name", "")] = {}
            self.rows, self.width = range(0), 0
        elif tag == "table:table-row":
            self.rows, self.columns = following(self.rows, "rows"), range(0)
        elif tag.endswith("table-cell"):
            self.columns, self.text = following(self.columns, "columns"), ""
            self.is_number = attributes.get("office:value-type") == "float"
            if "office:value-type" in attributes:
                self.width = max(self.width, self.columns.stop)
                _check_extent(self.rows.stop, self.width, f"row {self.rows.stop:,}")

    def _characters(self, text: str) -> None:
        self.text += text if self.is_number else ""

    def _end(self, tag: str) -> None:
        shown = tag.endswith("table-cell") and re.fullmatch(r"-?\d+[.,](\d*0)", self.text.strip())
        if shown and len(shown[1]) != 3:  # three digits may follow a thousands separator
            self.layout.update(dict.fromkeys(product(self.rows, self.columns), len(shown[1])))
