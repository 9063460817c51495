"""Typed access to a record, with errors that name the key, the value and the fix."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from fscreen_cli.analysis.errors import InputError, closest, quoted, suggest
from fscreen_cli.analysis.numbers import Number, PrintedP
from fscreen_cli.analysis.summaries import Source
from fscreen_cli.readers.numerals import parse_count, parse_number, parse_p

T = TypeVar("T")
_NULLS = frozenset(["", "~", "null", "Null", "NULL"])
_BOOLEANS = {
    **dict.fromkeys(["true", "yes", "on", "1", "y"], True),
    **dict.fromkeys(["false", "no", "off", "0", "n"], False),
}


class Record(dict[str, Any]):
    """Keys with text, lists or records as values, and the lines on which they stand."""

    line: int | None = None
    lines: Mapping[str, int] = {}
    fault: InputError | None = None  # found while parsing, and raised when the record is used

    @classmethod
    def at(cls, line: int | None, items: Iterable[tuple[str, Any]] = ()) -> "Record":
        record = cls(items)
        record.line = line
        return record

    def add(self, key: str, value: Any, line: int) -> None:
        if key in self and not self.fault:
            self.fault = InputError(f"The key {quoted(key)} is repeated. Keep one of them.", line)
        self[key] = value
        if not isinstance(self.lines, dict) or self.lines is Record.lines:
            self.lines = {}
        self.lines[key] = line


def from_python(value: Any) -> Any:
    """Python values as a record's text. A float has the digits of its shortest form."""
    if isinstance(value, Mapping):
        return Record((str(k), from_python(v)) for k, v in value.items() if v is not None)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [from_python(item) for item in value]
    return value if value is None else str(value)


class Fields:
    __slots__ = ("decimal", "owner", "record", "source")

    def __init__(
        self, record: Record, source: Source, decimal: str | None = None, owner: str = ""
    ) -> None:
        self.record, self.source, self.decimal, self.owner = record, source, decimal, owner

    def child(self, value: Any, what: str) -> "Fields":
        if not isinstance(value, Record):
            raise InputError(
                f"{what} must be a set of keys and values, not {_describe(value)}.",
                self.record.line,
            )
        return Fields(value, self.source, self.decimal)

    def allow(self, keys: frozenset[str] | set[str]) -> None:
        """Refuses repeated and unknown keys. Letter case and hyphens are forgiven."""
        if self.record.fault:
            raise self.record.fault
        if keys.issuperset(self.record):
            return
        for key in [key for key in self.record if key not in keys]:
            line, usual = self.line(key), key.strip().lower().replace("-", "_").replace("²", "2")
            if usual not in keys:
                hint = suggest(usual, sorted(keys))
                if "extra" in keys and not closest(usual, keys):
                    hint = "Put facts of your own under the key 'extra'."
                raise InputError(f"Unknown key {quoted(key)}. {hint}", line)
            self.record.add(usual, self.record.pop(key), line or 0)
        if self.record.fault:
            raise self.record.fault

    def line(self, key: str) -> int | None:
        return self.record.lines.get(key) or self.record.line

    def spell(self, *keys: str, last: str = " or ") -> str:
        *others, final = map(self.source.spell, keys)
        return f"{', '.join(others)}{last}{final}" if others else final

    def has(self, key: str) -> bool:
        value = self.record.get(key)
        return value is not None and not (isinstance(value, str) and value in _NULLS)

    def error(self, key: str, problem: str) -> InputError:
        value = _describe(self.record.get(key))
        return InputError(f"{self.spell(key)}{self._of()} is {value}, {problem}", self.line(key))

    def missing(self, what: str, *keys: str) -> InputError:
        message = f"{self.spell(*keys)}{self._of()} is missing. Give {what}."
        return InputError(message, self.record.line)

    def exclusive(self, *keys: str) -> None:
        if len(given := [key for key in keys if self.has(key)]) > 1:
            message = f"{self.spell(*given, last=' and ')}{self._of()} were given together."
            raise InputError(f"{message} Keep one of them.", self.line(given[-1]))

    def text(self, key: str) -> str | None:
        value = self.record.get(key)
        if value is not None and not isinstance(value, str):
            raise self.error(key, "but it must be a single value.")
        return value.strip() or None if value else None

    def number(self, key: str) -> Number | None:
        return self._parsed(key, parse_number) if key in self.record else None

    def count(self, key: str) -> int | None:
        return self._parsed(key, parse_count) if key in self.record else None

    def printed_p(self, key: str) -> PrintedP | None:
        return self._parsed(key, lambda text, _: parse_p(text)) if key in self.record else None

    def level(self, key: str) -> float | None:
        number = self.number(key)
        if number and not 1e-15 <= number.value < 1:
            hint = f" For {number.text}%, write {number.value / 100:g}."
            problem = "but it must lie between 0 and 1 (and be at least 1e-15)."
            raise self.error(key, problem + hint * (1 <= number.value < 100))
        return number.value if number else None

    def boolean(self, key: str) -> bool | None:
        if not self.has(key):
            return None
        if (value := _BOOLEANS.get((self.text(key) or "").lower())) is None:
            raise self.error(key, "but it must be true or false.")
        return value

    def items(self, key: str) -> list[Any]:
        """A list. A single value stands for a list of one."""
        value = self.record.get(key) if self.has(key) else []
        return value if isinstance(value, list) else [value]

    def values(self, key: str) -> list[Any]:
        """A list, which may be written as text with commas or semicolons."""
        items = self.items(key)
        return split(items[0]) if len(items) == 1 and isinstance(items[0], str) else items

    def named(self, key: str, form: str) -> list[tuple[str, Any]]:
        """(name, value) for each NAME=VALUE text or each entry of a mapping."""
        found: list[tuple[str, Any]] = []
        for item in self.items(key):
            if isinstance(item, Record):
                if item.fault:
                    raise item.fault
                found += item.items()
                continue
            name, _, value = item.rpartition("=") if isinstance(item, str) else ("", "", "")
            if not name.strip():
                raise self.single(key, item).error(key, f"but it must have the form {form}.")
            found.append((name.strip(), value))
        return found

    def single(self, key: str, value: Any, owner: str = "") -> "Fields":
        """One item of a list, seen as if it were the key's whole value."""
        record = Record.at(self.line(key), [(key, value)])
        return Fields(record, self.source, self.decimal, owner or self.owner)

    def _of(self) -> str:
        return f" of {quoted(self.owner)}" if self.owner else ""

    def _parsed(self, key: str, parse: Callable[[str, str | None], T]) -> T | None:
        value = self.record.get(key)
        if value is None:
            return None
        if not isinstance(value, str):
            raise self.error(key, "but it must be a single number.")
        try:
            return None if value in _NULLS else parse(value, self.decimal)
        except InputError as error:
            raise self.error(key, str(error)) from None


def split(text: str) -> list[str]:
    return [part.strip() for part in re.split(";" if ";" in text else ",", text)]


def _describe(value: Any) -> str:
    if isinstance(value, list):
        is_flat = all(isinstance(item, str) for item in value)
        return quoted(", ".join(value)) if is_flat and value else "a list"
    return "a set of keys" if isinstance(value, dict) else quoted(value or "")


def check_unique(names: Iterable[tuple[str, int | None]], what: str, fix: str) -> None:
    seen = set()
    for name, line in names:
        if name in seen:
            raise InputError(f"The {what} {quoted(name)} is repeated. {fix}", line)
        seen.add(name)
