"""The single path from summaries to results. A one-liner is a batch of one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fscreen_cli.analysis.anova import count_tests, reduce_anovas
from fscreen_cli.analysis.assemble import assemble
from fscreen_cli.analysis.compute import compute
from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.problem import Problem
from fscreen_cli.analysis.regression import reduce_regression
from fscreen_cli.analysis.results import Analysis
from fscreen_cli.analysis.settings import NO_OPTIONS, Options, Settings, resolve
from fscreen_cli.analysis.summaries import Anova, Note, Regression, Summary, Unread, invalid
from fscreen_cli.analysis.vocabulary import Code, Status

# Large enough to hide NumPy's overhead, small enough to keep memory flat and progress moving.
_TESTS_PER_CHUNK = 3000


def analyse(summaries: Iterable[Summary], options: Options = NO_OPTIONS) -> Iterator[Analysis]:
    """One result for each summary, in order. `options` beat each summary's own."""
    chunk: list[tuple[Summary, Settings]] = []
    tests = 0
    for summary in summaries:
        chunk.append((summary, resolve(options, summary.heading.options)))
        if isinstance(summary, Anova):
            tests += count_tests(summary)
        else:
            tests += len(summary.terms) if isinstance(summary, Regression) else 1
        if tests >= _TESTS_PER_CHUNK:
            yield from _analyse_chunk(chunk)
            chunk, tests = [], 0
    yield from _analyse_chunk(chunk)


def analyse_one(summary: Summary, options: Options) -> Analysis:
    """With no other analysis to go on to, bad input raises InputError."""
    (result,) = analyse([summary], options)
    if result.status is Status.INVALID:
        raise InputError(result.notes[0].message)
    return result


def _analyse_chunk(chunk: list[tuple[Summary, Settings]]) -> Iterator[Analysis]:
    reduced = _reduce(chunk)
    problems = [item for item in reduced if isinstance(item, Problem)]
    results = assemble(problems, *compute(problems)) if problems else iter(())
    for item, (_, settings) in zip(reduced, chunk, strict=True):
        yield next(results) if isinstance(item, Problem) else _no_result(item, settings)


def _reduce(chunk: list[tuple[Summary, Settings]]) -> list[Problem | Unread]:
    anovas = iter(reduce_anovas([(s, settings) for s, settings in chunk if isinstance(s, Anova)]))
    reduced: list[Problem | Unread] = []
    for summary, settings in chunk:
        if isinstance(summary, Anova):
            item = next(anovas)
            reduced.append(item if isinstance(item, Problem) else _refused(summary, "anova", item))
        elif isinstance(summary, Regression):
            try:
                reduced.append(reduce_regression(summary, settings))
            except InputError as error:
                reduced.append(_refused(summary, "lm", error))
        else:
            reduced.append(summary)
    return reduced


def _refused(summary: Summary, kind: str, error: InputError) -> Unread:
    unread = invalid(summary.heading, error, kind)
    # Numbers that fscreen found for itself are not the user's bad input.
    return replace(unread, status=Status.SKIPPED) if summary.heading.source.recognised else unread


def _no_result(unread: Unread, settings: Settings) -> Analysis:
    heading, notes = unread.heading, (Note(Code(unread.status.value), unread.reason),)
    return Analysis(
        heading.id, unread.kind, unread.status, heading.source, settings, None, (), notes, unread
    )
