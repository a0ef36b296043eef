"""The options of a run, checked, and as the library takes them."""

import math
import numbers
import os
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

Path: TypeAlias = str | os.PathLike[str]

METHODS = ("curved", "linearised")
DIFFERENCES = ("forward", "central")
LARGEST_COUNT = 2**31 - 1

# The library's tolerance is on the gradient. The error in f is about its square at a free minimum, and a
# hundredth of it on a constraint. Below the least, rounding would often deny a run its verdict.
GAP_SHARE = 1e-2
LEAST_TOLERANCE = 1e-8


@dataclass(frozen=True, kw_only=True)
class Options:
    """docs/python.md describes them."""

    tol: float | None = None
    maxiter: int | None = None
    maxfev: int | None = None
    time_limit: float | None = None
    disp: bool = False
    verbosity: int = 0
    equality_tolerance: float | None = None
    unbounded_below: float | None = None
    noise: float | None = None
    typical_sizes: ArrayLike | None = None
    differences: Literal["forward", "central"] = "forward"
    guard_objective: bool = False
    check_derivatives: bool = False
    method: Literal["curved", "linearised"] = "curved"
    undefined: type[Exception] | tuple[type[Exception], ...] = ()
    warm_start: Any = None
    workers: Any = None
    journal: Path | None = None
    label: str = ""
    earlier_journal: Path | None = None

    def __post_init__(self) -> None:
        for name in ("tol", "maxiter", "maxfev", "time_limit", "verbosity", "equality_tolerance", "noise"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, numbers.Real) and float(value) >= 0):
                raise ValueError(f"{name} = {value!r} must be a number, and not negative")
        if self.maxfev is not None and self.maxfev < 1:
            raise ValueError(f"maxfev = {self.maxfev!r} must be at least 1")
        for name, choices in (("method", METHODS), ("differences", DIFFERENCES)):
            if getattr(self, name) not in choices:
                raise ValueError(f"{name} = {getattr(self, name)!r} must be {choices[0]!r} or {choices[1]!r}")
        kinds = self.undefined if isinstance(self.undefined, tuple) else (self.undefined,)
        if not all(isinstance(kind, type) and issubclass(kind, Exception) for kind in kinds):
            raise ValueError(
                f"undefined = {self.undefined!r} must be a class of exception, or a tuple of them"
            )

    def for_library(self, by_differences: bool) -> dict[str, Any]:
        """There a zero is the default, so maxiter = 0 becomes a limit of one simulation."""
        tolerance = 0.0
        if self.tol is not None:
            tolerance = max(min(math.sqrt(self.tol), self.tol / GAP_SHARE), LEAST_TOLERANCE)
        return {
            "method": METHODS.index(self.method),
            "differences": 1 + DIFFERENCES.index(self.differences) if by_differences else 0,
            "iteration_limit": int(min(self.maxiter or 0, LARGEST_COUNT)),
            "simulation_limit": 1 if self.maxiter == 0 else int(min(self.maxfev or 0, LARGEST_COUNT)),
            "time_limit": self.time_limit or 0,
            "tolerance": tolerance,
            "equality_tolerance": self.equality_tolerance or 0,
            "unbounded_below": self.unbounded_below or 0,
            "guard_objective": bool(self.guard_objective),
            "check_derivatives": bool(self.check_derivatives),
            "verbosity": int(self.verbosity or bool(self.disp)),
            "noise": self.noise or 0,
            "journal": _encoded("journal", self.journal),
            "label": _encoded("label", self.label),
            "earlier_journal": _encoded("earlier_journal", self.earlier_journal),
        }


def _encoded(name: str, text: Path | None) -> bytes:
    encoded = os.fsencode(text or "")
    if b"\0" in encoded:
        raise ValueError(f"{name} = {text!r} has a null character")
    return encoded
