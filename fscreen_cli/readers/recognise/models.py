"""Regression tables with one model in each column, as stargazer and modelsummary set them."""

import re
from collections.abc import Iterator

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers.documents.table import Cell, Table, distinct
from fscreen_cli.readers.numerals import parse_number
from fscreen_cli.readers.recognise.degrees import fill_screen
from fscreen_cli.readers.recognise.statements import Notes
from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model

Rows = list[list[Cell]]

_R2 = r"r[- ^]?(?:2|²|squared?|sq\.?)"
_KINDS = "(?:pseudo|within|marg|cond|tjur|nagel)"
_FIT_ROWS = {
    "n": r"n|num\.? ?obs\.?|(?:(?:no\.?|number) of )?obs(?:ervations|\.)?",
    "r2": rf"(?:multiple )?{_R2}",
    "adj_r2": rf"adj(?:\.|usted)? ?{_R2}|{_R2} adj(?:\.|usted)?",
    "model_f": r"f(?:[- ]?(?:stat(?:istic)?s?\.?|value|test))?(?: ?\(.*\))?",
    "rse": r"residual std\.? error.*",
    "errors": r"std\.? ?errors?|s\.?e\.? type|vcov.*|standard errors|.*cluster.*|robust.*",
    "other_fit": rf".*{_KINDS}.*{_R2}.*|{_R2} \(?{_KINDS}.*",
}
_FIT_ROW = re.compile("|".join(f"(?P<{key}>{form})" for key, form in _FIT_ROWS.items()), re.I)
_INTERCEPT = re.compile(r"(?i)\(?(?:constant|intercept|_cons|const)\)?")
_NOT_LINEAR = re.compile(
    r"(?i)logit|logistic|probit|poisson|binomial|tobit|mixed|2SLS|instrumental|quantile"
    r"|\b(?:cox|glm|GEE)\b"
)
_ROBUST = re.compile(r"(?i)robust(?!ness)|cluster|\bH(?:C[0-5]|AC)\b|newey|bootstrap|huber|heteros")
_ORDINARY = re.compile(r"(?i)|iid|classical|constant|ols|standard|no")
_IN_BRACKETS = r"\w* (?:are )?in (?:paren|brack)"
_ESTIMATE = re.compile(rf"({NUMBER}) ?[+.]?(?: ?\( ?({NUMBER}) ?\))?")
_BELOW = re.compile(rf"[(\[] ?({NUMBER}(?: ?[,;] ?{NUMBER})?) ?[)\]]")
_UNSHOWN = re.compile(
    r"(?i)not (?:shown|reported|displayed)|\bcontrol(?:s|ling)\b|dummies|fixed eff"
)
_NOT_ERRORS = "The table does not give coefficients with their standard errors."
_STARS = "The stars do not fit the numbers in brackets, so these may not be standard errors."


def read_models(table: Table) -> Iterator[tuple[int, Model]]:
    """Each model, with the position of the row on which its coefficients start."""
    rows, fit = table.rows, _fit_rows(table.rows)
    if not fit:
        return
    terms = [
        index
        for index, row in enumerate(rows)
        if row[0].text and index not in fit.values() and _has_errors(rows, index)
    ]
    has_intercept = any(_INTERCEPT.fullmatch(rows[index][0].text) for index in terms)
    if not terms or not (has_intercept or fit.keys() & {"r2", "adj_r2", "other_fit"}):
        return
    notes = Notes(table).everything
    for column in range(1, len(rows[0])):
        is_repeat = all(rows[index][column] is rows[index][column - 1] for index in terms)
        model = _read_column(table, column, terms, notes)
        if model.terms and not is_repeat:
            _finish(model, rows, column, fit, notes)
            yield terms[0], model


def _fit_rows(rows: Rows) -> dict[str, int]:
    """A coefficient may be called n or F too, but then a standard error stands under it."""
    found: dict[str, int] = {}
    for index, row in enumerate(rows):
        if (match := _FIT_ROW.fullmatch(row[0].text)) and not _has_row_below(rows, index):
            found.setdefault(str(match.lastgroup), index)
    return found


def _has_row_below(rows: Rows, index: int) -> bool:
    below = rows[index + 1] if index + 1 < len(rows) else [Cell("end")]
    is_unlabelled = not below[0].text or below[0] is rows[index][0]
    return is_unlabelled and any(cell.text[0] in "([" for cell in distinct(below[1:]))


def _has_errors(rows: Rows, index: int) -> bool:
    return any(_coefficient(rows, index, column)[1] for column in range(1, len(rows[index])))


def _coefficient(rows: Rows, index: int, column: int) -> tuple[str | None, str | None]:
    """The estimate, and the bracketed number beside or below it."""
    if not (found := _ESTIMATE.fullmatch(rows[index][column].text)):
        return None, None
    below = _has_row_below(rows, index) and _BELOW.fullmatch(rows[index + 1][column].text)
    return found[1], found[2] or (below[1] if below else None)


def _read_column(table: Table, column: int, terms: list[int], notes: str) -> Model:
    rows = table.rows
    titles = [cell.text for cell in distinct(row[column] for row in rows[: terms[0]])]
    name = " ".join(title for title in titles if not title.lower().startswith("dependent var"))
    model = Model(name or f"Model {column}", 0)
    key = "t" if re.search(rf"(?i)\bt[- ](?:stat|value|ratio){_IN_BRACKETS}", notes) else "se"
    for index in terms:
        label = rows[index][0].text
        estimate, bracketed = _coefficient(rows, index, column)
        if not estimate:
            continue
        model.add(label, table.lines[index], estimate=estimate, **{key: bracketed})
        model.intercept = label if _INTERCEPT.fullmatch(label) else model.intercept
        is_starred = any(mark.startswith("*") for mark in rows[index][column].marks)
        if bracketed and not re.fullmatch(NUMBER, bracketed):  # an interval
            model.problem = _NOT_ERRORS
        elif is_starred and key == "se" and bracketed and not _is_significant(estimate, bracketed):
            model.problem = _STARS
    return model


def _is_significant(estimate: str, se: str) -> bool:
    """Whether the ratio could earn even the most generous star."""
    try:
        top, bottom = (parse_number(text, ".").span() for text in (estimate, se))
    except InputError:
        return False
    return bottom.value >= 0 and top.size().over(bottom.size()).high >= 1.6


def _finish(model: Model, rows: Rows, column: int, fit: dict[str, int], notes: str) -> None:
    cells = {key: rows[index][column].text for key, index in fit.items()}
    kind = _NOT_LINEAR.search(model.name)
    if kind or cells.get("other_fit") or not (cells.get("r2") or cells.get("adj_r2")):
        model.problem = f"{NOT_OLS} ({kind[0] if kind else 'it has no ordinary R-squared'})."
    elif _ROBUST.search(notes) or not _ORDINARY.fullmatch(cells.get("errors", "")):
        model.problem = ROBUST
    elif re.search(
        rf"(?i)(?:p[- ]value|interval){_IN_BRACKETS}|\bstandardi.ed (?:beta|coef)", notes
    ):
        model.problem = _NOT_ERRORS
    elif not model.problem:
        labels = {key: rows[index][0].text for key, index in fit.items()}
        is_ticked = any(re.fullmatch(r"(?i)yes|x|✓|included", row[column].text) for row in rows)
        # Where F is printed, it shows better than a note whether terms are hidden.
        hides_terms = is_ticked or (bool(_UNSHOWN.search(notes)) and not cells.get("model_f"))
        try:
            model.problem = fill_screen(model, cells, labels, hides_terms)
        except InputError:
            model.problem = "The model's n, R-squared or F could not be read as a number."
