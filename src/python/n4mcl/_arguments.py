"""Starts, bounds, constraints and callbacks in each form that SciPy's SLSQP takes."""

import hashlib
import inspect
import operator
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal

import numpy as np
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult

from n4mcl._model import Source
from n4mcl._solve import Iterate
from n4mcl._types import Matrix, Vector

SCHEMES = ("2-point", "3-point", "cs")


def read_start(x0: Any) -> Vector:
    start = np.atleast_1d(np.array(x0, dtype=float))
    if start.ndim != 1 or start.size == 0:
        raise ValueError(f"x0 has shape {start.shape}, and must be a vector")
    if not np.isfinite(start).all():
        place = np.argmin(np.isfinite(start))
        raise ValueError(f"x0[{place}] = {start[place]} is not finite")
    return start


def read_limits(limits: Any, name: str) -> tuple[Vector, Vector]:
    """From Bounds, or from (lower, upper) pairs in which None is no limit."""
    if isinstance(limits, Bounds):
        return checked_limits(limits.lb, limits.ub, name)
    lower, upper = [], []
    for place, pair in enumerate(limits):
        try:
            low, high = pair
            lower.append(-np.inf if low is None else np.asarray(low, dtype=float).item())
            upper.append(np.inf if high is None else np.asarray(high, dtype=float).item())
        except (TypeError, ValueError):
            raise ValueError(f"{name}[{place}] = {pair!r} is no pair of a lower and an upper limit") from None
    return checked_limits(lower, upper, name)


def checked_limits(low: Any, high: Any, name: str) -> tuple[Vector, Vector]:
    lower, upper = (np.array(side, dtype=float).ravel() for side in (low, high))
    if 1 not in (lower.size, upper.size) and lower.size != upper.size:
        raise ValueError(f"{name} has {lower.size} lower limits and {upper.size} upper ones")
    lower, upper = (np.array(side) for side in np.broadcast_arrays(lower, upper))
    lower[np.isnan(lower)] = -np.inf  # That is what None becomes in an array.
    upper[np.isnan(upper)] = np.inf
    for place in np.flatnonzero((lower > upper) | (lower == np.inf) | (upper == -np.inf))[:1]:
        raise ValueError(
            f"{name}[{place}] has the lower limit {lower[place]} and the upper limit {upper[place]}"
        )
    return lower, upper


def read_bounds(bounds: Any, variables: int) -> tuple[Vector, Vector]:
    lower, upper = read_limits(() if bounds is None else bounds, "bounds")
    if lower.size == 0:
        return np.full(variables, -np.inf), np.full(variables, np.inf)
    if lower.size not in (1, variables):
        raise ValueError(f"bounds has {lower.size} entries, and x0 has {variables}")
    return np.resize(lower, variables), np.resize(upper, variables)


def read_jac(jac: Any) -> Callable[..., Any] | Literal[True] | None:
    if callable(jac):
        return jac  # type: ignore[no-any-return]
    if jac is True:
        return True
    if jac is None or jac is False or (isinstance(jac, str) and jac in SCHEMES):
        return None
    raise ValueError(f"jac = {jac!r} must be callable, True, None, or one of {', '.join(SCHEMES)}")


def read_constraints(constraints: Any, variables: int) -> list[Source]:
    if constraints is None:
        return []
    if isinstance(constraints, Mapping | LinearConstraint | NonlinearConstraint):
        constraints = [constraints]
    return [
        _read_constraint(given, f"constraints[{place}]", variables) for place, given in enumerate(constraints)
    ]


def _read_constraint(given: Any, name: str, variables: int) -> Source:
    if isinstance(given, Mapping):
        kind = given.get("type")
        if not isinstance(kind, str) or kind.lower() not in ("eq", "ineq"):
            raise ValueError(f"{name}['type'] = {kind!r} must be 'eq' or 'ineq'")
        if not callable(given.get("fun")):
            raise ValueError(f"{name}['fun'] = {given.get('fun')!r} must be callable")
        upper = np.array([0 if kind.lower() == "eq" else np.inf])
        return Source(
            name, given["fun"], read_jac(given.get("jac")), np.zeros(1), upper, tuple(given.get("args", ()))
        )
    if not isinstance(given, LinearConstraint | NonlinearConstraint):
        raise TypeError(f"{name} = {given!r:.80} is no dictionary, LinearConstraint or NonlinearConstraint")
    lower, upper = checked_limits(given.lb, given.ub, name)
    if isinstance(given, NonlinearConstraint):
        jac = given.jac if callable(given.jac) else None
        return Source(name, given.fun, jac, lower, upper, size=lower.size if lower.size != 1 else None)
    matrix: Matrix = given.A
    matrix = (
        scipy.sparse.csr_array(matrix) if scipy.sparse.issparse(matrix) else np.array(matrix, dtype=float)
    )
    if matrix.shape[1] != variables:
        raise ValueError(f"{name}.A has {matrix.shape[1]} columns, and x0 has {variables} entries")
    product = partial(operator.matmul, matrix)
    return Source(name, product, lambda _: matrix, lower, upper, size=matrix.shape[0], is_linear=True)


def digest_of_matrices(sources: list[Source]) -> str:
    """For a journal's label: the matrices of linear constraints are data of the problem that we can see."""
    digest = hashlib.sha256()
    for source in sources:
        if source.is_linear and callable(source.jac):
            entries = scipy.sparse.coo_array(source.jac(None))
            for part in (entries.row, entries.col, entries.data):
                digest.update(np.asarray(part, dtype="<f8").tobytes())
    return f" (matrices {digest.hexdigest():.12})" if any(source.is_linear for source in sources) else ""


def read_callback(callback: Callable[..., Any] | None) -> Callable[[Iterate], None] | None:
    """As in SciPy, the name of its one parameter tells which form it has."""
    if callback is None:
        return None
    try:
        takes_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # Some built-in functions have no signature.
        takes_result = False

    def observe(iterate: Iterate) -> None:
        if takes_result:
            state = OptimizeResult(
                x=iterate.x, fun=iterate.objective, maxcv=iterate.violation, nit=iterate.iteration
            )
            callback(intermediate_result=state)
        else:
            callback(iterate.x)

    return observe
