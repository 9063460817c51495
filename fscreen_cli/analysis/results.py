"""Results. Their fields are those of the JSON, which docs/json.md describes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import Anova, Group, Note, Source, Summary
from fscreen_cli.analysis.vocabulary import Adjust, Code, Status, Verdict

Interval = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Screen:
    f: float
    df1: int
    df2: int
    p: float
    log10_p: float
    passed: bool
    reported_p: str | None


@dataclass(frozen=True, slots=True)
class Standard:
    p: float
    log10_p: float
    p_adjusted: float | None
    log10_p_adjusted: float | None
    estimate: float | None
    se: float | None
    ci: Interval | None


@dataclass(frozen=True, slots=True)
class Selective:
    p: float
    log10_p: float
    p_adjusted: float | None
    log10_p_adjusted: float | None
    p_range: Interval | None
    p_adjusted_range: Interval | None
    estimate: float | None
    ci: Interval | None
    ci_pieces: tuple[Interval, ...] | None


@dataclass(frozen=True, slots=True)
class Finding:
    """One follow-up test. `selective` and `verdict` are None if the screen was not passed."""

    name: str
    f: float
    m: int
    verdict: Verdict | None
    min_alpha0: float | None
    standard: Standard
    selective: Selective | None
    extra: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Analysis:
    """One screen and its follow-ups. `summary` holds the numbers as they were read."""

    id: str
    kind: str | None
    status: Status
    source: Source
    settings: Settings
    screen: Screen | None
    tests: tuple[Finding, ...]
    notes: tuple[Note, ...]
    summary: Summary

    @property
    def alpha0(self) -> float:
        return self.settings.alpha0

    @property
    def alpha(self) -> float:
        return self.settings.alpha

    @property
    def adjust(self) -> Adjust:
        return self.settings.adjust

    @property
    def groups(self) -> tuple[Group, ...] | None:
        return self.summary.groups if isinstance(self.summary, Anova) else None

    @property
    def extra(self) -> Mapping[str, str]:
        return self.summary.heading.extra


class Tally:
    """Running counts of verdicts, statuses and the analyses that carry each note."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()

    def add(self, analysis: Analysis) -> None:
        counts = self.counts
        counts["analyses"] += 1
        counts["tests"] += len(analysis.tests)
        counts[analysis.status] += 1
        for test in analysis.tests:
            if test.verdict:
                counts[test.verdict] += 1
        if analysis.notes:
            counts.update({str(note.code) for note in analysis.notes} - {analysis.status})

    @property
    def checked(self) -> int:
        return self.counts[Status.OK] + self.counts[Status.NOT_SCREENED]

    def summary(self) -> dict[str, int]:
        keys = ["analyses", "tests", *Verdict, *Status, Code.MISMATCH]
        return {str(key): self.counts[key] for key in keys}
