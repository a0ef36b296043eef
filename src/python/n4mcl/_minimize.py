"""The package's three functions."""

import dataclasses
import os
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, OptimizeWarning

from n4mcl import _arguments
from n4mcl._model import ShapeError, Source, read_jacobian, real_array, unpack
from n4mcl._options import Options
from n4mcl._solve import Problem, solve
from n4mcl._types import Matrix, Vector

OPTIONS = {field.name for field in dataclasses.fields(Options)}
# SLSQP's, which have no effect here: the library chooses its own steps, and learns its own curvature.
IDLE_OPTIONS = {"eps", "finite_diff_rel_step", "hess", "hessp"}
LINE_PER_ITERATION = 3  # A verbosity.


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: Callable[..., Any] | bool | str | None = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    workers: Any = None,
    journal: str | os.PathLike[str] | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> OptimizeResult:
    """Minimises `fun(x, *args)`, with the conventions of `scipy.optimize.minimize`.

    Once an iterate satisfies the inequalities, every later one does. Gradients that are not given are taken
    by differences, whose steps suit the noise in the values.

    `workers` is a number of processes, a map-like callable, an executor or a Dask client. `journal` names a
    file that records every evaluation, and from which the same call resumes. Other options, such as
    `maxiter`, `disp` and `undefined`, may be keywords or in `options`: docs/python.md lists them.
    """
    start = _arguments.read_start(x0)
    objective = Source(
        "fun", fun, _arguments.read_jac(jac), np.array([-np.inf]), np.array([np.inf]), _as_tuple(args), size=1
    )
    sources = [objective, *_arguments.read_constraints(constraints, start.size)]
    chosen = _read_options(
        jac, {"tol": tol, "workers": workers, "journal": journal, **(options or {}), **more_options}
    )
    if chosen.journal:
        chosen = dataclasses.replace(chosen, label=chosen.label + _arguments.digest_of_matrices(sources))
    lower, upper = _arguments.read_bounds(bounds, start.size)
    return solve(Problem(sources, start, lower, upper, _arguments.read_callback(callback)), chosen)


def scipy_method(fun: Callable[..., Any], x0: ArrayLike, args: Any = (), **arguments: Any) -> OptimizeResult:
    """The `method` for `scipy.optimize.minimize`. It takes any call that SLSQP does."""
    jac = arguments.get("jac")
    # SciPy wraps a function with jac=True in a cache, which would not serve on another worker.
    if type(fun).__name__ == "MemoizeJac" and getattr(jac, "__self__", None) is fun:
        fun, arguments["jac"] = vars(fun)["fun"], True
    return minimize(fun, x0, args, **arguments)


def minimize_simulator(
    simulator: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    limits: Any,
    jac: Callable[..., Any] | bool | str | None = None,
    bounds: Any = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> OptimizeResult:
    """The same for one simulator that gives all the functions, and so runs once a point.

    `simulator(x, *args)` returns `(f, c)`, and `limits` has a `(lower, upper)` pair for each entry of c, or
    is a `Bounds`. With `jac=True` it returns `(f, c, gradient, jacobian)`; a callable `jac` returns the last
    two.
    """
    start = _arguments.read_start(x0)
    low, high = _arguments.read_limits(limits, "limits")
    given = _arguments.read_jac(jac)
    source = Source(
        "simulator",
        partial(_simulate, simulator, low.size, given is True),
        partial(_differentiate, given, low.size) if callable(given) else given,
        np.concatenate([[-np.inf], low]),
        np.concatenate([[np.inf], high]),
        _as_tuple(args),
        size=1 + low.size,
    )
    chosen = _read_options(jac, {**(options or {}), **more_options})
    if chosen.guard_objective:
        raise ValueError("guard_objective needs an objective that is a function of its own: use minimize")
    lower, upper = _arguments.read_bounds(bounds, start.size)
    names = ["f", *(f"c[{place}]" for place in range(low.size))]
    observe = _arguments.read_callback(callback)
    return solve(Problem([source], start, lower, upper, observe, component_names=names), chosen)


def _as_tuple(args: Any) -> tuple[Any, ...]:
    return args if isinstance(args, tuple) else (args,)


def _read_options(jac: Any, given: dict[str, Any]) -> Options:
    """Like SciPy, it only warns of an option that it does not know."""
    if (ftol := given.pop("ftol", None)) is not None:
        given["tol"] = ftol
    if (iprint := given.pop("iprint", None)) is not None and given.get("disp"):
        given["disp"] = iprint > 0
        given.setdefault("verbosity", LINE_PER_ITERATION if iprint > 1 else 0)
    if isinstance(jac, str) and jac == "3-point":
        given.setdefault("differences", "central")
    if unknown := sorted(given.keys() - OPTIONS - IDLE_OPTIONS):
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, stacklevel=3)
    return Options(**{name: value for name, value in given.items() if name in OPTIONS and value is not None})


def _simulate(simulator: Callable[..., Any], count: int, has_jacobian: bool, x: Vector, *args: Any) -> Any:
    words = "f, c, the gradient and the Jacobian" if has_jacobian else "f and c"
    parts = unpack(simulator(x, *args), 4 if has_jacobian else 2, "simulator", words)
    objective, constraints = (real_array(part, "simulator").ravel() for part in parts[:2])
    if objective.size != 1 or constraints.size != count:
        raise ShapeError(
            f"simulator returned f of shape {np.shape(parts[0])} and c of shape {np.shape(parts[1])}, "
            f"not a scalar and the {count} values that have limits"
        )
    values = np.concatenate([objective, constraints])
    return (values, _stack(parts[2], parts[3], count, x.size)) if has_jacobian else values


def _differentiate(jac: Callable[..., Any], count: int, x: Vector, *args: Any) -> Matrix:
    gradient, jacobian = unpack(jac(x, *args), 2, "jac", "the gradient and the Jacobian")
    return _stack(gradient, jacobian, count, x.size)


def _stack(gradient: Any, jacobian: Any, count: int, variables: int) -> Matrix:
    parts = [
        read_jacobian(part, name, (size, variables))
        for name, size, part in (("f", 1, gradient), ("c", count, jacobian))
        if size > 0
    ]
    return scipy.sparse.vstack(parts, format="csr") if scipy.sparse.issparse(parts[-1]) else np.vstack(parts)
