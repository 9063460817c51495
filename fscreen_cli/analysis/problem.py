"""The one form to which ANOVAs and regressions are reduced. docs/method.md defines g and r."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fscreen_cli.analysis.numbers import Span
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import Anova, Note, Regression
from fscreen_cli.core.arrays import Floats

# Stands in for an unlimited ratio while keeping the core's arithmetic finite.
LARGEST_RATIO = 1e150


class FollowUp(NamedTuple):
    """A test's numbers. The remainder is g - r; estimate and se are NaN when unknown."""

    m: float
    r: float
    r_low: float
    r_high: float
    remainder: float
    remainder_low: float
    remainder_high: float
    estimate: float = math.nan
    se: float = math.nan


class Problem(NamedTuple):
    summary: Anova | Regression
    settings: Settings
    q: int
    nu: int
    g: Span
    names: Sequence[str]
    follow_ups: Sequence[FollowUp] | Floats  # or rows in FollowUp's order
    notes: Sequence[Note]
