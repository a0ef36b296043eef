"""From the user's components, each between two limits, to the library's functions, and back.

A function of the library is a row, sign (component - limit): first the objective, then the inequalities
(<= 0), then the equalities. A component with two limits has two rows, and one with none has no row.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from n4mcl._model import Source
from n4mcl._types import Indices, Vector

NO_LIMIT = 1e20  # As for a bound.


class Rows:
    def __init__(self, sources: Sequence[Source]) -> None:
        self.sizes = [source.size or 0 for source in sources]
        self.offsets = np.concatenate([[0], np.cumsum(self.sizes)])
        lower = np.concatenate([np.broadcast_to(source.lower, source.size or 0) for source in sources])
        upper = np.concatenate([np.broadcast_to(source.upper, source.size or 0) for source in sources])
        equal = np.flatnonzero(lower == upper)
        below = np.flatnonzero((lower > -NO_LIMIT) & (lower != upper))
        above = np.flatnonzero((upper < NO_LIMIT) & (lower != upper))
        order = np.argsort(np.concatenate([below, above]), kind="stable")

        def arrange(
            objective: float, of_below: ArrayLike, of_above: ArrayLike, of_equal: ArrayLike
        ) -> Vector:
            return np.concatenate([[objective], np.concatenate([of_below, of_above])[order], of_equal])

        self.inequalities = order.size
        self.equalities = equal.size
        self.components: Indices = arrange(0, below, above, equal).astype(np.intp)
        self.signs = arrange(1, -np.ones(below.size), np.ones(above.size), np.ones(equal.size))
        self.limits = arrange(0, lower[below], upper[above], lower[equal])
        self.sources: Indices = np.searchsorted(self.offsets, self.components, side="right") - 1
        self.of_source = [np.flatnonzero(self.sources == index) for index in range(len(sources))]

    def places(self, source: int) -> Indices:
        """Of each of a source's rows, among its own components."""
        places: Indices = self.components[self.of_source[source]] - self.offsets[source]
        return places

    def names(self, component_names: Sequence[str]) -> list[str]:
        """With their limits, so that a journal is refused once one of those has changed."""
        names = [component_names[0]]
        for row in range(1, self.components.size):
            relation = "=" if row > self.inequalities else "<=" if self.signs[row] > 0 else ">="
            limit = repr(float(self.limits[row])).removesuffix(".0")
            names.append(f"{component_names[self.components[row]]} {relation} {limit}")
        return names

    def component_values(self, row_values: Vector) -> Vector:
        """Those of the constraints; NaN for one without a limit."""
        values = np.full(self.offsets[-1], np.nan)
        values[self.components] = self.limits + self.signs * row_values
        return values[1:]

    def component_multipliers(self, row_multipliers: Vector) -> Vector:
        """With SciPy's sign: each is the derivative of the least f by the limit that binds."""
        multipliers = np.zeros(self.offsets[-1])
        np.subtract.at(multipliers, self.components[1:], self.signs[1:] * row_multipliers)
        return multipliers[1:]

    def row_multipliers(self, component_multipliers: Vector) -> Vector:
        multipliers: Vector = -self.signs[1:] * component_multipliers[self.components[1:] - 1]
        multipliers[: self.inequalities] = np.maximum(multipliers[: self.inequalities], 0)
        return multipliers


def component_names(sources: Sequence[Source]) -> list[str]:
    return [
        source.name if source.size == 1 else f"{source.name}[{place}]"
        for source in sources
        for place in range(source.size or 0)
    ]


def size_in_names(source: Source, row_names: Sequence[str]) -> int | None:
    """The size that a source had when its rows were named, if it had any."""
    pattern = re.compile(re.escape(source.name) + r"(?:\[(\d+)\])? ")
    return max((int(match[1] or 0) + 1 for match in map(pattern.match, row_names) if match), default=None)
