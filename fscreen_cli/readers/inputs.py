"""From paths to summaries: finds the files, tells their formats apart and calls their readers."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.settings import NO_OPTIONS
from fscreen_cli.analysis.summaries import Heading, Source, Summary, invalid
from fscreen_cli.readers import limits
from fscreen_cli.readers.files import (
    File,
    Reading,
    archive_members,
    check_size,
    display_name,
    load,
)
from fscreen_cli.readers.records.build import build_all

_SUFFIXES = {
    "yaml": ".yaml .yml",
    "json": ".json .jsonl .ndjson",
    "delimited": ".csv .tsv .tab",
    "workbook": ".xlsx .xlsm .xls .ods",
    "docx": ".docx",
    "markdown": ".md .markdown .rmd .qmd",
    "latex": ".tex .ltx",
    "html": ".html .htm .xhtml",
    "jats": ".xml .nxml .jats",
    "unknown": ".txt .text .log .lst .out .rout .pdf .doc",
}
_FORMAT_OF = {suffix: name for name, listed in _SUFFIXES.items() for suffix in listed.split()}
_SIGNS = {
    "json": r'\A\s*(\[\s*)?\{\s*"',
    "jats": r"\A\s*<(?s:.*?)<(table-wrap|article-meta)\b",
    "html": r"(?i)<(table|html|pre)[\s>]",
    "latex": r"\\begin\{(tabular|longtable|document)",
    "yaml": r"(?mi)^[ -]*\{?(analyses|groups|tests|mean|r2|adj_r2|model_f|n|id): |^(?-i:analyses:)",
    "markdown": r"(?m)^[ |:+]*-++[ |:+]++-[ |:+-]*$",
}
_SOFTWARE = r"F-statistic|Number of obs|Parameter Estimates|Pr\(>\|[tz]\|\)|P>\|[tz]\|"
_PDF = (
    "PDF tables cannot be read reliably. Give the DOCX, LaTeX, HTML or JATS XML version instead, "
    "or paste the table into a spreadsheet."
)


def expand(paths: Iterable[str], reading: Reading) -> list[str]:
    """The files to read, each once. Folders give their readable files in sorted order."""
    files: dict[str, str] = {}
    for path in paths:
        for file in _walk(path, reading) if os.path.isdir(path) else [path]:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values())


def _walk(folder: str, reading: Reading) -> list[str]:
    found: list[str] = []
    others: list[str] = []

    def unreadable(error: OSError) -> None:
        found.append(str(error.filename))  # reading it reports the reason

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for name in sorted(name for name in names if not name.startswith((".", "~$"))):
            is_known = os.path.splitext(name)[1].lower() in _FORMAT_OF
            (found if is_known else others).append(os.path.join(parent, name))
    if others:
        reading.warn(
            f"{display_name(folder)}: {len(others)} file(s) of other kinds were not read, such as "
            f"{display_name(others[0])}."
        )
    return found


def read_path(path: str, reading: Reading) -> list[Summary]:
    """Never raises for bad input: a file that cannot be read becomes one invalid analysis."""
    name, summaries = display_name(path), []
    try:
        for summary in _read(load(path, reading)):
            summaries.append(summary)
    except InputError as error:
        summaries.append(invalid(Heading(os.path.basename(name), Source(name), NO_OPTIONS), error))
    if not summaries:
        reading.warn(f"{name}: No comparison of group means and no regression was found.")
    return summaries


def _read(file: File) -> Iterator[Summary]:
    if binary := binary_format(file):
        return (
            _read_sheets(file, None) if binary == "workbook" else _read_document(file, binary, "")
        )
    text = file.text()
    kind = _FORMAT_OF.get(file.suffix, "unknown")
    if kind in ("unknown", "workbook", "docx"):
        kind = _sniff(text[:1_000_000])
    if kind == "delimited":
        return _read_sheets(file, text)
    check_size(len(file.data), limits.DOCUMENT_BYTES)
    if kind in ("yaml", "json"):
        return _read_trees(file, kind, text)
    return _read_document(file, kind, text)


def binary_format(file: File) -> str | None:
    if b"%PDF-" in file.data[:64]:
        raise InputError(_PDF)
    if file.data.startswith(b"PK\x03\x04"):
        members = archive_members(file)
        if any(member.startswith("word/") for member in members):
            return "docx"
        is_ods = b"spreadsheet" in file.data[:200] or file.suffix == ".ods"
        if "xl/workbook.xml" not in members and not is_ods:
            raise InputError("This archive is not a DOCX, XLSX or ODS file. Save it as one.")
        return "workbook"
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        if file.suffix in (".doc", ".docx"):
            raise InputError("This Word file is old or has a password. Save it as plain DOCX.")
        return "workbook"
    return None


def _sniff(text: str) -> str:
    for kind, sign in _SIGNS.items():
        if kind in ("yaml", "markdown") and re.search(_SOFTWARE, text):
            return "text"
        if re.search(sign, text):
            return kind
    from fscreen_cli.readers.sheets.grid import delimited

    try:
        widths = [len(cells) for _, cells in islice(delimited(text).rows(), 200)]
    except InputError:
        return "text"
    is_sheet = widths and max(widths.count(w) for w in {*widths, 3} if w > 2) > len(widths) / 2
    return "delimited" if is_sheet else "text"


def _read_trees(file: File, kind: str, text: str) -> Iterator[Summary]:
    if kind == "json":
        from fscreen_cli.readers.records.json_tree import parse_json as parse
    else:
        from fscreen_cli.readers.records.yaml_tree import parse_yaml as parse
    trees = parse(re.sub(r"\A\s*```\w*$|^```\s*\Z", "", text, flags=re.M))  # as copied from a page
    for position, tree in enumerate(trees, 1):
        yield from build_all(
            tree, file.name, file.stem if len(trees) == 1 else f"analysis {position}"
        )


def _read_sheets(file: File, text: str | None) -> Iterator[Summary]:
    from fscreen_cli.readers.sheets.reader import read_sheets

    return read_sheets(file, text)


def _read_document(file: File, kind: str, text: str) -> Iterator[Summary]:
    from fscreen_cli.readers.documents.reader import read_document

    return read_document(file, kind, text)
