"""What every plot shares: Matplotlib without a screen, a style, and saving."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO

from fscreen_cli.analysis.extras import needs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
STANDARD, SELECTIVE, GUIDE = "#D55E00", "#0072B2", "#777777"
PALETTE = [
    SELECTIVE,
    STANDARD,
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#000000",
    "#999933",
    "#882255",
]


def require_matplotlib() -> None:
    with needs("plot", "--plot"):
        import matplotlib  # noqa: F401


@contextmanager
def figure(out: BinaryIO, suffix: str) -> Iterator["Figure"]:
    """A figure to draw on, which is saved when the block ends."""
    require_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    style = {
        "text.parse_math": False,  # users' dollar signs are not mathematics
        "text.usetex": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 11,
        "font.size": 9,
        "legend.frameon": False,
    }
    with matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawn = Figure(layout="constrained")
        yield drawn
        drawn.savefig(out, format=suffix.lstrip("."), dpi=130)
