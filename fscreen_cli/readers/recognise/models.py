"""Regression tables with one model in each column, as stargazer and modelsummary set them."""

import re
from collections.abc import Iterator

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Span
from fscreen_cli.readers.documents.table import Cell, Table, distinct
from fscreen_cli.readers.numerals import parse_count, parse_number
from fscreen_cli.readers.recognise.statements import Notes
from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model

_FIT_ROWS = {
    "n": r"n|num\.? ?obs\.?|(?:(?:no\.?|number) of )?obs(?:ervations|\.)?",
    "r2": r"(?:multiple )?r[- ^]?(?:2|²|squared?|sq\.?)",
    "adj_r2": r"adj(?:\.|usted)? ?r[- ^]?(?:2|²|squared?|sq\.?)|r(?:2|²) adj(?:\.|usted)?",
    "model_f": r"f(?:[- ]?(?:stat(?:istic)?s?\.?|value|test))?(?: ?\(.*\))?",
    "rse": r"residual std\.? error.*",
    "errors": r"std\.? ?errors?|s\.?e\.? type|vcov.*|standard errors|.*cluster.*|robust.*",
    "other_fit": r".*pseudo.*|.*(?:within|marg|cond|tjur|nagelkerke).*r(?:2|²).*|r(?:2|²) (?:within|marg|cond|tjur|nagel).*",
}
_INTERCEPT = re.compile(r"(?i)\(?(?:constant|intercept|_cons|const)\)?")
_NOT_LINEAR = re.compile(
    r"(?i)logit|logistic|probit|poisson|binomial|tobit|\bcox\b|\bglm\b|mixed|\bIV\b|2SLS|instrumental|quantile|\bGEE\b"
)
_ROBUST = re.compile(
    r"(?i)robust(?!ness)|cluster|\bHC[0-5]\b|newey|bootstrap|\bHAC\b|huber|heterosk?c?edastic"
)
_ESTIMATE = re.compile(rf"({NUMBER}) ?[+.]?(?: ?\( ?({NUMBER}) ?\))?")
_BELOW = re.compile(rf"\( ?({NUMBER}) ?\)")
_DF = re.compile(r"\((?:df ?= ?)?(\d[\d,]*?)(?:(?:; ?|, ?)(\d[\d,]*))?\)")


def read_models(table: Table) -> Iterator[tuple[int, Model]]:
    """Each model, with the position of the row on which its coefficients start."""
    rows = table.rows
    fit = {
        key: i
        for i, row in reversed(list(enumerate(rows)))
        if (key := _fit_key(row[0].text)) and _is_fit_row(rows, i)
    }
    pairs = [
        i
        for i in range(len(rows))
        if rows[i][0].text
        and i not in fit.values()
        and any(_coefficient(rows, i, c)[1] for c in range(1, len(rows[i])))
    ]
    is_stacked = any(_is_below(rows, i) for i in pairs)
    if not pairs or not (
        fit.keys() & {"r2", "adj_r2", "other_fit"}
        or (
            "n" in fit
            and is_stacked
            and fit["n"] > pairs[-1]
            and any(_INTERCEPT.fullmatch(rows[i][0].text) for i in pairs)
        )
    ):
        return
    notes = Notes(table).everything
    columns = {
        rows[i][c]: c
        for i in fit.values()
        for c in range(1, len(rows[i]))
        if rows[i][c].text and i == min(fit.values(), key=lambda i: -len(distinct(rows[i])))
    }
    for column in sorted(set(columns.values())):
        titles = distinct(row[column] for row in rows[: pairs[0]])
        name = " ".join(
            cell.text for cell in titles if not cell.text.lower().startswith("dependent var")
        )
        model = Model(name or f"Model {column}", 0)
        for index in pairs:
            estimate, second = _coefficient(rows, index, column)
            if estimate:
                key = (
                    "t"
                    if re.search(
                        r"(?i)\bt[- ](?:stat|value|ratio)\w* (?:are )?in (?:paren|brack)", notes
                    )
                    else "se"
                )
                model.add(
                    rows[index][0].text, table.lines[index], estimate=estimate, **{key: second}
                )
        if model.terms:
            names = [term["name"] for term in model.terms]
            model.intercept = next((name for name in names if _INTERCEPT.fullmatch(name)), None)
            texts = {
                key: f"{rows[index][column].text}|{rows[index][0].text}"
                for key, index in fit.items()
            }
            stars = [rows[i][column].marks for i in pairs if _coefficient(rows, i, column)[0]]
            is_partial = any(
                re.fullmatch(r"(?i)yes|x|✓|included", row[column].text) for row in rows
            )
            try:
                model.problem = _outside_method(model, texts, notes, stars) or _read_screen(
                    model, texts, is_partial
                )
            except InputError:
                model.problem = "The model's n, R-squared or F could not be read as a number."
            yield pairs[0], model


def _fit_key(label: str) -> str | None:
    return next(
        (key for key, pattern in _FIT_ROWS.items() if re.fullmatch(pattern, label, re.I)), None
    )


def _is_fit_row(rows: list[list[Cell]], index: int) -> bool:
    """A coefficient may be called n or F too, but then a standard error stands under it."""
    return not _is_below(rows, index)


def _is_below(rows: list[list[Cell]], index: int) -> bool:
    below = rows[index + 1] if index + 1 < len(rows) else [Cell("end")]
    is_unlabelled = not below[0].text or below[0] is rows[index][0]
    return is_unlabelled and any(cell.text[0] in "([" for cell in distinct(below[1:]))


def _coefficient(rows: list[list[Cell]], index: int, column: int) -> tuple[str | None, str | None]:
    if not (found := _ESTIMATE.fullmatch(rows[index][column].text)):
        return None, None
    below = _is_below(rows, index) and _BELOW.fullmatch(rows[index + 1][column].text)
    return found[1], found[2] or (below[1] if below else None)


def _outside_method(
    model: Model, fit: dict[str, str], notes: str, stars: list[tuple[str, ...]]
) -> str | None:
    filled = {key for key, text in fit.items() if not text.startswith("|")}
    errors, _, label = fit.get("errors", "").partition("|")
    if (
        (kind := _NOT_LINEAR.search(model.name))
        or ("r2" not in filled and "adj_r2" not in filled)
        or "other_fit" in filled
    ):
        return f"{NOT_OLS} ({kind[0] if kind else 'it has no ordinary R-squared'})."
    if _ROBUST.search(notes) or (
        errors
        and not re.fullmatch(r"(?i)iid|classical|constant|ols|standard|no", errors)
        and (label or errors)
    ):
        return ROBUST
    if re.search(
        r"(?i)(?:p[- ]values?|intervals?) (?:are )?in (?:paren|brack)|standardi[sz]ed (?:beta|coef)",
        notes,
    ):
        return "The table does not give coefficients with their standard errors."
    for term, marks in zip(model.terms, stars, strict=True):
        if "se" in term and any(mark.startswith("*") for mark in marks):
            estimate, se = (parse_number(term[key], ".").span() for key in ("estimate", "se"))
            if se.value < 0 or estimate.size().over(se.size()).high < 1.6:
                return "The stars do not fit the numbers in brackets, so these may not be standard errors."
    return None


def _read_screen(model: Model, fit: dict[str, str], is_partial: bool) -> str | None:
    """Fills in the screen, or says why it cannot."""
    numbers = {
        key: found[0]
        for key in ("n", "r2", "adj_r2", "model_f")
        if (found := re.match(NUMBER, fit.get(key, "")))
    }
    model.screen.update(numbers)
    if (degrees := _DF.search(fit.get("model_f", ""))) and degrees[2]:
        model.screen.update(p=degrees[1], df=degrees[2])
        return None
    if "n" not in numbers:
        return "The table gives neither the sample size nor the degrees of freedom."
    n, shown = parse_count(numbers["n"], "."), len(model.terms) - (model.intercept is not None)
    spans = {key: parse_number(text, ".").span() for key, text in numbers.items() if key != "n"}
    residual = _DF.search(fit.get("rse", ""))
    is_checkable = len(spans) > 1
    # The table may leave terms out, so their number has to agree with the fit statistics.
    possible = [
        (p, df)
        for p in range(shown, shown + (200 if "model_f" in spans and is_checkable else 1))
        for df in (
            [parse_count(residual[1], ".")]
            if residual
            else [n - p - 1]
            if model.intercept
            else [n - p - 1, n - p]
        )
        if p > 0 and df > 0 and _agree(spans, p, df)
    ]
    if possible and possible[0][0] == shown and not is_partial:
        possible = [option for option in possible if option[0] == shown][
            : 1 if model.intercept else 2
        ]
    if (
        len(possible) != 1
        or (is_partial and "model_f" not in spans)
        or (not is_checkable and not model.intercept)
    ):
        return "The F-test's degrees of freedom are not printed, and the terms shown do not settle them."
    model.screen.update(p=str(possible[0][0]), df=str(possible[0][1]))
    basis = (
        "which agrees with the fit statistics" if is_checkable else "assuming that none is left out"
    )
    model.notes.append(
        f"The table omits the degrees of freedom. p = {possible[0][0]} was inferred, {basis}."
    )
    return None


def _agree(spans: dict[str, Span], p: int, df: int) -> bool:
    to_r2 = {
        "r2": float,
        "adj_r2": lambda adjusted: (p + adjusted * df) / (p + df),
        "model_f": lambda f: max(f, 0) * p / (max(f, 0) * p + df),
    }
    implied = [span.mapped(to_r2[key]) for key, span in spans.items()]  # type: ignore[arg-type]
    return all(a.meets(b) for a in implied for b in implied)
