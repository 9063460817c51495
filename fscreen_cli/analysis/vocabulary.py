"""The fixed words of results. Scripts depend on them: add, but never rename."""

from enum import StrEnum


class Status(StrEnum):
    OK = "ok"
    NOT_SCREENED = "not_screened"
    INVALID = "invalid"
    SKIPPED = "skipped"


class Verdict(StrEnum):
    HOLDS = "holds"
    OVERTURNED = "overturned"
    BORDERLINE = "borderline"
    NOT_SIGNIFICANT = "not_significant"


class Adjust(StrEnum):
    NONE = "none"
    HOLM = "holm"
    BONFERRONI = "bonferroni"
    BY = "by"
    SIDAK = "sidak"


class Code(StrEnum):
    """What a note is about. docs/json.md explains each."""

    INVALID = "invalid"
    SKIPPED = "skipped"
    NOT_SCREENED = "not_screened"
    SCREEN_BORDERLINE = "screen_borderline"
    MISMATCH = "mismatch"
    SPREAD_LOOKS_SWAPPED = "spread_looks_swapped"
    UNEQUAL_VARIANCES = "unequal_variances"
    F_LOOKS_LIKE_MODEL_F = "f_looks_like_model_f"
    WITHIN_ROUNDING = "within_rounding"
    OTHER_TEST = "other_test"
    SPREAD_ASSUMED = "spread_assumed"
    READING = "reading"
    ROWS_DROPPED = "rows_dropped"
    NOT_COMPUTED = "not_computed"
