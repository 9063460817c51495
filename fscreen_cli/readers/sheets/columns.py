"""Finds the header of a long sheet, and what each of its columns means."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError, closest, quoted
from fscreen_cli.readers.sheets.grid import Row

# Written as `_simplify` leaves them.
_SYNONYMS = {
    "id": "id analysis analysisid",
    "name": "name group groupname grouplabel label labels arm condition treatment level "
    "term test testname predictor coefficientname",
    "n": "n size samplesize groupsize count obs observations nobs numobs",
    "mean": "mean means average avg groupmean",
    "sd": "sd stddev stdev std standarddeviation stddeviation sds",
    "se": "se sem stderr stderror standarderror semean stderrormean standarderrorofthemean "
    "standarderrorofmean",
    "p": "p predictors npredictors numberofpredictors df1",
    "df": "df df2 residualdf dfresidual dfresid dfresiduals",
    "r2": "r2 rsquared rsquare rsq multiplersquared",
    "adj_r2": "adjr2 adjustedr2 r2adj r2adjusted adjrsquared adjustedrsquared adjrsq",
    "model_f": "modelf overallf fmodel omnibusf",
    "rse": "rse residualse residualstandarderror",
    "no_intercept": "nointercept",
    "f": "f fvalue fstatistic fstat",
    "m": "m",
    "t": "t tvalue tstatistic tstat tratio",
    "estimate": "estimate est b coef coeff coefficient",
    "ci": "ci 95ci ci95",
    "ci_low": "cilow cilo cilower lowerci lower conflow lcl",
    "ci_high": "cihigh cihi ciupper upperci upper confhigh ucl",
    "ci_level": "cilevel",
    "reported_p": "reportedp printedp",
    "model_p": "modelp omnibusp overallp anovap",
    "test_p": "pvalue pval sig prt testp",
    "reported_test": "reportedtest",
    "control": "control",
    "contrast": "contrast",
    "pair": "pair",
    "alpha0": "alpha0 α0",
    "alpha": "alpha α",
    "adjust": "adjust",
    "exact": "exact",
    "p_only": "ponly",
}
_KEY_OF = {word: key for key, words in _SYNONYMS.items() for word in words.split()}
_SCREEN = {"r2", "adj_r2", "model_f"}
_LM_ONLY = _SCREEN | {"df", "rse", "no_intercept", "f", "t", "estimate", "ci", "ci_low", "ci_high"}
# With no id column, these together name an analysis.
_ID_PARTS = {"study", "studyid", "paper", "outcome", "variable", "measure", "model", "endpoint"}
_SILENT_IF_MISSPELT = ("alpha0", "alpha", "adjust", "nointercept", "reportedp", "control", "exact")


class Header(NamedTuple):
    line: int
    cells: list[str]
    keys: dict[str, int]
    id_columns: list[int]
    extras: dict[str, int]
    warnings: list[str]


def _simplify(title: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def _key(title: str) -> str | None:
    if key := _KEY_OF.get(_simplify(title)):
        return key
    # A unit may follow, as in "Mean (kg)"; but "Mean (SD)" holds two numbers.
    unit = re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", title)
    if unit and not re.search(r"(?i)\b(s\.?[de]\.?m?|ci|iqr|range|st(an)?d)|%|=", unit[2]):
        key = _KEY_OF.get(_simplify(unit[1]))
        return key if key in ("mean", "sd", "se", "estimate", "n") else None
    return None


def find_header(rows: Iterable[Row]) -> Header | None:
    """The first row that names the columns of a long sheet. None suggests a wide table."""
    for line, cells in rows:
        keys = [_key(cell) for cell in cells]
        if max(map(keys.count, ("mean", "m", "sd", "estimate"))) > 2:
            return None
        known = set(keys) - {None}
        has_numbers = (
            known & {"mean", "sd", *_SCREEN} or {"m", "se"} <= known or {"n", "p"} <= known
        )
        if len(known) >= 3 and has_numbers and not any("±" in cell for cell in cells):
            return _interpret(line, cells, keys)
    return None


def _interpret(line: int, cells: list[str], found: list[str | None]) -> Header | None:
    is_lm = bool(_SCREEN & set(found)) or (not {"mean", "sd"} & set(found) and "m" not in found)
    if not is_lm and not {"mean", "m"} & set(found) and "sd" not in found:
        return None
    keys: dict[str, int] = {}
    for column, key in enumerate(found):
        if key == "m" and "mean" not in found and (not is_lm or "sd" in found):
            key = "mean"
        elif not is_lm and key in ("p", "test_p", "model_p"):
            key = "reported_p"
        elif not is_lm and (key in _LM_ONLY or key == "m"):
            continue
        if key is None:
            continue
        if key in keys:
            column = _choose(line, cells, key, keys[key], column)
        keys[key] = column
    if not {"mean", *_SCREEN} & keys.keys() and not {"id", "name"} & keys.keys():
        return None
    _check_required(line, cells, keys)
    rest = [column for column in range(len(cells)) if column not in keys.values()]
    parts = [column for column in rest if _simplify(cells[column]) in _ID_PARTS]
    extras: dict[str, int] = {}
    for column in rest:
        if title := cells[column]:
            extras[f"{title} ({column + 1})" if title in extras else title] = column
    warnings = [
        f"The column {quoted(title)} is carried along unread. Did you mean {quoted(match)}?"
        for title in extras
        if (match := closest(_simplify(title), _SILENT_IF_MISSPELT, 0.8))
    ]
    return Header(line, cells, keys, [keys["id"]] if "id" in keys else parts, extras, warnings)


def _choose(line: int, cells: list[str], key: str, first: int, second: int) -> int:
    """Of two columns with one meaning, the one under fscreen's own name wins."""
    own = ("group", "name") if key == "name" else (_simplify(key),)
    ranks = {
        column: own.index(word) if (word := _simplify(cells[column])) in own else len(own)
        for column in (first, second)
    }
    if ranks[first] == ranks[second]:
        raise InputError(
            f"The columns {quoted(cells[first])} and {quoted(cells[second])} both mean {key}. "
            "Rename or remove one.",
            line,
        )
    return min(ranks, key=ranks.__getitem__)


def _check_required(line: int, cells: list[str], keys: dict[str, int]) -> None:
    if {"mean", "sd"} & keys.keys():
        needed = [["n"], ["mean"], ["sd", "se"]]
    else:
        needed = [["n", "df"], ["p"], sorted(_SCREEN), ["t", "f", "estimate", "ci", "ci_low"]]
    for choices in needed:
        if keys.keys().isdisjoint(choices):
            raise InputError(
                f"The header {quoted(', '.join(cells))} has no column for {' or '.join(choices)}. "
                "Add it, or give that name to the column that holds it.",
                line,
            )
