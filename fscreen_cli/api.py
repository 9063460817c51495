"""The Python API. Each function takes its command's flags as keywords and gives its results.

A number may be text, which keeps trailing zeros ("7.60"), or a Python number, which counts as
rounded to the digits of its shortest form (7.6). Pass exact=True for unrounded numbers.
"""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack

from fscreen_cli.analysis.engine import analyse, analyse_one
from fscreen_cli.analysis.errors import InputError as InputError
from fscreen_cli.analysis.results import Analysis as Analysis
from fscreen_cli.analysis.results import Finding as Finding
from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.summaries import Source
from fscreen_cli.core.pvalues import p_values as p_values
from fscreen_cli.readers.files import Reading
from fscreen_cli.readers.inputs import expand, read_path
from fscreen_cli.readers.records.build import build
from fscreen_cli.readers.records.fields import Fields, from_python
from fscreen_cli.readers.records.heading import SETTING_KEYS, read_options
from fscreen_cli.reports.json_report import report_dict

Value = float | str


class SettingKeywords(TypedDict, total=False):
    alpha0: float
    alpha: float
    adjust: Literal["none", "holm", "bonferroni", "by", "sidak"]
    p_only: bool
    exact: bool


def lm(
    *,
    p: int,
    n: int | None = None,
    df: int | None = None,
    r2: Value | None = None,
    adj_r2: Value | None = None,
    model_f: Value | None = None,
    no_intercept: bool = False,
    rse: Value | None = None,
    reported_p: Value | None = None,
    f: Value | None = None,
    m: int | None = None,
    t: Value | None = None,
    estimate: Value | None = None,
    se: Value | None = None,
    ci: Sequence[Value] | None = None,
    ci_level: float | None = None,
    name: str | None = None,
    term: Mapping[str, Sequence[Value]] | None = None,
    tests: Sequence[Mapping[str, Any]] | None = None,
    id: str = "Regression",
    **settings: Unpack[SettingKeywords],
) -> Analysis:
    """Follow-up tests of a regression, from its reported numbers. Raises InputError."""
    return _from_keywords("lm", locals())


def anova(
    *,
    n: int | Iterable[int],
    mean: Iterable[Value],
    sd: Iterable[Value] | None = None,
    se: Iterable[Value] | None = None,
    labels: Iterable[str] | None = None,
    control: str | None = None,
    pair: Sequence[tuple[str, str] | str] | None = None,
    contrast: Mapping[str, Sequence[Value]] | None = None,
    reported_p: Value | None = None,
    id: str = "ANOVA",
    **settings: Unpack[SettingKeywords],
) -> Analysis:
    """Comparisons after a one-way ANOVA, from group summaries. Raises InputError."""
    return _from_keywords("anova", locals())


def batch(
    *paths: str | os.PathLike[str],
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    **settings: Unpack[SettingKeywords],
) -> list[Analysis]:
    """Every analysis in these files and folders. Bad ones come back with the status "invalid"."""
    reading = Reading(encoding, decimal, warnings.warn)
    files = expand([os.fspath(path) for path in paths], reading)
    summaries = (summary for path in files for summary in read_path(path, reading))
    return list(analyse(summaries, _options(settings)))


def fit(
    data: Any,
    formula: str | None = None,
    *,
    covariates: str | None = None,
    test: Sequence[str | Sequence[str]] = (),
    pairs: str | Sequence[str] = (),
    **settings: Unpack[SettingKeywords],
) -> Analysis:
    """Both steps on raw data: a data frame or path with a formula, or a statsmodels OLS result.

    The formula is evaluated as code, so never take it from an untrusted source.
    """
    from fscreen_cli.readers.data.fitting import Request, fit_summary

    tests = [t if isinstance(t, str) else ",".join(t) for t in _as_list(test)]
    request = Request(formula, covariates, tests, _as_list(pairs))
    summary = fit_summary(data, request, Reading(warn=warnings.warn), flags=False)
    return analyse_one(summary, _options(settings)._replace(exact=True))


def to_dict(results: Analysis | Iterable[Analysis]) -> dict[str, Any]:
    """What the commands print with --json."""
    return report_dict([results] if isinstance(results, Analysis) else results)


def _as_list(value: Any) -> list[Any]:
    return [value] if isinstance(value, str) else list(value)


def _options(settings: Mapping[str, object]) -> Options:
    fields = Fields(from_python(settings), Source())
    fields.allow(SETTING_KEYS)
    return read_options(fields)


def _from_keywords(kind: str, keywords: dict[str, Any]) -> Analysis:
    options = _options(keywords.pop("settings"))
    return analyse_one(build(from_python({"kind": kind, **keywords}), Source(), kind), options)
