"""What a paper reports, as every reader delivers it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from types import MappingProxyType
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Number, PrintedP
from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.vocabulary import Code, Status

NO_EXTRA: Mapping[str, str] = MappingProxyType({})


class Source(NamedTuple):
    """Where numbers came from: typed as `flags`, stated in a file, or `recognised` in one."""

    file: str | None = None
    line: int | None = None
    table: str | None = None
    row: int | None = None
    flags: bool = False
    recognised: bool = False

    def spell(self, key: str) -> str:
        """A key as this source's user wrote it."""
        return "--" + key.replace("_", "-") if self.flags else key

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        return ", ".join(filter(None, [place, self.table, f"row {self.row}" if self.row else None]))


class Note(NamedTuple):
    code: Code
    message: str


class Heading(NamedTuple):
    """What every summary carries besides its numbers."""

    id: str
    source: Source
    options: Options
    notes: tuple[Note, ...] = ()
    extra: Mapping[str, str] = NO_EXTRA


class Group(NamedTuple):
    name: str
    n: int
    mean: Number
    spread: Number
    spread_is_se: bool

    @property
    def sd(self) -> float:
        return self.spread.value * (float(self.n**0.5) if self.spread_is_se else 1.0)


class Contrast(NamedTuple):
    name: str
    weights: tuple[float, ...]


class Term(NamedTuple):
    """One follow-up test of a regression, by whichever of its numbers were reported."""

    name: str
    m: int = 1
    f: Number | None = None
    t: Number | None = None
    estimate: Number | None = None
    se: Number | None = None
    ci: tuple[Number, Number] | None = None
    ci_level: float = 0.95
    reported_p: PrintedP | None = None
    line: int | None = None
    extra: Mapping[str, str] = NO_EXTRA


@dataclass(frozen=True, slots=True)
class Anova:
    """A one-way layout. `pairs` holds positions in `groups`; None stands for every pair."""

    heading: Heading
    groups: tuple[Group, ...]
    pairs: tuple[tuple[int, int], ...] | None = None
    contrasts: tuple[Contrast, ...] = ()
    reported_p: PrintedP | None = None
    reported_test: str | None = None

    @property
    def compared(self) -> tuple[tuple[int, int], ...]:
        """`pairs`, with every pair spelt out."""
        return _all_pairs(len(self.groups)) if self.pairs is None else self.pairs


@lru_cache(maxsize=32)
def _all_pairs(size: int) -> tuple[tuple[int, int], ...]:
    return tuple(combinations(range(size), 2))


@dataclass(frozen=True, slots=True)
class Regression:
    """A screen on (p, df) degrees of freedom, and the tests nested in it."""

    heading: Heading
    p: int
    df: int
    terms: tuple[Term, ...]
    n: int | None = None
    no_intercept: bool = False
    r2: Number | None = None
    adj_r2: Number | None = None
    model_f: Number | None = None
    rse: Number | None = None
    reported_p: PrintedP | None = None


@dataclass(frozen=True, slots=True)
class Unread:
    """A candidate with no result: bad input, or something that the method does not cover."""

    heading: Heading
    kind: str | None
    status: Status
    reason: str


def invalid(head: Heading, error: InputError, kind: str | None = None) -> Unread:
    source = head.source._replace(line=error.line or head.source.line)
    return Unread(head._replace(source=source), kind, Status.INVALID, str(error))


Summary = Anova | Regression | Unread


def pair_name(first: str, second: str) -> str:
    return f"{first} vs {second}"
