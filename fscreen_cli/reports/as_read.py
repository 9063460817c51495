"""A summary as the input that would give it again, digits preserved."""

from typing import Any

from fscreen_cli.analysis.summaries import Anova, Regression, Term, pair_name

_SCREEN = ("r2", "adj_r2", "model_f", "rse", "reported_p")


def as_input(summary: Anova | Regression, *, list_pairs: bool = False) -> dict[str, Any]:
    """With `list_pairs`, the default comparisons are spelt out, so that some can be deleted."""
    heading = summary.heading
    record: dict[str, Any] = {"id": heading.id}
    record |= _anova(summary, list_pairs) if isinstance(summary, Anova) else _regression(summary)
    record["notes"] = [{"code": str(code), "message": text} for code, text in heading.notes]
    record["extra"] = dict(heading.extra)
    return _without_empty(record)


def one_line(summary: Anova | Regression) -> str:
    if isinstance(summary, Anova):
        parts = [
            f"{g.name}: {g.mean.text} ({'SE' if g.spread_is_se else 'SD'} {g.spread.text}), n={g.n}"
            for g in summary.groups
        ]
        return "; ".join(parts + ([f"p: {summary.reported_p.text}"] if summary.reported_p else []))
    model = _without_empty(_regression(summary))
    parts = [f"{test.pop('name')}: {_listed(test)}" for test in model.pop("tests")]
    return "; ".join([_listed(model), *parts])


def _listed(record: dict[str, Any]) -> str:
    shown = {
        k: ",".join(v) if isinstance(v, list) else v for k, v in record.items() if k != "extra"
    }
    return ", ".join(f"{key}={value}" for key, value in shown.items()).replace("=<", "<")


def _without_empty(record: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in record.items() if value}


def _texts(holder: object, keys: tuple[str, ...]) -> dict[str, str]:
    return {key: number.text for key in keys if (number := getattr(holder, key)) is not None}


def _anova(anova: Anova, list_pairs: bool) -> dict[str, Any]:
    names = [group.name for group in anova.groups]
    pairs = anova.compared if list_pairs else anova.pairs
    return {
        "groups": [
            {"name": name, "n": n, "mean": mean.text, "se" if is_se else "sd": spread.text}
            for name, n, mean, spread, is_se in anova.groups
        ],
        **_texts(anova, ("reported_p",)),
        "reported_test": anova.reported_test,
        "pairs": [pair_name(names[a], names[b]) for a, b in pairs or ()],
        "contrasts": [
            {"name": name, "weights": [repr(weight) for weight in weights]}
            for name, weights in anova.contrasts
        ],
    }


def _regression(model: Regression) -> dict[str, Any]:
    sizes = {"n": model.n, "p": model.p, "df": model.df, "no_intercept": model.no_intercept}
    return sizes | _texts(model, _SCREEN) | {"tests": [_term(term) for term in model.terms]}


def _term(term: Term) -> dict[str, Any]:
    record = {
        "name": term.name,
        **_texts(term, ("estimate", "se", "t", "f", "reported_p")),
        "m": term.m if term.m > 1 else None,
        "ci": term.ci and [end.text for end in term.ci],
        "ci_level": repr(term.ci_level) if term.ci and term.ci_level != 0.95 else None,
        "extra": dict(term.extra),
    }
    return _without_empty(record)
