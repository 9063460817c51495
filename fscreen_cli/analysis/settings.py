"""Settings, as given in one place and as finally applied."""

from functools import lru_cache
from typing import NamedTuple

from fscreen_cli.analysis.vocabulary import Adjust


class Settings(NamedTuple):
    alpha0: float = 0.05
    alpha: float = 0.05
    adjust: Adjust = Adjust.NONE
    p_only: bool = False
    exact: bool = False


class Options(NamedTuple):
    """The settings that one place gives: flags, an analysis, or the top of a file."""

    alpha0: float | None = None
    alpha: float | None = None
    adjust: Adjust | None = None
    p_only: bool | None = None
    exact: bool | None = None

    def over(self, weaker: "Options") -> "Options":
        return weaker._replace(**{k: v for k, v in self._asdict().items() if v is not None})


NO_OPTIONS = Options()


@lru_cache(maxsize=256)
def resolve(stronger: Options, weaker: Options) -> Settings:
    given = stronger.over(weaker)._asdict()
    return Settings(**{key: value for key, value in given.items() if value is not None})
