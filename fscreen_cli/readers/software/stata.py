"""Stata's regress."""

import re
from collections.abc import Iterator

from fscreen_cli.readers.software.model import NOT_OLS, NUMBER, ROBUST, Model, search, sections

_HEADER = re.compile(r"(?m)^ *(\S*) *\|.*\b([tz])\s+P>\|[tz]\|")
_NUMBERS = re.compile(rf"\s+({NUMBER})" * 4)
_NOT_ORDINARY = (
    r"(?i)\|.*(robust|HC[0-3]|linearized|bootstrap|jackknife|newey|HAC|BRR)|adjusted for"
)
_OTHER_ESTIMATOR = (
    r"(?i)instrumental|2SLS|robust regression|prais|cochrane|tobit|quantile|median regr"
)


def read_stata(text: str) -> Iterator[Model]:
    for line, before, body in sections(text, r"(?m)^.*Number of obs\s*="):
        if not (header := _HEADER.search(body)):
            continue
        model = Model(header[1] or "Stata model", line)
        # The command and the model's title stand just above; long outputs put Source there too.
        head = "\n".join(before.split("\n")[-3:]) + body[: header.start()]
        f_test = re.search(rf"F\(\s*([\d,]+),\s+([\d,]+)\)\s*(?:=\s*({NUMBER})|>)", head)
        if header[2] == "z" or "chi2" in head or re.search(_OTHER_ESTIMATOR, head):
            title = search(r"(?m)^\s*([A-Z][^|=\n]*?)\s{2,}Number of obs", body) or "z tests"
            model.problem = f"{NOT_OLS} ({title})."
        elif re.search(_NOT_ORDINARY, body[: header.end()]):
            model.problem = ROBUST
        elif f_test:
            model.screen = {
                "n": search(r"Number of obs\s*=\s*([\d,]+)", body),
                **dict(zip(("p", "df", "model_f"), f_test.groups(), strict=True)),
                "r2": search(rf"(?<!Adj )(?<!Within )R-squared\s*=\s*({NUMBER})", head),
                "reported_p": search(rf"Prob > F\s*=\s*({NUMBER})", head),
            }
            first = line + body.count("\n", 0, header.start()) + 1
            _read_rows(model, body[header.start() :].split("\n")[1:], first)
        yield model


def _read_rows(model: Model, lines: list[str], first: int) -> None:
    heading = ""
    for line, text in enumerate(lines, first):
        label, bar, rest = text.partition("|")
        if not bar and (model.terms or not re.fullmatch(r"[-+\s]*", text)) and text.strip():
            break
        name = label.strip()
        if numbers := _NUMBERS.match(rest):
            is_continued = heading.endswith("#")
            # Levels are indented from the bar by one more space than variables are.
            is_level = heading and (label.endswith("  ") or not re.match(r"[A-Za-z_]", name))
            full = heading + name if is_continued else f"{heading}: {name}" if is_level else name
            keys = ("estimate", "se", "t", "reported_p")
            model.add(full, line, **dict(zip(keys, numbers.groups(), strict=True)))
            heading = "" if is_continued else heading
        elif not rest.strip() and bar:
            heading = heading + name if name and heading.endswith("#") else name
    if any(term["name"] == "_cons" for term in model.terms):
        model.intercept = "_cons"
