"""What every study's command does: check the design, run it, and report."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.study import Study
from fscreen_cli.analysis.summaries import Source
from fscreen_cli.cli import destinations
from fscreen_cli.cli.flags import Typed, given
from fscreen_cli.cli.messages import progress
from fscreen_cli.readers import limits
from fscreen_cli.readers.records.fields import Fields, Record, from_python, split
from fscreen_cli.reports import study_plot, study_report
from fscreen_cli.reports.formats import Format
from fscreen_cli.studies.designs import Design, Groups, Regression
from fscreen_cli.studies.tallies import FEWEST, Run

if TYPE_CHECKING:
    from fscreen_cli.cli.simulate import Setup

_MOST_PREDICTORS, _MOST_REPS, _LARGEST = 100_000, 10**9, 1e6


class Experiment:
    def __init__(self, setup: "Setup", *, p: int, reps: int) -> None:
        self.setup = setup
        self.fields = fields = Fields(from_python(given(setup)), Source(flags=True))
        self.form = destinations.choose_format(setup.format, setup.json, setup.output)
        if self.form not in (Format.TABLE, Format.JSON):
            raise InputError(f"The format is {self.form}, but studies print a table or JSON.")
        destinations.check(setup.output, setup.plot)
        self.design: Design = self._groups() if setup.groups else self._regression(p)
        self.settings = Run(
            fields.level("alpha0") or 0.05,
            fields.level("alpha") or 0.05,
            self._count(fields, "reps", reps, FEWEST, _MOST_REPS),
            self._count(fields, "seed", 0, 0, limits.COUNT),
            bool(setup.plot),
        )

    def run(self, study: Callable[..., Study], *arguments: object) -> int:
        with progress("Simulating", 1) as update:
            result = study(self.design, self.settings._replace(progress=update), *arguments)
        is_json = self.form is Format.JSON
        with destinations.text_output(self.setup.output, utf8=is_json) as out:
            (study_report.write_json if is_json else study_report.write_table)(result, out)
        if path := self.setup.plot:
            with destinations.binary_file(path) as picture:
                study_plot.save(result, picture, destinations.suffix(path))
        return 0

    def require_textbook_errors(self, study: str) -> None:
        is_unequal = isinstance(self.design, Groups) and len(set(self.design.sds)) > 1
        if self.design.errors != "normal" or is_unequal:
            raise InputError(
                f"{study} needs normal errors of one variance. Leave out --errors and --sds."
            )

    def numbers(self, key: str, typed: Typed) -> list[float]:
        values = []
        for item in self._items(key, typed):
            if (number := item.number(key)) is None or abs(number.value) > _LARGEST:
                raise item.error(key, f"but each value must be a number within ±{_LARGEST:g}.")
            values.append(number.value)
        return values

    def levels(self, key: str, typed: Typed) -> list[float]:
        return list(
            dict.fromkeys(filter(None, (item.level(key) for item in self._items(key, typed))))
        )

    def _items(self, key: str, typed: Typed) -> list[Fields]:
        values = [value for text in typed or () for value in split(text)]
        return [Fields(Record({key: value}), self.fields.source) for value in values]

    def _count(self, fields: Fields, key: str, default: int | None, least: int, most: int) -> int:
        count = fields.count(key)
        count = default if count is None else count
        if count is None or not least <= count <= most:
            raise fields.error(key, f"but it must be from {least:,} to {most:,}.")
        return count

    def _spreads(self, key: str, typed: Typed) -> list[float]:
        values = self.numbers(key, typed) or [1.0]
        if min(values) < 1 / _LARGEST:
            raise self.fields.error(key, f"but an SD must be at least {1 / _LARGEST:g}.")
        return values

    def _regression(self, default_p: int) -> Regression:
        fields, setup = self.fields, self.setup
        for key in ("means", "sds"):
            if fields.has(key):
                raise fields.error(key, "but it needs --groups, such as --groups 20,20,20.")
        beta = self.numbers("beta", setup.beta) or [0.0]
        p = self._count(fields, "p", len(beta) if len(beta) > 2 else default_p, 1, _MOST_PREDICTORS)
        if len(beta) > p:
            raise fields.error(
                "beta", f"with {len(beta)} values, but --p is {p}. Give at most {p}."
            )
        n = self._count(fields, "n", 100, 1, limits.COUNT)
        if n < p + 2:
            raise InputError(
                f"--n is {n}, which leaves no residual degrees of freedom with --p {p}. "
                f"It must be at least {p + 2}."
            )
        sigma, *more = self._spreads("sigma", setup.sigma)
        if more:
            raise fields.error("sigma", "but a regression has one SD. Several need --groups.")
        return Regression(
            n, (*beta, *beta[-1:] * (p - len(beta))), sigma, str(setup.errors or "normal")
        )

    def _groups(self) -> Groups:
        fields, setup = self.fields, self.setup
        for key in ("n", "p", "beta"):
            fields.exclusive("groups", key)
        fields.exclusive("sigma", "sds")
        sizes = [
            self._count(i, "groups", None, 1, 10**9) for i in self._items("groups", setup.groups)
        ]
        if not 2 <= len(sizes) <= limits.GROUPS or max(sizes) < 2:
            problem = f"but it needs 2 to {limits.GROUPS} sizes, and one of them must be above 1."
            raise fields.error("groups", problem)
        spread = "sds" if setup.sds else "sigma"
        lists = {
            "means": self.numbers("means", setup.means) or [0.0],
            spread: self._spreads(spread, setup.sds or setup.sigma),
        }
        for key, values in lists.items():
            if len(values) not in (1, len(sizes)):
                raise fields.error(
                    key, f"but there are {len(sizes)} groups. Give one value for each."
                )
        means, sds = (tuple(values * (len(sizes) // len(values))) for values in lists.values())
        return Groups(tuple(sizes), means, sds, str(setup.errors or "normal"))
