"""SAS PROC REG listings."""

import re
from collections.abc import Iterator

from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model, search, sections

_P = r"(<\.0001|[01]\.\d{4})"
_MODEL = re.compile(rf"(?m)^\s*Model\s+(\d+)\s+{NUMBER}\s+{NUMBER}\s+({NUMBER})\s+{_P}")
_ROW = re.compile(
    rf"\s*(\S+)\s+(?:.*?\s)??(-?1|B)\s+({NUMBER})\s+({NUMBER})\s+(-?\d+\.\d\d)\s+{_P}(?:\s.*)?"
)
_OTHER = r"The (LOGISTIC|GENMOD|PROBIT|PHREG|MIXED|GLIMMIX|SURVEYREG|ROBUSTREG) Procedure"


def read_sas(text: str) -> Iterator[Model]:
    others = {
        kind: text.count("\n", 0, m.start()) for m in re.finditer(_OTHER, text) if (kind := m[1])
    }
    for kind, line in others.items():
        yield Model(f"PROC {kind}", line, problem=f"{NOT_OLS} (PROC {kind}).")
    for line, before, body in sections(text, r"(?m)^ *Source\s+DF\s+(Sum of\s+)?Squares"):
        if not (screen := _MODEL.search(body)):
            continue
        outcome = re.findall(r"Dependent Variable: +(\S+)", before)[-1:]
        model = Model(outcome[0] if outcome else "SAS model", line)
        error = re.search(r"(?m)^\s*Error\s+(\d+)", body)
        total = re.search(r"(?m)^\s*(Corrected|Uncorrected) Total\s+(\d+)", body)
        model.screen = {
            "n": total and str(int(total[2]) + (total[1] == "Corrected")),
            **dict(zip(("p", "model_f", "reported_p"), screen.groups(), strict=True)),
            "df": error and error[1],
            "r2": search(rf"Root MSE.*R-Square\s+({NUMBER})", body),
        }
        _read_rows(model, body)
        if "Heteroscedasticity Consistent" in body:
            model.problem = ROBUST
        if total is None or total[1] == "Corrected":
            names = [term["name"] for term in model.terms]
            model.intercept = next((name for name in names if name.lower() == "intercept"), None)
        yield model


def _read_rows(model: Model, body: str) -> None:
    for line, text in enumerate(body.split("\n"), model.line):
        if row := _ROW.fullmatch(text):
            if row[2] != "1":
                model.problem = (
                    "The model is restricted or not of full rank, so some tests are biased."
                )
            model.add(row[1], line, estimate=row[3], se=row[4], t=row[5], reported_p=row[6])
