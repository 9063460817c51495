"""A simulation study's figure."""

from typing import TYPE_CHECKING, BinaryIO

from fscreen_cli.analysis.study import Panel, Study
from fscreen_cli.reports.figures import GUIDE, PALETTE, figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def save(study: Study, out: BinaryIO, suffix: str) -> None:
    rows, columns = len(study.panels), len(study.panels[0])
    with figure(out, suffix) as drawn:
        drawn.set_size_inches(11 if columns > 2 else 8, 0.4 + (4.3 if rows == 1 else 2.9) * rows)
        drawn.suptitle(study.description, fontsize=9, color=GUIDE, wrap=True)
        panels = [panel for row in study.panels for panel in row]
        named = set()
        for ax, panel in zip(
            drawn.subplots(rows, columns, squeeze=False).flat, panels, strict=True
        ):
            _draw(ax, panel)
            # One legend serves all the panels that show the same lines.
            if (labels := tuple(line.label for line in panel.lines)) and labels not in named:
                below = {"loc": "upper left", "bbox_to_anchor": (0, -0.17)} if rows == 1 else {}
                ax.legend(fontsize=8, ncols=1 + (columns < 3), **below)
                named.add(labels)


def _draw(ax: "Axes", panel: Panel) -> None:
    from matplotlib.patches import Patch

    ax.set(title=panel.title, xlabel=panel.xlabel, ylabel=panel.ylabel)
    if panel.diagonal:
        ax.plot([0, 1], [0, 1], color=GUIDE, lw=0.8)
    if panel.level is not None:
        ax.axhline(panel.level, color=GUIDE, lw=0.8, ls=":")
    for line in panel.lines:
        colour = PALETTE[line.colour % len(PALETTE)]
        ax.plot(line.x, line.y, line.style, color=colour, label=line.label)
    patches = []
    for label, axis, inside, number in panel.regions:
        colour, opacity = (GUIDE, 0.25) if number is None else (PALETTE[number], 0.55)
        if inside.any():
            ax.contourf(axis, axis, inside, [0.5, 1.5], colors=[colour], alpha=opacity)
        patches.append(Patch(color=colour, alpha=opacity, label=label))
    if patches:
        ax.set_aspect("equal")
        ax.legend(handles=patches, loc="upper center", fontsize=8, frameon=True, framealpha=0.9)
