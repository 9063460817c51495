"""Summaries from records. Whatever is wrong with one analysis stays with that analysis."""

from collections.abc import Iterator
from typing import Any

from fscreen_cli.analysis.errors import InputError, closest, quoted
from fscreen_cli.analysis.settings import NO_OPTIONS, Options
from fscreen_cli.analysis.summaries import NO_EXTRA, Heading, Source, Summary, Unread, invalid
from fscreen_cli.analysis.vocabulary import Status
from fscreen_cli.readers.records import anova, heading, regression
from fscreen_cli.readers.records.fields import Fields, Record

_KEYS = {"anova": anova.KEYS | heading.KEYS, "lm": regression.KEYS | heading.KEYS}
_ANY_KEY = _KEYS["anova"] | _KEYS["lm"]
_ANOVA_ONLY, _LM_ONLY = _ANY_KEY - _KEYS["lm"], _ANY_KEY - _KEYS["anova"]
_FILE_KEYS = heading.SETTING_KEYS | {"analyses", "schema_version"}


def build(
    record: Record,
    source: Source,
    default_id: str,
    options: Options = NO_OPTIONS,
    decimal: str | None = None,
) -> Summary:
    fields = Fields(record, source, decimal)
    kind, extra = None, NO_EXTRA
    try:
        extra = heading.read_extra(fields)
        fields.allow(_ANY_KEY)
        kind = _kind(fields)
        options, notes = heading.read_options(fields, options), heading.read_notes(fields)
        head = Heading(fields.text("id") or default_id, source, options, notes, extra)
        builder = anova.build_anova if kind == "anova" else regression.build_regression
        return builder(fields, head)
    except InputError as error:
        name = record.get("id")
        name = name if name and isinstance(name, str) else default_id
        return invalid(Heading(name, source, options, (), extra), error, kind)


def skipped(name: str, source: Source, reason: str, kind: str | None = None) -> Unread:
    return Unread(Heading(name, source, NO_OPTIONS), kind, Status.SKIPPED, reason)


def build_all(tree: Any, file: str, default_id: str) -> Iterator[Summary]:
    """The analyses of one YAML or JSON document: a batch, a list, or one bare analysis."""
    options, items = NO_OPTIONS, tree
    if isinstance(tree, Record):
        if "schema_version" in tree and "input" in tree:
            yield _from_result(Fields(tree, Source(file, tree.line)), default_id)
            return
        if not any(closest(key.lower(), ["analyses"], 0.8) for key in tree):
            yield build(tree, Source(file, tree.line), default_id)
            return
        if "schema_version" in tree and "summary" in tree:
            report = Fields(tree, Source(file))
            _check_version(report)
            for item in report.items("analyses"):
                yield _from_result(report.child(item, "Each analysis"), default_id)
            return
        fields = Fields(tree, Source(file))
        fields.allow(_FILE_KEYS)
        _check_version(fields)
        options, items = heading.read_options(fields), fields.items("analyses")
    if not isinstance(items, list):
        raise InputError(
            f"The file holds {quoted(items)}, but it needs keys such as 'analyses'.", 1
        )
    for position, item in enumerate(items, 1):
        if isinstance(item, Record):
            yield build(item, Source(file, item.line), f"analysis {position}", options)
        else:
            error = InputError(f"An analysis must be a set of keys, not {quoted(item)}.")
            line = getattr(items, "lines", {}).get(position - 1)
            yield invalid(Heading(f"analysis {position}", Source(file, line), options), error)


def _check_version(fields: Fields) -> None:
    if fields.count("schema_version") not in (None, 1):
        raise fields.error("schema_version", "but this fscreen reads version 1. Upgrade fscreen.")


def _from_result(stored: Fields, default_id: str) -> Summary:
    """An analysis in a stored JSON report is run again from the input that it carries."""
    _check_version(stored)
    name, source = stored.text("id") or default_id, stored.source._replace(line=stored.record.line)
    options = heading.read_options(stored)
    if stored.has("input"):
        return build(stored.child(stored.record["input"], "'input'").record, source, name, options)
    notes = [stored.child(note, "Each note").text("message") for note in stored.items("notes")]
    status = Status.SKIPPED if stored.text("status") == Status.SKIPPED else Status.INVALID
    head = Heading(name, source, options, (), heading.read_extra(stored))
    return Unread(head, stored.text("kind"), status, " ".join(filter(None, notes)))


def _kind(fields: Fields) -> str:
    of_anova, of_lm = _ANOVA_ONLY.intersection(fields.record), _LM_ONLY.intersection(fields.record)
    kind = fields.text("kind")
    if kind not in (None, *_KEYS):
        raise fields.error("kind", "but it must be anova or lm.")
    if (of_anova or kind == "anova") and (of_lm or kind == "lm"):
        raise InputError(
            f"{quoted(min(of_anova, default='kind'))} belongs to a comparison of groups and "
            f"{quoted(min(of_lm, default='kind'))} to a regression. "
            "An analysis is one or the other.",
            fields.record.line,
        )
    if not (kind or of_anova or of_lm):
        raise InputError(
            "The analysis has no numbers to check. Give 'groups' for an ANOVA, or n, p, r2 and "
            "'tests' for a regression.",
            fields.record.line,
        )
    return kind or ("anova" if of_anova else "lm")
