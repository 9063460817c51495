"""YAML as records. Scalars stay text, so 7.60 keeps its zero and a group named No its name."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits
from fscreen_cli.readers.records.fields import Record

_TOO_DEEP = f"Nesting exceeds the limit of {limits.NESTING} levels."


class _Items(list[Any]):
    lines: dict[int, int]


def parse_yaml(text: str) -> list[Any]:
    """Each document of the text."""
    text = re.sub(r"(?m)(?<=:)\u00a0|^[ \u00a0]+", lambda gap: " " * len(gap[0]), text)
    events = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    composer = _Composer(events)
    try:
        starts = (event for event in events if isinstance(event, yaml.DocumentStartEvent))
        return [tree for _ in starts if (tree := composer.node(next(events), 0)) != ""]
    except yaml.MarkedYAMLError as error:
        if "nesting" in str(error.problem):  # the scanner looks ahead, and may notice first
            raise InputError(_TOO_DEEP, 1) from None
        mark = error.problem_mark or error.context_mark
        line = min(mark.line + 1, text.count("\n") + 1) if mark else None
        fix = "Check the indentation and brackets, and quote text that holds : or starts with >."
        if line and "\t" in text.split("\n")[line - 1]:
            fix = "YAML does not allow tabs here; indent with spaces."
        raise InputError(f"This is not valid YAML: {error.problem}. {fix}", line) from None
    except yaml.YAMLError as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise InputError("YAML cannot hold a control character. Remove it.", line) from None


class _Composer:
    """Builds the tree from parser events, so that limits apply before anything is expanded."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.nodes = 0
        self.aliased_nodes = 0

    def node(self, event: Any, depth: int) -> Any:
        line = event.start_mark.line + 1
        if depth > limits.NESTING:
            raise InputError(_TOO_DEEP, line)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), line)
        before = self.nodes
        self.nodes += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(depth + 1)
        else:
            value = self._mapping(line, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.nodes - before
        return value

    def _alias(self, name: str, line: int) -> Any:
        if name not in self.anchors:
            raise InputError(f"The alias *{name} has no finished anchor before it.", line)
        value, size = self.anchors[name]
        self.nodes += size
        self.aliased_nodes += size
        if self.aliased_nodes > limits.ALIAS_NODES:
            raise InputError(
                f"Aliases expand past the limit of {limits.ALIAS_NODES:,} values.", line
            )
        return value

    def _sequence(self, depth: int) -> _Items:
        items = _Items()
        items.lines = {}
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.lines[len(items)] = event.start_mark.line + 1
            items.append(self.node(event, depth))
        return items

    def _mapping(self, line: int, depth: int) -> Record:
        record, merged = Record.at(line), []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key_line = event.start_mark.line + 1
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if key == "<<":
                merged += value if isinstance(value, list) else [value]
            else:
                record.add(key if isinstance(key, str) else "[...]", value, key_line)
        for other in merged:
            if not isinstance(other, Record):
                raise InputError("Only a set of keys can be merged with <<.", line)
            record.fault = record.fault or other.fault
            record.update({key: value for key, value in other.items() if key not in record})
        return record
