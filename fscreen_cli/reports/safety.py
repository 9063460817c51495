"""Keeps users' text from acting on a terminal or a CI log."""

import re

# Control characters, direction overrides, and what XML and UTF-8 cannot hold.
_ACTIVE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_COMMAND = re.compile(r"(?m)(^\s*:(?=:)|##(?=(?:vso)?\[))")


def visible(text: str, keep: str = "") -> str:
    """Control characters as escapes that a reader can see."""
    if text.isprintable():
        return text
    return _ACTIVE.sub(lambda m: m[0] if m[0] in keep else ascii(m[0])[1:-1], text)


def inert(text: str) -> str:
    """Breaks up what a CI runner would take for a command: a leading :: and any ##[."""
    return _COMMAND.sub(r"\1 ", text) if "::" in text or "##" in text else text
