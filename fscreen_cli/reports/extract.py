"""What was read, as input YAML that a user can correct and run again."""

import json
import re
from collections.abc import Iterable
from typing import Any, TextIO

from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.summaries import Summary, Unread
from fscreen_cli.reports.as_read import as_input
from fscreen_cli.reports.safety import inert, visible

_DIGITS = re.compile(r"-?(0|[1-9]\d*|(?=\.))(\.\d+)?(e[-+]?\d+)?", re.A)
_WORDS = re.compile(r"(?!(?i:yes|no|on|off|true|false|null)$)[A-Za-z][\w./+-]*( [\w./+-]+)*", re.A)
_OPENING = "# Check these numbers against the source, and delete comparisons that were not claimed."


def write_extract(summaries: Iterable[Summary], options: Options, out: TextIO) -> None:
    out.write(f"{_OPENING}\nanalyses:\n")
    for summary in summaries:
        heading = summary.heading
        if isinstance(summary, Unread):
            out.write(
                _comment(f"{summary.status}: {heading.id} ({heading.source}). {summary.reason}")
            )
            continue
        record = as_input(summary, list_pairs=True)
        record |= {
            k: v for k, v in options.over(heading.options)._asdict().items() if v is not None
        }
        out.write(_comment(str(heading.source)))
        for position, (key, value) in enumerate(record.items()):
            out.write(f"  {' ' if position else '-'} {key}:")
            if isinstance(value, list):
                out.write("".join(f"\n      - {_flow(item)}" for item in value) + "\n")
            else:
                out.write(f" {_flow(value)}\n")


def _comment(text: str) -> str:
    return f"  # {inert(visible(text))}\n"


def _flow(value: Any) -> str:
    """PyYAML would quote 7.60 to keep it text; unquoted digits are easier to correct."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    text = str(value)
    if text and (_DIGITS.fullmatch(text) or _WORDS.fullmatch(text)):
        return text
    return visible(json.dumps(text, ensure_ascii=False)).replace("##", "#\\x23")
