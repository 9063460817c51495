"""JUnit XML, for the test view of GitLab and other CI systems."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TextIO
from xml.etree.ElementTree import Element, SubElement, tostring

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.analysis.vocabulary import Status, Verdict
from fscreen_cli.reports import phrases
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.safety import inert, visible

Case = tuple[str, str | None, str]  # name, outcome, message


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    fail_on = context.fail_on or frozenset([Verdict.OVERTURNED])
    names: Counter[str] = Counter()
    outcomes: Counter[str | None] = Counter()
    elements = []

    def add(case: Case, file: str | None, line: int | None) -> None:
        name, outcome, message = case
        outcomes[outcome] += 1
        elements.append(_element(_unique(_text(name), names), outcome, message, file, line))

    for analysis in results:
        for case in _cases(analysis, fail_on):
            add(case, analysis.source.file, analysis.source.line)
    if not context.tally.checked:
        add(("fscreen", "error", "Nothing was found to check."), None, None)
    counts = (
        f'name="fscreen" tests="{len(elements)}" failures="{outcomes["failure"]}" '
        f'errors="{outcomes["error"]}" skipped="{outcomes["skipped"]}"'
    )
    out.write(
        f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {counts}>\n<testsuite {counts}>\n'
    )
    out.writelines(elements)
    out.write("</testsuite>\n</testsuites>\n")


def _text(text: str) -> str:
    return inert(visible(text))


def _unique(name: str, seen: Counter[str]) -> str:
    """GitLab shows only one of several tests with the same name."""
    candidate = name
    while seen[candidate]:
        seen[name] += 1
        candidate = f"{name} ({seen[name]})"
    seen[candidate] = 1
    return candidate


def _cases(analysis: Analysis, fail_on: frozenset[str]) -> Iterator[Case]:
    no_verdict = "failure" if analysis.status in fail_on else "skipped"
    if analysis.screen is None:
        outcome = "error" if analysis.status is Status.INVALID else no_verdict
        yield analysis.id, outcome, analysis.notes[0].message
    context = [note.message for note in analysis.notes]
    for test in analysis.tests:
        outcome_of_test = "failure" if test.verdict in fail_on else None
        message = " ".join([f"{phrases.finding_line(analysis, test)}.", *context])
        yield (
            f"{analysis.id}: {test.name}",
            outcome_of_test if test.verdict else no_verdict,
            message,
        )
    for code, message in analysis.notes:
        if code in fail_on and code.value != analysis.status:
            yield f"{analysis.id}: {code}", "failure", message


def _element(
    name: str, outcome: str | None, message: str, file: str | None, line: int | None
) -> str:
    case = Element("testcase", name=name, classname=_text(file or "fscreen"))
    if file:
        case.set("file", _text(file))
    if line:
        case.set("line", str(line))
    child = SubElement(
        case, outcome or "system-out", {"message": _text(message)} if outcome else {}
    )
    child.text = _text(message)
    return tostring(case, encoding="unicode") + "\n"
