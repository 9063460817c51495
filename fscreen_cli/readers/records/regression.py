"""A regression from a record."""

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Number
from fscreen_cli.analysis.summaries import NO_EXTRA, Heading, Regression, Term
from fscreen_cli.readers import limits
from fscreen_cli.readers.records.fields import Fields, Record, check_unique
from fscreen_cli.readers.records.heading import read_extra

SCREEN_KEYS = ("r2", "adj_r2", "model_f")
MODEL_KEYS = ("n", "p", "df", "no_intercept", "rse", "reported_p", *SCREEN_KEYS)
TERM_KEYS = ("name", "f", "m", "t", "estimate", "se", "ci", "ci_level")
KEYS = frozenset([*MODEL_KEYS, *TERM_KEYS, "tests", "term"])
_TEST_KEYS = frozenset([*TERM_KEYS, "reported_p", "extra"])


def build_regression(fields: Fields, heading: Heading) -> Regression:
    p, no_intercept = fields.count("p"), bool(fields.boolean("no_intercept"))
    if p is None:
        raise fields.missing("the number of predictors in the screen, intercept excluded", "p")
    if p < 1:
        raise fields.error("p", "but the screen needs at least 1 predictor.")
    n = fields.count("n")
    df = _residual_df(fields, n, p + (not no_intercept))
    r2, adj_r2, model_f = _screen(fields, p, df)
    rse = fields.number("rse")
    if rse and rse.value <= 0:
        raise fields.error("rse", "but it must be above 0. It cancels, so it can be left out.")
    terms = _terms(fields, p)
    printed = fields.printed_p("reported_p")
    return Regression(heading, p, df, terms, n, no_intercept, r2, adj_r2, model_f, rse, printed)


def _residual_df(fields: Fields, n: int | None, coefficients: int) -> int:
    df = fields.count("df")
    if df is None:
        if n is None:
            raise fields.missing("the sample size or the residual degrees of freedom", "n", "df")
        if n <= coefficients:
            raise fields.error(
                "n",
                f"which leaves no residual degrees of freedom for {coefficients} coefficients "
                f"(see {fields.spell('p')}). It must be at least {coefficients + 1}.",
            )
        return n - coefficients
    if df < 1:
        raise fields.error("df", "but there must be at least 1 residual degree of freedom.")
    if n is not None and df > n - coefficients:
        raise fields.error(
            "df",
            f"but {fields.spell('n')} {n} with {coefficients} coefficients leaves at most "
            f"{n - coefficients} residual degrees of freedom. Correct one, or give only one.",
        )
    return df


def _screen(fields: Fields, p: int, df: int) -> tuple[Number | None, ...]:
    r2, adj_r2, model_f = (fields.number(key) for key in SCREEN_KEYS)
    if not (r2 or adj_r2 or model_f):
        raise fields.missing("one of them to describe the overall F-test", *SCREEN_KEYS)
    if model_f and model_f.value < 0:
        raise fields.error("model_f", "but an F statistic cannot be negative.")
    for key, number, least in (("r2", r2, 0.0), ("adj_r2", adj_r2, -p / df)):
        if number is None:
            continue
        # A printed 1.000 is a rounded value below 1, and is usable when F says how far below.
        is_rounded_one = number.value == 1 and model_f is not None
        too_low = number.value + (number.error if least else 0.0) < least
        if too_low or (number.value >= 1 and not is_rounded_one):
            hint = ""
            if 1 < number.value < 100:
                hint = f" If that is a percentage, write {number.value / 100:.10g}."
            elif number.value == 1:
                hint = f" Give more digits, or {fields.spell('model_f')}."
            raise fields.error(key, f"but it must be at least {least:.3g} and below 1.{hint}")
    return r2, adj_r2, model_f


def _terms(fields: Fields, p: int) -> tuple[Term, ...]:
    terms = []
    if any(fields.has(key) for key in TERM_KEYS):
        terms.append(_term(fields, p, "Follow-up", is_listed=False))
    for name, value in fields.named("term", "NAME=ESTIMATE,SE"):
        terms.append(_shorthand_term(fields.single("term", value, name)))
    for position, item in enumerate(fields.items("tests"), len(terms) + 1):
        test = fields.child(item, "Each test")
        test.allow(_TEST_KEYS)
        terms.append(_term(test, p, f"Test {position}", is_listed=True))
    if not terms:
        listed = "term" if fields.source.flags else "tests"
        raise fields.missing("the follow-up test", "f", "t", "estimate", listed)
    if len(terms) > limits.TESTS:
        raise InputError(f"An analysis can have at most {limits.TESTS:,} tests.")
    check_unique(((t.name, t.line) for t in terms), "test name", "Give each test its own name.")
    return tuple(terms)


def _shorthand_term(fields: Fields) -> Term:
    values = fields.values("term")
    if len(values) != 2:
        raise fields.error("term", "but it must have the form NAME=ESTIMATE,SE.")
    estimate, se = (fields.single("term", value).number("term") for value in values)
    if estimate is None or se is None or se.value <= 0:
        raise fields.error("term", "but it needs an estimate and a standard error above 0.")
    return Term(fields.owner, estimate=estimate, se=se, line=fields.line("term"))


def _term(fields: Fields, p: int, default_name: str, *, is_listed: bool) -> Term:
    name = fields.text("name")
    fields = Fields(fields.record, fields.source, fields.decimal, name or "")
    f, t, estimate, se = (fields.number(key) for key in ("f", "t", "estimate", "se"))
    ci, m = _interval(fields), fields.count("m")
    if m is not None and not 1 <= m <= p:
        problem = f"but it must be from 1 to {fields.spell('p')}, which is {p}."
        raise fields.error("m", f"{problem} The follow-up has to be nested in the screen.")
    if (m or 1) > 1 and (t or estimate or se or ci):
        raise fields.error("m", f"but a joint test is given by {fields.spell('f')} alone.")
    if f and f.value < 0:
        raise fields.error("f", f"but F cannot be negative. For a t, use {fields.spell('t')}.")
    if se and (se.value < 0 or (se.value == 0 and not (t or f or ci))):
        raise fields.error(
            "se", f"but it must be above 0. Give more digits or {fields.spell('t')}."
        )
    if not (f or t or ci or (estimate and se)):
        if estimate:
            raise fields.missing("the estimate's standard error or interval", "se", "ci")
        raise fields.missing("the follow-up test's statistic", "f", "t", "estimate")
    printed = fields.printed_p("reported_p") if is_listed else None
    extra = read_extra(fields) if is_listed else NO_EXTRA
    level, line = fields.level("ci_level") or 0.95, fields.record.line
    return Term(name or default_name, m or 1, f, t, estimate, se, ci, level, printed, line, extra)


def _interval(fields: Fields) -> tuple[Number, Number] | None:
    if not fields.has("ci"):
        return None
    if isinstance(text := fields.record["ci"], str):
        plain = text.strip("[]() ").replace(" to ", ";")
        ends = Fields(Record(ci=plain), fields.source).values("ci")
    else:
        ends = fields.items("ci")
    numbers = [fields.single("ci", end).number("ci") for end in ends]
    low, high = numbers if len(numbers) == 2 else (None, None)
    if low is None or high is None or low.value >= high.value:
        raise fields.error("ci", "but it must be two numbers, LO,HI, with the lower one first.")
    return low, high
