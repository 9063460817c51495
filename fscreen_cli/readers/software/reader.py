"""Finds every model in a text, whichever program printed it."""

import re
from collections.abc import Iterator

from fscreen_cli.analysis.summaries import Source, Summary
from fscreen_cli.readers.numerals import LOOK_ALIKES
from fscreen_cli.readers.software.model import summaries
from fscreen_cli.readers.software.r import read_r
from fscreen_cli.readers.software.sas import read_sas
from fscreen_cli.readers.software.stata import read_stata
from fscreen_cli.readers.software.statsmodels import read_statsmodels

_PREFIX = re.compile(r"(?m)^ *(?:#+>?|>(?= ))(?: |$)")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_LONGEST_LINE = 1000


def read_software(text: str, file: str, first_line: int | None) -> Iterator[Summary]:
    text = _PREFIX.sub("", _COLOUR.sub("", text.translate(LOOK_ALIKES).expandtabs()))
    text = "\n".join(line.rstrip()[:_LONGEST_LINE] for line in text.split("\n"))
    for reader in (read_r, read_statsmodels, read_stata, read_sas):
        for model in reader(text):
            for term in model.terms:
                term.line = first_line and first_line + (term.line or 0)
            line = first_line and first_line + model.line
            yield from summaries(model, Source(file, line, recognised=True))
