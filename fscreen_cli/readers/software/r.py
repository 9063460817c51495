"""R's summary(lm)."""

import re
from collections.abc import Iterator

from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model, search, sections

_OPENING = r"(?m)^ *(?:Coefficients|Fixed effects|[tz] test of coefficients)\b.*:.*\n\s*Estimate\b"
_TITLES = {"Estimate": "estimate", "Std. Error": "se", "t value": "t", "Pr(>|t|)": "reported_p"}
_TITLE = re.compile("|".join(re.escape(title) for title in _TITLES))
_VALUE = rf"((?:< ?)?{NUMBER}|NA|NaN|-?Inf)"
_STARS = r"(?:\s+(?:\*{1,3}|\.))?\s*"
_F_LINE = rf"F-statistic:\s*({NUMBER}) on (\d+) and (\d+) DF(?:,\s+p-value:\s*((?:< ?)?{NUMBER}))?"


def read_r(text: str) -> Iterator[Model]:
    for line, before, body in sections(text.replace("t-value", "t value"), _OPENING):
        call = " ".join(before.rpartition("Call:")[2].split()) if "Call:" in before else ""
        body = body.partition("Call:")[0]
        formula = search(r"formula = (.*?)(?:, [\w.]+ = |\) (?:Weighted )?Residuals|\)$)", call)
        response = re.findall(r"Response (.*) :", before)[-1:]
        model = Model(formula or " ".join(response) or "R model", line)
        if re.search(
            r"Standard error type|covariance matrix supplied|t test of coef", call + body[:40]
        ):
            model.problem = ROBUST
        elif re.search(r"z value|Dispersion parameter|^Fixed effects", body) or re.match(
            r"(?!lm|aov|plm)[\w.]+\(", call
        ):
            model.problem = f"{NOT_OLS} ({search(r'^([a-zA-Z._]+)[(]', call) or 'glm or similar'}"
            model.problem += (
                f", {family})." if (family := search(r"family = \"?(\w+)", call)) else ")."
            )
        else:
            _read(model, body)
        yield model


def _read(model: Model, body: str) -> None:
    rows: dict[str, tuple[int, dict[str, str]]] = {}
    keys: list[str] = []
    for offset, text in enumerate(body.split("\n")[1:], 1):
        if titles := _TITLE.findall(text):  # a wide table continues under further titles
            keys = [_TITLES[title] for title in titles]
        elif keys and re.match(r"\s*(---|Signif|Residual st|$)", text):
            break
        elif keys and (
            row := re.fullmatch(r"\s*(\S.*?)" + rf"\s+{_VALUE}" * len(keys) + _STARS, text)
        ):
            numbers = rows.setdefault(row[1], (model.line + offset, {}))[1]
            numbers.update(zip(keys, row.groups()[1:], strict=True))
    for name, (line, numbers) in rows.items():
        if numbers.get("estimate") == "NA":
            model.notes.append(f"{name} is not defined (NA), so it has no test.")
        else:
            model.add(name, line, **{k: v for k, v in numbers.items() if re.search(r"\d", v)})
    model.intercept = "(Intercept)" if "(Intercept)" in rows else None
    if found := re.search(_F_LINE, body):
        model.screen = dict(zip(("model_f", "p", "df", "reported_p"), found.groups(), strict=True))
        model.screen["r2"] = search(rf"Multiple R-[sS]quared:\s*({NUMBER})", body[: found.start()])
