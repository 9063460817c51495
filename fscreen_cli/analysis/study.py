"""What a simulation study produces, for the reports to show."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fscreen_cli.core.arrays import Flags, Floats


class Estimate(NamedTuple):
    """A simulated quantity with its Monte Carlo standard error."""

    value: float
    se: float


Entry = Estimate | float | str | None


class Listing(NamedTuple):
    """A table. `columns` maps each JSON key to its title."""

    key: str
    title: str
    columns: Mapping[str, str]
    rows: Sequence[Sequence[Entry]]


class Line(NamedTuple):
    label: str
    x: Sequence[float] | Floats
    y: Sequence[float] | Floats
    colour: int  # lines of one method or one setting share a number
    style: str = "-"


class Region(NamedTuple):
    label: str
    axis: Floats
    inside: Flags
    colour: int | None  # None is grey


class Panel(NamedTuple):
    title: str
    xlabel: str
    ylabel: str
    lines: Sequence[Line] = ()
    regions: Sequence[Region] = ()
    level: float | None = None
    diagonal: bool = False


class Study(NamedTuple):
    name: str
    description: str
    design: Mapping[str, object]
    listings: Sequence[Listing]
    note: str
    panels: Sequence[Sequence[Panel]]
