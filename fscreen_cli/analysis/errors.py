"""The one exception that bad input raises."""

from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message says what was received and what is needed."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def quoted(text: object) -> str:
    """Users' text for a message, shortened if it is absurdly long."""
    shown = str(text)
    return f"'{shown}'" if len(shown) <= 80 else f"'{shown[:77]}...'"


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    import difflib

    matches = difflib.get_close_matches(word[:100], list(choices), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the likely intended choice, or lists the choices."""
    choices = list(choices)
    if match := closest(word, choices):
        return f"Did you mean {quoted(match)}?"
    return f"Choose from {', '.join(choices[:30])}{', ...' if len(choices) > 30 else ''}."
