"""JSON and JSON Lines as records, with numbers kept as text and each object's line."""

import json
import json.decoder
import json.scanner
import re
from bisect import bisect_left
from typing import Any

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits
from fscreen_cli.readers.records.fields import Record

_NEXT_VALUE = re.compile(r"\S")


def parse_json(text: str) -> list[Any]:
    """Each top-level value of the text."""
    decoder, trees, position = _Decoder(text), [], 0
    try:
        while start := _NEXT_VALUE.search(text, position):
            tree, position = decoder.raw_decode(text, start.start())
            trees.append(tree)
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON: {error.msg} at column {error.colno}."
        raise InputError(f"{message} Check the commas and quotes.", error.lineno) from None
    return trees


class _Decoder(json.JSONDecoder):
    """The standard library's scanner written in Python, whose hooks reveal positions."""

    def __init__(self, text: str) -> None:
        super().__init__(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=list)
        self.line_ends = [match.start() for match in re.finditer("\n", text)]
        self.depth = 0
        self.parse_object, self.parse_array = self._object, self._array
        self.scan_once = json.scanner.py_make_scanner(self)  # type: ignore[attr-defined]

    def _nested(self, parser: str, place: tuple[str, int], *rest: Any) -> tuple[Any, int, int]:
        line = bisect_left(self.line_ends, place[1]) + 1
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(f"Nesting exceeds the limit of {limits.NESTING} levels.", line)
        value, end = getattr(json.decoder, parser)(place, *rest)
        self.depth -= 1
        return value, end, line

    def _object(self, *arguments: Any) -> tuple[Record, int]:
        pairs, end, line = self._nested("JSONObject", *arguments)
        record = Record.at(line)
        for key, value in pairs:
            record.add(_text(key), _text(value), line)
        return record, end

    def _array(self, *arguments: Any) -> tuple[list[Any], int]:
        items, end, _ = self._nested("JSONArray", *arguments)
        return [_text(item) for item in items], end


def _text(value: Any) -> Any:
    if isinstance(value, str) and not value.isascii():
        return value.encode(errors="replace").decode()  # JSON can spell lone surrogates
    return str(value).lower() if isinstance(value, bool) else value
