"""A chart of one quantity over the simulations of a run, as SVG."""

import math
from dataclasses import dataclass
from html import escape

import numpy as np

from n4mcl._types import Vector

LEFT, RIGHT, TOP, BOTTOM = 74, 14, 10, 34  # Margins, in pixels.
TICKS = 5
PADDING = 0.06  # Of the range of values, above and below.
MOST_DOTS = 4000  # Beyond this, only every so many trials are drawn.


@dataclass
class Series:
    counts: Vector  # Of simulations so far.
    values: Vector

    def finite(self) -> "Series":
        is_finite = np.isfinite(self.values)
        return Series(self.counts[is_finite], self.values[is_finite])


def chart(
    title: str,
    iterates: Series,
    trials: Series,
    last_count: int,
    size: tuple[int, int],
    is_logarithmic: bool = False,
) -> str:
    """The range is that of the iterates, which one wild trial would flatten. A logarithmic chart is given
    logarithms."""
    width, height = size
    iterates, trials = iterates.finite(), trials.finite()
    shown = iterates.values if iterates.values.size else trials.values
    if shown.size == 0:
        return ""
    low, high = float(shown.min()), float(shown.max())
    padding = PADDING * high - PADDING * low or abs(low) * PADDING or 1
    low, high = low - padding, high + padding

    def across(count: float) -> float:
        return LEFT + (width - LEFT - RIGHT) * count / max(last_count, 1)

    def down(value: float) -> float:
        return TOP + (height - TOP - BOTTOM) * (high - value) / (high - low)

    parts = []
    for tick in _ticks(low, high, is_whole=is_logarithmic):
        label = f"{10.0**tick:.2g}" if is_logarithmic else f"{tick:.7g}"
        parts.append(f'<path class="grid" d="M{LEFT} {down(tick):.1f}H{width - RIGHT}"/>')
        parts.append(f'<text x="{LEFT - 6}" y="{down(tick) + 4:.1f}" text-anchor="end">{label}</text>')
    for tick in _ticks(0, max(last_count, 1), is_whole=True):
        parts.append(
            f'<text x="{across(tick):.1f}" y="{height - BOTTOM + 14}" text-anchor="middle">{tick:.0f}</text>'
        )
    parts.append(f'<text x="{(width + LEFT) / 2}" y="{height - 3}" text-anchor="middle">simulations</text>')
    stride = 1 + trials.values.size // MOST_DOTS
    dots = "".join(
        f"M{across(count):.1f} {down(value):.1f}h0"
        for count, value in zip(trials.counts[::stride], trials.values[::stride], strict=True)
        if low <= value <= high
    )
    line = " ".join(
        f"{across(count):.1f},{down(value):.1f}"
        for count, value in zip(iterates.counts, iterates.values, strict=True)
    )
    parts.append(f'<path class="trials" d="{dots}"/><polyline class="iterates" points="{line}"/>')
    marks = "".join(f"M{point}h0" for point in line.split())
    parts.append(f'<path class="marks" d="{marks}"/>')
    return (
        f"<figure><figcaption>{escape(title)}</figcaption>"
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(title)}">'
        f"{''.join(parts)}</svg></figure>"
    )


def _ticks(low: float, high: float, is_whole: bool) -> list[float]:
    """At multiples of 1, 2 or 5 times a power of ten."""
    least = (high - low) / TICKS
    if not 0 < least < math.inf:
        return []
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))
    if is_whole and high - low >= 2:
        step = max(step, 1)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
