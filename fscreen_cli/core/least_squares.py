"""Least squares by a blocked QR decomposition: memory does not grow with the number of rows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fscreen_cli.core.arrays import Floats, blocks

# A column adds nothing if this little of its spread is new, or if what is new is rounding noise.
_RANK_TOLERANCE = 1e-10
_ROUNDING_NOISE = 2e-14


class Fit(NamedTuple):
    """R of the QR decomposition of the chosen columns and then the outcome."""

    r: Floats
    magnitudes: Floats

    def first_dependent(self) -> tuple[int, list[int]] | None:
        """The first column that earlier ones determine, and those on which it depends."""
        spreads = np.linalg.norm(self.r, axis=0)
        floor = np.maximum(_RANK_TOLERANCE * spreads, _ROUNDING_NOISE * self.magnitudes)
        for column in np.flatnonzero(np.abs(np.diag(self.r)) <= floor)[:1].tolist():
            if spreads[column] <= floor[column]:
                return column, []
            shares = np.linalg.solve(self.r[:column, :column], self.r[:column, column])
            needed = np.abs(shares) * spreads[:column] > 1e-6 * spreads[column]
            return column, np.flatnonzero(needed).tolist()
        return None

    @property
    def residual_norm(self) -> float:
        return abs(float(self.r[-1, -1]))

    def effects(self, size: int) -> Floats:
        """The outcome's coordinates along the last `size` columns, given those before them."""
        return self.r[-1 - size : -1, -1]

    def directions(self, weights: Floats) -> Floats:
        """Rewrites contrasts of the last coefficients as contrasts of their `effects`."""
        size = weights.shape[1]
        # Reversed, the system is upper triangular, which is solved without any pivoting.
        block = self.r[-1 - size : -1, -1 - size : -1].T[::-1, ::-1]
        result: Floats = np.linalg.solve(block, weights.T[::-1])[::-1].T
        return result


def triangular_factor(matrices: Floats) -> Floats:
    return np.asarray(np.linalg.qr(matrices, mode="r"))


def decompose(x: Floats, y: Floats, columns: Sequence[int], *, centre: bool) -> Fit:
    """With `centre`, an intercept is taken out first, which keeps digits on offset scales."""
    means = np.append(x.mean(axis=0)[list(columns)], y.mean()) * centre
    width = len(columns) + 1
    r: Floats = np.zeros((width + centre, width + centre))
    for rows in blocks(len(y), max(4 * width, 4096)):
        ones = np.ones((rows.stop - rows.start, int(centre)))  # absorbs the error of the means
        block = np.column_stack([x[rows][:, columns], y[rows]]) - means
        r = triangular_factor(np.vstack([r, np.hstack([ones, block])]))
    r = r[-width:, -width:]
    return Fit(r, np.hypot(np.linalg.norm(r, axis=0), np.abs(means) * np.sqrt(len(y))))


def projected_norm(directions: Floats, effects: Floats) -> float:
    """The length of `effects` within the span of the rows of `directions`."""
    basis, _ = np.linalg.qr((directions / np.linalg.norm(directions, axis=1, keepdims=True)).T)
    return float(np.linalg.norm(basis.T @ effects))
