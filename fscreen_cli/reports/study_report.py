"""A simulation study as a table or as JSON."""

import math
from typing import Any, TextIO

from fscreen_cli.analysis.study import Entry, Estimate, Listing, Study
from fscreen_cli.reports.json_report import SCHEMA_VERSION, dumps
from fscreen_cli.reports.phrases import Grid
from fscreen_cli.reports.terminal import TerminalPage


def write_json(study: Study, out: TextIO) -> None:
    results = {listing.key: _records(listing) for listing in study.listings}
    report = {"schema_version": SCHEMA_VERSION, "study": study.name, "design": study.design}
    out.write(dumps(report | {"results": results}, indent=2) + "\n")


def _records(listing: Listing) -> list[dict[str, Any]]:
    """A column that holds any estimate has a `_se` twin in every row; it is 0 for exact figures."""
    columns = zip(listing.columns, *listing.rows, strict=True)
    simulated = {key for key, *entries in columns if any(isinstance(e, Estimate) for e in entries)}
    records = []
    for row in listing.rows:
        record: dict[str, Any] = {}
        for key, entry in zip(listing.columns, row, strict=True):
            record[key], se = entry if isinstance(entry, Estimate) else (entry, 0.0)
            if key in simulated:
                record[f"{key}_se"] = None if entry is None else se
        records.append(record)
    return records


def write_table(study: Study, out: TextIO) -> None:
    page = TerminalPage(out)
    page.title(study.listings[0].title, "")
    page.lines([study.description])
    for position, listing in enumerate(study.listings):
        page.gap()
        if position and listing.title:
            page.title(listing.title, "")
        shown = [i for i, title in enumerate(listing.columns.values()) if title]
        rows = [[_text(row[i]) for i in shown] for row in listing.rows]
        page.table(Grid(list(filter(None, listing.columns.values())), rows, frozenset()))
    page.gap()
    page.lines([f"Monte Carlo standard errors are in brackets. {study.note}".strip()], quiet=True)


def _text(entry: Entry) -> str:
    if entry is None or isinstance(entry, str):
        return entry or "-"
    if not isinstance(entry, Estimate):
        return f"{entry:,}" if isinstance(entry, int) else f"{entry:.4g}"
    if entry.se < 1e-6 * abs(entry.value) or not entry.se:
        return f"{entry.value:.4g} (0)"
    decimals = max(0, -math.floor(math.log10(entry.se)))
    decimals = min(decimals, 4) if abs(entry.value) > 0.1 else decimals
    se = f"{max(entry.se, 10.0**-decimals):.{decimals}f}".removeprefix("0")
    return f"{entry.value:.{decimals}f} ({se})"
