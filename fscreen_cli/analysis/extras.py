"""Optional dependencies, which are imported on use."""

from collections.abc import Iterator
from contextlib import contextmanager

from fscreen_cli.analysis.errors import InputError


@contextmanager
def needs(extra: str, purpose: str) -> Iterator[None]:
    """Turns a failed import into one line that names the extra to install."""
    try:
        yield
    except ImportError:
        raise InputError(
            f"{purpose} needs the '{extra}' extra, fscreen-cli[{extra}]: "
            f"run pip install '.[{extra}]' in fscreen's folder."
        ) from None
