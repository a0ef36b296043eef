"""`n4mcl report`: a journal as one page that needs no script and no other file."""

from collections.abc import Callable, Iterable, Sequence
from html import escape

import numpy as np

from n4mcl._chart import Series, chart
from n4mcl._journal import Journal, Record

WIDE, SMALL = (900, 260), (300, 170)
MOST_CHARTS = 24
MOST_ROWS = 200

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
  max-width: 920px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; margin-bottom: 0 } h2 { font-size: 1.1em; margin-top: 1.8em }
h1, p, figcaption, td { overflow-wrap: anywhere }
figure { margin: 1em 0 0 } figcaption { font-weight: 600 }
.small { display: grid; grid-template-columns: repeat(auto-fill, minmax(280px, 1fr)); gap: 0 12px }
svg { width: 100% } svg text { font-size: 11px; fill: #5a6472 }
svg path, svg polyline { fill: none; stroke-linecap: round }
.grid { stroke: #e3e6ea } .trials { stroke: #aab2bd; stroke-width: 4 }
.iterates { stroke: #1f63b5; stroke-width: 1.6 } .marks { stroke: #1f63b5; stroke-width: 5.5 }
table { border-collapse: collapse; margin-top: 1em }
td, th { padding: 2px 14px 2px 0; text-align: right; font-variant-numeric: tabular-nums }
td:first-child, th:first-child { text-align: left } th { border-bottom: 1px solid #aab2bd }
"""


class _History:
    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.simulations = 0
        self.iterates: list[tuple[int, Record]] = []
        self.trials: list[tuple[int, Record]] = []
        for record in journal.records:
            self.simulations += record.kind in ("values", "gradients")
            if record.kind in ("iterate", "values") and record.is_defined:
                (self.iterates if record.kind == "iterate" else self.trials).append(
                    (self.simulations, record)
                )

    def violation(self, record: Record) -> float:
        """NaN if a constraint was not asked for."""
        equalities = np.abs(record.values[1 + self.journal.inequalities :])
        return float(np.max(np.concatenate([[0], record.values[1:], equalities])))

    def chart(
        self,
        title: str,
        quantity: Callable[[Record], float],
        size: tuple[int, int],
        is_logarithmic: bool = False,
    ) -> str:
        def series(points: list[tuple[int, Record]]) -> Series:
            values = np.array([quantity(record) for _, record in points], dtype=float)
            if is_logarithmic:
                values = np.log10(np.where(values > 0, values, np.nan))
            return Series(np.array([count for count, _ in points], dtype=float), values)

        return chart(
            title, series(self.iterates), series(self.trials), self.simulations, size, is_logarithmic
        )


def page_of(journal: Journal, title: str) -> str:
    history = _History(journal)
    undefined = sum(not record.is_defined for record in journal.records)
    body = [
        f"<h1>{escape(title)}</h1>",
        f"<p>{escape(journal.label)}</p>" if journal.label else "",
        f"<p>{history.simulations} simulations, {undefined} of them undefined, "
        f"and {len(history.iterates)} iterates. "
        "Blue points are iterates, and grey ones the other simulations within their range.</p>",
        history.chart(f"Objective: {journal.function_names[0]}", lambda record: record.values[0], WIDE),
    ]
    if any(history.violation(record) > 0 for _, record in history.iterates):
        body.append(
            history.chart(
                "Largest violation, where there is one", history.violation, WIDE, is_logarithmic=True
            )
        )
    elif history.iterates:
        body.append("<p>Every iterate is feasible.</p>")
    body += _small_charts("Variables", journal.variable_names, history, lambda record: record.x)
    body += _small_charts(
        "Constraints, each positive where it is exceeded",
        journal.function_names[1:],
        history,
        lambda record: record.values[1:],
    )
    if history.iterates:
        first, last = history.iterates[0][1], history.iterates[-1][1]
        body += [
            "<h2>The first and the last iterate</h2>",
            _table(
                ("variable", "first", "last", "lower", "upper"),
                journal.variable_names,
                first.x,
                last.x,
                journal.lower,
                journal.upper,
            ),
            _table(("function", "first", "last"), journal.function_names, first.values, last.values),
        ]
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{STYLE}</style></head><body>\n"
        + "\n".join(body)
        + "\n</body></html>\n"
    )


def _small_charts(
    heading: str, names: Sequence[str], history: _History, entries: Callable[[Record], np.ndarray]
) -> list[str]:
    def one(place: int) -> str:
        return history.chart(names[place], lambda record: entries(record)[place], SMALL)

    if not names:
        return []
    part = f" (the first {MOST_CHARTS} of {len(names)})" if len(names) > MOST_CHARTS else ""
    return [
        f'<h2>{heading}{part}</h2><div class="small">',
        *map(one, range(min(len(names), MOST_CHARTS))),
        "</div>",
    ]


def _table(headings: Sequence[str], names: Sequence[str], *columns: Iterable[float]) -> str:
    rows = ["".join(f"<th>{heading}</th>" for heading in headings)]
    for name, *numbers in zip(names[:MOST_ROWS], *columns, strict=False):
        cells = (f"{number:.10g}" if np.isfinite(number) else "" for number in numbers)
        rows.append("".join(f"<td>{cell}</td>" for cell in (escape(name), *cells)))
    if len(names) > MOST_ROWS:
        rows.append(f"<td>and {len(names) - MOST_ROWS} more</td>")
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
