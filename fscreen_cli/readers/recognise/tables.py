"""Finds out what each table of a document is, and lists every candidate that is not analysed."""

import re
from collections.abc import Iterator
from functools import cache

from fscreen_cli.analysis.summaries import Source, Summary
from fscreen_cli.readers.documents.inline import label_of
from fscreen_cli.readers.documents.table import Document, Table, distinct
from fscreen_cli.readers.recognise.frame import Frame, frames, tidied
from fscreen_cli.readers.recognise.groups import Outcome, Setting, read_groups
from fscreen_cli.readers.recognise.models import read_models
from fscreen_cli.readers.recognise.sideways import has_control_row, has_sizes_by_row, turned
from fscreen_cli.readers.recognise.sizes import NO_SIZES
from fscreen_cli.readers.recognise.statements import spreads_in_prose
from fscreen_cli.readers.records.build import skipped
from fscreen_cli.readers.software.model import summaries

_CROSSOVER = re.compile(
    r"(?i)\bcross[-‐ ]?over\b(?! (?:was|to|from|rate))"
    r"|latin[- ]square|\b(?:two|three|four|\d)-period\b"
)
_SAME_PEOPLE = "The study is described as a crossover, so the same people are in several groups."
_NOT_GROUPS = "The rows have sizes, but nothing shows that they are independent groups."
_UNKNOWN_LAYOUT = "The table seems to hold means, but its layout was not understood."
_REGRESSION_LAYOUT = (
    "The table seems to hold a regression in a layout that is not read. Use 'fscreen lm'."
)


def recognise(document: Document, file: str) -> Iterator[Summary]:
    in_prose = cache(lambda: spreads_in_prose(document.prose))
    is_crossover_study = _CROSSOVER.search(document.abstract)
    for position, table in enumerate(document.tables, 1):
        if table.rows and table.rows[0]:
            table = tidied(table)
        label = table.label or label_of(table.caption.text) or f"table {position}"
        source = Source(file, table.lines[0] if table.lines else None, label, recognised=True)
        if table.problem:
            yield skipped(label, source, table.problem)
        elif len(table.rows) > 1 and len(table.rows[0]) > 1:
            is_crossover = is_crossover_study or _CROSSOVER.search(table.caption.text)
            setting = Setting(in_prose, _SAME_PEOPLE if is_crossover else None)
            try:
                yield from list(_read_table(table, source, setting))
            except (ArithmeticError, LookupError, ValueError) as error:
                # Tables come in endless shapes, and a freak one must not cost the others.
                yield skipped(label, source, f"The table's layout could not be read ({error!r}).")


def _read_table(table: Table, source: Source, setting: Setting) -> Iterator[Summary]:
    label = str(source.table)
    if models := list(read_models(table)):
        for row, model in models:
            yield from summaries(model, source._replace(line=table.lines[row]))
        return
    outcomes = [o for frame in frames(table) for o in _read_frame(table, frame, source, setting)]
    reasons = {outcome.result for outcome in outcomes if isinstance(outcome.result, str)}
    if reasons == {NO_SIZES} and all(isinstance(outcome.result, str) for outcome in outcomes):
        outcomes = [outcome._replace(is_general=True) for outcome in outcomes]
    general = set()
    for name, place, result, is_general in outcomes:
        if not isinstance(result, str):
            yield result
        elif not is_general:
            yield skipped(name, place, result, "anova")
        elif result not in general:  # said once for the table, not once for each row
            general.add(result)
            yield skipped(label, source, result, "anova")
    if not outcomes and (reason := _unread_candidate(table)):
        yield skipped(label, source, reason)


def _read_frame(table: Table, frame: Frame, source: Source, setting: Setting) -> list[Outcome]:
    def at(row: int) -> Source:
        return source._replace(line=table.lines[frame.places[row]], row=frame.places[row] + 1)

    upright = list(read_groups(frame, setting, lambda row, column: at(row)))
    is_read = any(not isinstance(outcome.result, str) for outcome in upright)
    has_sizes = has_sizes_by_row(frame)
    if not (has_sizes or (has_control_row(frame) and not is_read)):
        return upright
    if is_read and _names_columns(frame):
        return upright
    other, rows, are_groups = turned(frame)
    if not other.header or not other.body or (is_read and not are_groups):
        return upright
    if not are_groups:
        setting = setting._replace(problem=_NOT_GROUPS)
    sideways = list(read_groups(other, setting, lambda row, column: at(rows[column])))
    lacks_sizes = all(outcome.result == NO_SIZES for outcome in upright)
    return sideways if sideways and (are_groups or (lacks_sizes and has_sizes)) else upright


def _names_columns(frame: Frame) -> bool:
    """Whether the header itself gives sizes or names groups, which outweighs the rows' claim."""
    titles = " ".join(cell.text for row in frame.header for cell in distinct(row[frame.labels :]))
    return bool(re.search(r"(?i)\bn ?=|\b(?:groups?|arms?|controls?|placebo)\b", titles))


def _unread_candidate(table: Table) -> str | None:
    texts = [cell.text for row in table.rows for cell in distinct(row)]
    if sum(bool(re.search(r"\d ?± ?\d", text)) for text in texts if "±" in text) >= 3:
        return _UNKNOWN_LAYOUT
    everything = " ".join([*texts, *(note.text for note in table.footnotes)])
    has_errors = any(
        re.fullmatch(r"(?i)s\.?e\.?( ?\(?b\)?)?|std\.? error|standard error|t", t) for t in texts
    )
    return (
        _REGRESSION_LAYOUT
        if has_errors and re.search(r"\bR ?(?:²|2|-?squared?)", everything)
        else None
    )
