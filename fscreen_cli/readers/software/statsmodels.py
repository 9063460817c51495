"""statsmodels' summary() and summary2()."""

import re
from collections.abc import Iterator

from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model, search, sections

_OPENING = r"Dep\. Variable:|Model:.*\n\s*Dependent Variable:(?=.*\n\s*Date:)"
_ROW = re.compile(r"\s*(\S.*?)" + rf"\s+({NUMBER}|nan|-?inf)" * 6 + r"\s*")
_SCREEN = {
    "n": "No. Observations",
    "p": "Df Model",
    "df": "Df Residuals",
    "r2": r"(?<!Adj\. )R-squared(?: \(uncentered\))?",
    "model_f": "F-statistic",
    "reported_p": r"Prob \(F-statistic\)",
}


def read_statsmodels(text: str) -> Iterator[Model]:
    for line, _, body in sections(text, _OPENING):
        model = Model(search(r"Variable:\s+(.+?)(?:\s{2}|\n| R-squared)", body) or "Model", line)
        kind = search(r"(?<!Df )Model:\s+(\S+)", body)
        errors = search(r"Covariance Type:\s+(\S+)", body) or "nonrobust"
        if kind not in ("OLS", "WLS"):
            model.problem = f"{NOT_OLS} ({kind})."
        elif errors != "nonrobust" or re.search(r"P>\|z\||Standard Errors are .*robust", body):
            model.problem = ROBUST
        else:
            _read(model, body)
        yield model


def _read(model: Model, body: str) -> None:
    model.screen = {key: search(rf"{title}:\s+({NUMBER})", body) for key, title in _SCREEN.items()}
    lines = body.split("\n")
    start = next((i for i, text in enumerate(lines) if re.search(r"P> ?\|t\|", text)), len(lines))
    for offset, text in enumerate(lines[start + 1 :], start + 1):
        if re.match(r"\s*(===|Omnibus)", text):
            break
        if row := _ROW.fullmatch(text):
            estimate, se, t, p = (v if re.search(r"\d", v) else None for v in row.groups()[1:5])
            model.add(row[1], model.line + offset, estimate=estimate, se=se, t=t, reported_p=p)
    n, p, df = (float((model.screen[key] or "0").replace(",", "")) for key in ("n", "p", "df"))
    if n - df - p >= 1:
        names = [term["name"] for term in model.terms]
        model.intercept = next(
            (x for x in names if x.lower() in ("const", "intercept", "constant")), None
        )
