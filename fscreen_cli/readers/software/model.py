"""A regression as found in output or in a table, and its way into a summary."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fscreen_cli.analysis.summaries import Source, Summary, Unread
from fscreen_cli.readers.records.build import build, skipped
from fscreen_cli.readers.records.fields import Record

NUMBER = r"[-+]?(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
ROBUST = "Robust or clustered standard errors are outside the method, which needs ordinary ones."
NOT_OLS = (
    "The model is not a least-squares regression with an overall F-test, which the method needs"
)
NO_SCREEN = "The overall F-test and its degrees of freedom were not found. Give the whole output."
_HIDDEN_CONSTANT = (
    "The coefficients add up to a constant that the model's F-test leaves out, so they are not "
    "nested in it. Fit the model again with an intercept."
)


@dataclass
class Model:
    """`terms` and `screen` use the keys of input files. `line` counts from 0 within the text."""

    name: str
    line: int
    screen: dict[str, str | None] = field(default_factory=dict)
    terms: list[Record] = field(default_factory=list)
    intercept: str | None = None  # the name of the term that the F-test does not cover
    problem: str | None = None
    notes: list[str] = field(default_factory=list)

    def add(self, name: str, line: int | None, **numbers: str | None) -> None:
        known = [(key, value) for key, value in numbers.items() if value]
        self.terms.append(Record.at(line, [("name", name), *known]))


def search(pattern: str, text: str) -> str | None:
    found = re.search(pattern, text)
    return found[1].rstrip(",") if found else None


def sections(text: str, opening: str) -> Iterator[tuple[int, str, str]]:
    """For each match of `opening`: its line, the text since the last, and up to the next."""
    starts = [match.start() for match in re.finditer(opening, text)]
    line = 0
    for before, start, end in zip([0, *starts], starts, [*starts[1:], len(text)], strict=False):
        line += text.count("\n", before, start)
        yield line, text[before:start], text[start:end]


def summaries(model: Model, source: Source) -> Iterator[Summary]:
    terms = [term for term in model.terms if term["name"] != model.intercept]
    if problem := model.problem or _problem(model, terms):
        yield skipped(model.name, source, problem, "lm")
        return
    usable = [term for term in terms if "t" in term or re.search("[1-9]", term.get("se", ""))]
    record = Record((key, value) for key, value in model.screen.items() if value)
    n, p, df = (_count(model, key) for key in ("n", "p", "df"))
    if n and df and n - df - p > 1:  # absorbed effects: R-squared may then count them too
        record.pop("adj_r2", None)
        if "model_f" in record:
            record.pop("r2", None)
    is_uncentred = n - df == p if n and df else len(terms) == p and model.intercept is None
    record.update(tests=_renamed(usable), notes=model.notes, no_intercept=str(is_uncentred))
    if usable:
        summary = build(record, source, model.name, decimal=".")
        yield (
            skipped(model.name, source, summary.reason, "lm")
            if isinstance(summary, Unread)
            else summary
        )
    for term in terms:
        if term not in usable:
            reason = "Its standard error is printed as zero or not at all, so its t is unknown."
            place = source._replace(line=term.line or source.line)
            yield skipped(f"{model.name}: {term['name']}", place, reason, "lm")


def _count(model: Model, key: str) -> int:
    return int(re.sub(r"\D", "", model.screen.get(key) or "")[:15] or 0)


def _problem(model: Model, terms: list[Record]) -> str | None:
    if not _count(model, "p"):
        return NO_SCREEN
    if not terms:
        return "No coefficient with a standard error or a t value was found."
    return _HIDDEN_CONSTANT if len(terms) > _count(model, "p") else None


def _renamed(terms: list[Record]) -> list[Record]:
    """Programs abbreviate long names, which can make two of them equal."""
    seen: dict[str, int] = {}
    for term in terms:
        seen[term["name"]] = count = seen.get(term["name"], 0) + 1
        term["name"] += f" ({count})" * (count > 1)
    return terms
