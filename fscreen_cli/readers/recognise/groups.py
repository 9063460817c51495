"""Group comparisons from one frame of a table."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from fscreen_cli.analysis.printed import anova_p, is_far_closer
from fscreen_cli.analysis.summaries import Anova, Note, Source, Summary, Unread
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.readers.recognise.candidate import Candidate, NotMeans, Skip
from fscreen_cli.readers.recognise.columns import Column
from fscreen_cli.readers.recognise.comparisons import comparisons
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, is_time, name_in
from fscreen_cli.readers.recognise.meaning import Doubt, Meaning, meaning_of
from fscreen_cli.readers.recognise.sizes import group_sizes, stated_sizes
from fscreen_cli.readers.recognise.slots import read_header
from fscreen_cli.readers.recognise.statements import named_tests
from fscreen_cli.readers.recognise.variables import read_variables
from fscreen_cli.readers.records.build import build
from fscreen_cli.readers.records.fields import Record

_DOUBTS = {
    Doubt.UNLABELLED: "Nothing says that these are means with SDs or SEs, and no p shows it.",
    Doubt.MEDIANS: "The table has both means and medians, and does not say which this row holds.",
    Doubt.COUNTS: "These could be counts with percentages; nothing says that they are means.",
}


class Setting(NamedTuple):
    """What the rest of the document contributes."""

    spreads_in_prose: Callable[[], frozenset[str]]
    problem: str | None = None


class Outcome(NamedTuple):
    """An analysis or the reason for none. `is_general` marks a reason that covers the table."""

    name: str
    source: Source
    result: Summary | str
    is_general: bool = False


class _Draft(NamedTuple):
    candidate: Candidate
    as_sd: Anova
    meaning: Meaning
    fits: frozenset[str]  # the readings of the spread under which the printed p is right
    favoured: str | None  # the one reading to which the printed p points


def read_groups(
    frame: Frame, setting: Setting, locate: Callable[[int, int], Source]
) -> Iterator[Outcome]:
    """`locate` gives the source of a body row and a column."""
    header = read_header(frame)
    variables = read_variables(frame, header.slots) if header.slots else []
    found = list(comparisons(frame, header))
    repeated = Counter(variable.name for variable in variables)
    staged: list[Outcome | _Draft] = []
    reported: set[str] = set()
    for variable in variables:
        for comparison in found:
            if comparison.problem in reported:
                continue
            candidate = Candidate(frame, comparison, variable)
            name = _name(candidate, repeated[variable.name] > 1)
            source = locate(variable.rows[Role.VALUE], comparison.slots[0].first)
            problem = comparison.problem or setting.problem
            try:
                draft = _draft(candidate, header.totals, name, source, problem)
                staged.append(draft)
            except Skip as skip:
                staged.append(Outcome(name, source, problem or str(skip), bool(problem)))
                reported.update(filter(None, [comparison.problem]))
            except NotMeans:
                continue
    votes = Counter(item.favoured for item in staged if isinstance(item, _Draft) and item.favoured)
    for item in staged:
        if isinstance(item, Outcome):
            yield item
            continue
        heading = item.as_sd.heading
        try:
            yield Outcome(heading.id, heading.source, _finish(item, votes, setting))
        except Skip as skip:
            yield Outcome(heading.id, heading.source, str(skip))


def _name(candidate: Candidate, is_repeated: bool) -> str:
    variable = candidate.variable
    needs_section = is_repeated or not variable.name or is_time(variable.name)
    sections = [name_in(cell.text) for cell in variable.sections] if needs_section else []
    parts = [*sections, variable.name, candidate.comparison.title]
    return ", ".join(filter(None, parts)) or "Mean"


def _draft(
    candidate: Candidate, totals: list[Column], name: str, source: Source, problem: str | None
) -> _Draft:
    values = candidate.values()
    meaning = meaning_of(candidate, values, stated_sizes(candidate))
    if problem:
        raise NotMeans if meaning.doubt is Doubt.COUNTS else Skip(problem)
    is_sized = all(slot.n for slot in candidate.comparison.slots)
    if not (
        candidate.variable.name or is_sized or candidate.names_groups() or candidate.printed_p()
    ):
        raise Skip("Nothing shows that the columns are groups rather than several measures.")
    try:
        sizes = group_sizes(candidate, totals)
    except Skip:
        if meaning.doubt is Doubt.COUNTS:
            raise NotMeans from None
        raise
    groups = [
        Record(name=group, n=str(n), mean=value.first.text, sd=value.second.text)
        for group, n, value in zip(candidate.comparison.names, sizes, values, strict=True)
        if value.first and value.second
    ]
    as_sd = build(Record(groups=groups), source, name)
    if isinstance(as_sd, Unread):
        raise Skip(as_sd.reason)
    if not isinstance(as_sd, Anova):
        raise NotMeans
    fits: frozenset[str] = frozenset()
    favoured = None
    if printed := candidate.printed_p():
        as_sd, claimed = replace(as_sd, reported_p=printed), printed.span(0.05)
        readings = {"sd": anova_p(as_sd), "se": anova_p(as_sd, swapped=True)}
        fits = frozenset(kind for kind, p in readings.items() if claimed.meets(p))
        for kind, other in (("sd", "se"), ("se", "sd")):
            favoured = kind if is_far_closer(claimed, readings[kind], readings[other]) else favoured
    return _Draft(candidate, as_sd, meaning, fits, favoured)


def _finish(draft: _Draft, votes: Counter[str], setting: Setting) -> Anova:
    candidate, anova, (stated, doubt), fits, _ = draft
    is_sharp = anova.reported_p is not None and anova.reported_p.span(0.05).width <= 0.0101
    agreed = frozenset(kind for kind, count in votes.items() if count > 2 * (votes.total() - count))
    if (doubt is Doubt.UNLABELLED and (agreed or (fits and is_sharp))) or (
        doubt and is_sharp and fits & (stated or fits) and anova.reported_p and anova.reported_p.low
    ):
        doubt = None
    if doubt:
        raise Skip(_DOUBTS[doubt])
    spread = next(iter(stated)) if len(stated) == 1 else _infer_spread(draft, agreed, setting)
    return replace(
        anova,
        heading=anova.heading._replace(notes=tuple(dict.fromkeys(candidate.notes))),
        groups=tuple(group._replace(spread_is_se=spread == "se") for group in anova.groups),
        reported_test=_other_test(candidate, spread in fits),
    )


def _infer_spread(draft: _Draft, agreed: frozenset[str], setting: Setting) -> str:
    uses_both = bool(draft.meaning.spreads)
    if draft.favoured and (uses_both or agreed <= {draft.favoured}):
        spread, basis = draft.favoured, "the printed p fits only that reading"
    elif uses_both:
        raise Skip("The table uses both SDs and SEs, and does not say which this row holds.")
    elif agreed:
        (spread,), basis = agreed, "the table's other printed p-values fit only that reading"
    elif len(in_prose := setting.spreads_in_prose()) == 1:
        (spread,), basis = in_prose, "the text describes its data that way"
    elif in_prose:
        raise Skip("The table does not say SD or SE, and the text uses both.")
    else:
        spread, basis = "sd", "that is the usual meaning. If they are SEs, these results are wrong"
    message = f"The table does not say SD or SE. {spread.upper()}s were assumed, because {basis}."
    draft.candidate.notes.append(Note(Code.SPREAD_ASSUMED, message))
    return spread


def _other_test(candidate: Candidate, p_fits: bool) -> str | None:
    """The test behind the printed p, if the most specific statement names another than ANOVA."""
    notes, variable, column = (
        candidate.frame.notes,
        candidate.variable,
        candidate.comparison.p_column,
    )
    if candidate.printed_p() is None:
        return None
    row = candidate.frame.body[variable.rows[Role.VALUE]]
    beside = (
        [cell.text for cell in row[column.position + 1 :] if cell.text.isalpha()] if column else []
    )
    for text in (
        " ; ".join([*notes.linked([candidate.p_cell(), *variable.labels]), *beside]),
        notes.with_linked(column.cells[-1:] if column else []),
        notes.general,
    ):
        names_anova, others = named_tests(text)
        if names_anova and (p_fits or not others):
            return None
        if others:
            return " or ".join(others) + (
                ", unless it is the ANOVA also named" if names_anova else ""
            )
    return None
