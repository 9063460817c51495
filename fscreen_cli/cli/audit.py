"""What lm, anova, batch and fit all do: read, analyse, report, and choose the exit status."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from fscreen_cli.analysis.engine import analyse, analyse_one
from fscreen_cli.analysis.errors import InputError, quoted, suggest
from fscreen_cli.analysis.results import Analysis, Tally
from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.summaries import Regression, Source, Summary, Unread
from fscreen_cli.analysis.vocabulary import Code, Status, Verdict
from fscreen_cli.cli import destinations
from fscreen_cli.cli.flags import Shared, given
from fscreen_cli.cli.messages import complain, progress, warn
from fscreen_cli.cli.workers import read_each
from fscreen_cli.readers.files import STDIN, Reading, known_encoding
from fscreen_cli.readers.inputs import expand
from fscreen_cli.readers.records.build import build, skipped
from fscreen_cli.readers.records.fields import Fields, from_python
from fscreen_cli.readers.records.heading import read_options
from fscreen_cli.reports import formats

if TYPE_CHECKING:
    from fscreen_cli.reports.plot import Plot

_FLAGS = Source(flags=True)
_FAILABLE = list(dict.fromkeys(map(str, [*Verdict, *Status, *Code])))
_DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
_NOTHING = "Nothing was found to check, so this audit does not count as clean."


class Audit:
    """One run. Creating it checks the shared flags, so that mistakes show before the work."""

    def __init__(self, shared: Shared, inputs: Sequence[str] = ()) -> None:
        self.shared = shared
        self.options = read_options(Fields(from_python(given(shared, Options._fields)), _FLAGS))
        self.fail_on = _parse_fail_on(shared.fail_on or [])
        self.tally = Tally()
        destinations.check(shared.output, shared.plot, inputs)

    def single(self, summary: Summary) -> int:
        """Reports one analysis. If it is bad, that is bad usage and nothing is written."""
        return self._report(iter([analyse_one(summary, self.options)]), [summary])

    def many(self, summaries: Sequence[Summary]) -> int:
        return self._report(analyse(summaries, self.options), summaries)

    def extract(self, summaries: Sequence[Summary]) -> int:
        from fscreen_cli.reports.extract import write_extract

        for _ in self._watch(analyse(summaries, self.options._replace(p_only=True))):
            pass
        with destinations.text_output(self.shared.output, utf8=True) as out:
            write_extract(summaries, self.options, out)
        return self._status()

    def form(self) -> formats.Format:
        return destinations.choose_format(self.shared.format, self.shared.json, self.shared.output)

    def _report(self, results: Iterator[Analysis], summaries: Sequence[Summary]) -> int:
        shared, form, plot = self.shared, self.form(), None
        if shared.plot:
            from fscreen_cli.reports.plot import Plot

            plot = Plot()
        extras = _extra_columns(summaries) if form is formats.Format.CSV else []
        context = formats.Context(self.tally, self.fail_on, extras, shared.details)
        with destinations.text_output(shared.output, utf8=form is not formats.Format.TABLE) as out:
            # Results that scroll past are their own progress, and a bar would garble them.
            wanted = len(summaries) > 1 and not out.isatty()
            with progress("Analysing", len(summaries), wanted=wanted) as update:
                formats.write(form, self._watch(results, update, plot), out, context)
        if self.fail_on or plot:  # after a closed pipe, these still need every result
            for _ in self._watch(results, plot=plot):
                pass
        if plot and shared.plot:
            with destinations.binary_file(shared.plot) as picture:
                plot.save(picture, destinations.suffix(shared.plot))
        return self._status()

    def _watch(
        self,
        results: Iterator[Analysis],
        update: Callable[[float], None] | None = None,
        plot: "Plot | None" = None,
    ) -> Iterator[Analysis]:
        for done, result in enumerate(results):
            self.tally.add(result)
            if result.status is Status.INVALID:
                is_whole_file = result.kind is None and str(result.source.file).endswith(result.id)
                name = "" if is_whole_file else f"{result.id}: "
                complain(f"{result.source}: {name}{result.notes[0].message}")
            if plot:
                plot.add(result)
            if update:
                update(done)
            yield result

    def _status(self) -> int:
        counts = self.tally.counts
        if counts[Status.INVALID]:
            return 2
        if not self.tally.checked:
            complain(_NOTHING)
            return 2
        return int(any(counts[name] for name in self.fail_on))


def reading(encoding: str | None = None, decimal: str | None = None) -> Reading:
    if decimal is not None and decimal not in _DECIMAL_MARKS:
        raise InputError(f"--decimal is {quoted(decimal)}, but it must be point or comma.")
    return Reading(encoding and known_encoding(encoding), _DECIMAL_MARKS.get(decimal or ""), warn)


def read_files(files: Sequence[str], how: Reading) -> list[Summary]:
    summaries: list[Summary] = []
    total = len(files) if len(files) > 1 else None
    wanted = list(files) != [STDIN]
    with read_each(files, how) as each, progress("Reading", total, wanted=wanted) as update:
        for done, found in enumerate(each, 1):
            summaries += found
            update(done)
    return summaries


def one_kind(
    kind: str, path: str | None, numbers: dict[str, Any], shared: Shared, how: Reading
) -> int:
    """The lm and anova commands: numbers from flags, or that kind of analysis from a file."""
    if path is None:
        name = "Regression" if kind == "lm" else "ANOVA"
        return Audit(shared).single(build(from_python({"kind": kind, **numbers}), _FLAGS, name))
    if numbers:
        raise InputError(
            f"Both a file ({quoted(path)}) and {_FLAGS.spell(next(iter(numbers)))} were given. "
            "Give the numbers in one place. In a list, put commas between values and no spaces."
        )
    files = expand([path], how)
    audit = Audit(shared, files)
    return audit.many([_of_kind(kind, summary) for summary in read_files(files, how)])


def _of_kind(kind: str, summary: Summary) -> Summary:
    actual = "lm" if isinstance(summary, Regression) else "anova"
    if isinstance(summary, Unread) or actual == kind:
        return summary
    reason = (
        f"This analysis is not for 'fscreen {kind}'. Use 'fscreen {actual}' or 'fscreen batch'."
    )
    return skipped(summary.heading.id, summary.heading.source, reason, actual)


def _parse_fail_on(values: Sequence[str]) -> frozenset[str]:
    names = [n.strip().lower().replace("-", "_") for value in values for n in value.split(",")]
    for name in names:
        if name not in _FAILABLE:
            raise InputError(
                f"--fail-on has {quoted(name)}, which is not a verdict, status or note code. "
                + suggest(name, _FAILABLE)
            )
    return frozenset(names)


def _extra_columns(summaries: Sequence[Summary]) -> list[str]:
    columns: dict[str, str] = {}
    for summary in summaries:
        columns.update(summary.heading.extra)
        for term in summary.terms if isinstance(summary, Regression) else ():
            columns.update(term.extra)
    return list(columns)
