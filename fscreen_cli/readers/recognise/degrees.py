"""A tabulated model's screen, whose degrees of freedom may have to be inferred."""

import re
from collections.abc import Callable

from fscreen_cli.analysis.numbers import Span
from fscreen_cli.readers.numerals import parse_count, parse_number
from fscreen_cli.readers.software.model import NUMBER, Model

_DF = re.compile(r"\((?:df ?= ?)?(\d[\d,]*?)(?:(?:; ?|, ?)(\d[\d,]*))?\)")
_MOST_HIDDEN_TERMS = 200
_UNSETTLED = "The F-test's degrees of freedom are not printed, and cannot be inferred for certain."


def fill_screen(
    model: Model, cells: dict[str, str], labels: dict[str, str], hides_terms: bool
) -> str | None:
    """Fills in the screen from the fit statistics, or says why it cannot."""
    matches = {
        key: re.match(NUMBER, cells.get(key, "")) for key in ("n", "r2", "adj_r2", "model_f")
    }
    numbers = {key: match[0] for key, match in matches.items() if match}
    model.screen.update(numbers)
    of_f, of_rse = (_DF.search(cells.get(k, "") + labels.get(k, "")) for k in ("model_f", "rse"))
    if of_f and of_f[2]:
        model.screen.update(p=of_f[1], df=of_f[2])
        return None
    spans = {key: parse_number(text, ".").span() for key, text in numbers.items() if key != "n"}
    is_checked = len(spans) > 1
    can_search = is_checked and "model_f" in spans
    if (
        "n" not in numbers
        or (hides_terms and not can_search)
        or not (is_checked or model.intercept)
    ):
        return _UNSETTLED
    n, shown = parse_count(numbers["n"], "."), len(model.terms) - (model.intercept is not None)

    def options(p: int) -> list[tuple[int, int]]:
        residuals = [n - p - 1] if model.intercept else [n - p - 1, n - p]
        residuals = [parse_count(of_rse[1], ".")] if of_rse else residuals
        return [(p, df) for df in residuals if p > 0 and df > 0 and _agree(spans, p, df)]

    possible = [] if hides_terms else options(shown)
    if not possible and can_search:
        possible = [o for p in range(shown + 1, shown + _MOST_HIDDEN_TERMS) for o in options(p)]
    if len(possible) != 1:
        return _UNSETTLED
    ((p, df),) = possible
    model.screen.update(p=str(p), df=str(df))
    basis = "which agrees with its fit statistics" if is_checked else "if no term is left out"
    model.notes.append(f"The table omits the degrees of freedom. p = {p} was inferred, {basis}.")
    return None


def _agree(spans: dict[str, Span], p: int, df: int) -> bool:
    to_r2: dict[str, Callable[[float], float]] = {
        "r2": float,
        "adj_r2": lambda adjusted: (p + adjusted * df) / (p + df),
        "model_f": lambda f: max(f, 0) * p / (max(f, 0) * p + df),
    }
    implied = [span.mapped(to_r2[key]) for key, span in spans.items()]
    return all(a.meets(b) for a in implied for b in implied)
