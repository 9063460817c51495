"""P-values, intervals and estimates that stay valid after an overall F-test screen."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fscreen_cli.api import (
        Analysis,
        Finding,
        InputError,
        anova,
        batch,
        fit,
        lm,
        p_values,
        to_dict,
    )

__version__ = "0.1.0"
__all__ = [
    "Analysis",
    "Finding",
    "InputError",
    "anova",
    "batch",
    "fit",
    "lm",
    "p_values",
    "to_dict",
]


def __getattr__(name: str) -> Any:
    # The API loads NumPy and SciPy, which --help and completion must not wait for.
    if name in __all__:
        return getattr(import_module("fscreen_cli.api"), name)
    raise AttributeError(f"module 'fscreen_cli' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
