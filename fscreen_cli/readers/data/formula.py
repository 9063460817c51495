"""R-style formulas, parsed by formulaic. They run as code, so no input file may supply one."""

import ast
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from formulaic import Formula, SimpleFormula
from formulaic.transforms import TRANSFORMS

from fscreen_cli.analysis.errors import InputError, quoted

FUNCTIONS = {name: getattr(np, name) for name in ("sqrt", "abs", "log1p", "sin", "cos")}
_QUOTED = re.compile(r"(`[^`]*`|'[^']*'|\"[^\"]*\")")
_DECLARED_FACTOR = re.compile(r"C\(`?([^`(),]+)`?[,)]")


class Parsed(NamedTuple):
    outcome: Any
    predictors: Any
    covariates: list[Any]
    variables: list[str]
    factors: set[str]


def parse(formula: str, covariates: str | None, columns: list[str]) -> Parsed:
    whole = _parse(formula, columns)
    outcome, predictors = getattr(whole, "lhs", None), getattr(whole, "rhs", None)
    is_simple = isinstance(outcome, SimpleFormula) and isinstance(predictors, SimpleFormula)
    if outcome is None or predictors is None or not is_simple or len(outcome) != 1:
        raise InputError(
            f"The formula is {quoted(formula)}, but it must have one outcome, then ~, then the "
            "predictors, as in 'y ~ a + b'. Random effects are outside the method."
        )
    kept = _parse(covariates or "1", columns)
    if not isinstance(kept, SimpleFormula) or "1" not in map(str, kept):
        raise InputError(
            f"The covariates are {quoted(covariates)}, but must be terms, as in 'age + sex'."
        )
    kept = [term for term in kept if str(term) != "1"]
    predictors = SimpleFormula([*predictors, *(term for term in kept if term not in predictors)])
    factors = [factor for term in [*outcome, *predictors] for factor in term.factors]
    variables = [name for factor in factors for name in _variables(factor, columns)]
    declared = {found[1] for f in factors if (found := _DECLARED_FACTOR.match(f.expr))}
    return Parsed(outcome, predictors, kept, list(dict.fromkeys(variables)), declared)


def from_r(text: str, columns: Iterable[str] = ()) -> str:
    """R's spellings as formulaic's. Left alone, x^2 inside I() would be Python's exclusive or."""
    text = re.sub(r"\bQ\((['\"])(.*?)\1\)", r"`\2`", text)
    for name in sorted(columns, key=len, reverse=True):
        if re.fullmatch(r"[^\W\d]\w*([. ]\w+)+", name):
            pattern = re.compile(rf"(?<![\w.]){re.escape(name)}(?![\w.(])", re.I)
            text = _outside_quotes(text, lambda part, p=pattern: p.sub(r"`\g<0>`", part))
    text = _outside_quotes(text, lambda part: re.sub(r"\b(as\.)?factor\(", "C(", part))
    return _outside_quotes(text, lambda part: part.replace("^", "**"))


def _outside_quotes(text: str, change: Callable[..., str]) -> str:
    return "".join(part if i % 2 else change(part) for i, part in enumerate(_QUOTED.split(text)))


def _parse(text: str, columns: list[str]) -> Any:
    named = [column for column in columns if not column.startswith("(column ")]
    try:
        context = {"__formulaic_variables_available__": named}
        return Formula.from_spec(from_r(text, columns), context=context)
    except Exception as error:  # formulaic passes on whatever Python's parser raises
        raise InputError(
            f"{quoted(text)} is not a valid formula: {first_line(error)} Put `backticks` around "
            "names that hold spaces or symbols."
        ) from None


def first_line(error: Exception) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".") + "."


def _variables(factor: Any, columns: list[str]) -> list[str]:
    """formulaic's own list cuts names at dots, and omits columns named like a transform."""
    if factor.eval_method.value != "python":
        return [factor.expr] if factor.eval_method.value == "lookup" else []
    try:
        tree = ast.parse(re.sub("`[^`]*`", "(0)", factor.expr), mode="eval")
    except SyntaxError:
        return []
    called = {node.func for node in ast.walk(tree) if isinstance(node, ast.Call)}
    names = [n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and n not in called]
    names = [name for name in names if name in columns or name not in TRANSFORMS]
    return names + re.findall("`([^`]*)`", factor.expr)
