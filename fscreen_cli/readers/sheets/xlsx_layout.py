"""The decimals that XLSX cells display. calamine gives 7.6 for a cell that shows 7.60."""

import io
import posixpath
import re
import zipfile
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits

Layout = dict[tuple[int, int], int]
_BUILT_IN = {"2": "0.00", "4": "0.00", "39": "0.00", "40": "0.00"}
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def xlsx_layouts(data: bytes) -> dict[str, Layout]:
    """For each sheet, the decimals at each (row, column). Empty for other kinds of workbook."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        decimals = _style_decimals(archive)
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        layouts = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            with archive.open(posixpath.join("/xl", targets[link]).lstrip("/")) as stream:
                layouts[sheet.get("name", "")] = _layout(stream, decimals)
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


def _layout(stream: IO[bytes], decimals: dict[str, int]) -> Layout:
    """Also measures the sheet, since calamine would allocate every cell up to the farthest."""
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
            if height * width > limits.SHEET_CELLS:
                raise InputError(
                    f"A sheet reaches cell {place[0]}, past the limit of {limits.SHEET_CELLS:,} "
                    "cells. Delete stray cells, or save it as CSV."
                )
            if shown := decimals.get(cell.get("s", "")):
                layout[int(place[2]) - 1, column - 1] = shown

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(stream)
    return layout
