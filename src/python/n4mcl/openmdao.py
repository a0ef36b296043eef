"""n4mcl as an OpenMDAO driver. It needs the extra `openmdao`."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds, OptimizeResult

from n4mcl._minimize import minimize_simulator
from n4mcl._types import Vector

try:
    from openmdao.core.analysis_error import AnalysisError
    from openmdao.core.driver import Driver, RecordingDebugging
except ImportError as error:
    raise ImportError("n4mcl.openmdao needs OpenMDAO: install n4mcl with its extra [openmdao]") from error

__all__ = ["N4mclDriver"]


class N4mclDriver(Driver):
    """Optimises in the driver's scaled variables, with the model's total derivatives.

    An `AnalysisError` makes a point undefined. `opt_settings` takes any option of `n4mcl.minimize` but
    `workers`, and `optimize_result` is the last run's result.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for feature in (
            "optimization",
            "inequality_constraints",
            "equality_constraints",
            "two_sided_constraints",
            "gradients",
            "simultaneous_derivatives",
        ):
            self.supports[feature] = True
        for feature in (
            "multiple_objectives",
            "linear_constraints",
            "active_set",
            "integer_design_vars",
            "distributed_design_vars",
        ):
            self.supports[feature] = False
        self.supports._read_only = True
        self.opt_settings: dict[str, Any] = {}
        self.optimize_result: OptimizeResult | None = None
        self.fail = False
        self._point: Vector | None = None  # At which the model stands.

    def _declare_options(self) -> None:
        self.options.declare(
            "tol", None, allow_none=True, lower=0, desc="The relative accuracy wanted of the objective."
        )
        self.options.declare("maxiter", None, allow_none=True, lower=0, desc="The most iterations.")
        self.options.declare("disp", False, types=bool, desc="Whether to print the verdict.")
        self.options.declare(
            "use_derivatives",
            True,
            types=bool,
            desc="If not, n4mcl takes differences that suit the model's noise.",
        )

    def _get_name(self) -> str:
        return "N4mcl"

    def run(self) -> bool:
        """Returns whether it failed. The model is left at the best point."""
        self._check_problem()
        self.result.reset()
        self.iter_count = 0
        self._total_jac = None
        self._point = None
        values = self.get_design_var_values()
        bounds = self._scaled_limits("design_var", values)
        start = np.clip(_joined(values), bounds.lb, bounds.ub)
        self._run_model_at(start)
        if self.options["use_derivatives"]:
            self._problem().get_total_coloring(self._coloring_info, run_model=False)
        settings = {name: self.options[name] for name in ("tol", "maxiter", "disp")}
        result = self.optimize_result = minimize_simulator(
            self._simulate,
            start,
            limits=self._scaled_limits("constraint", self.get_constraint_values()),
            jac=self._differentiate if self.options["use_derivatives"] else None,
            bounds=bounds,
            options={"undefined": AnalysisError, **settings, **self.opt_settings},
        )
        self._run_model_at(result.x)
        self.fail = not result.success
        return self.fail

    def _check_problem(self) -> None:
        self._check_for_missing_objective()
        self._check_for_invalid_desvar_values()
        if len(self._objs) > 1:
            raise RuntimeError(f"{self.msginfo} takes one objective, not {len(self._objs)}")
        if not self._designvars:
            raise RuntimeError(f"{self.msginfo} needs a design variable")
        if self.opt_settings.get("workers") is not None:
            raise ValueError("opt_settings['workers'] cannot be used: there is only one model")

    def _scaled_limits(self, kind: str, values: dict[str, Vector]) -> Bounds:
        scaled = self._autoscaler.get_bounds_scaling(kind)
        lower, upper = {}, {}
        for name, value in values.items():
            equals = getattr(scaled[name], "equals", None)
            low, high = (scaled[name].lower, scaled[name].upper) if equals is None else (equals, equals)
            lower[name] = np.broadcast_to(-np.inf if low is None else np.ravel(low), np.size(value))
            upper[name] = np.broadcast_to(np.inf if high is None else np.ravel(high), np.size(value))
        return Bounds(_joined(lower), _joined(upper))

    def _run_model_at(self, x: Vector) -> None:
        if self._point is not None and np.array_equal(x, self._point):
            return
        self._point = None
        self._vectors["design_var"].set_data(x.copy(), driver_scaling=True)
        self._set_design_vars(driver_scaling=True)
        with RecordingDebugging(self._get_name(), self.iter_count, self):
            self.iter_count += 1
            with self._problem().model._relevance.nonlinear_active("iter"):
                self._run_solve_nonlinear()
        self._point = x.copy()

    def _simulate(self, x: Vector) -> tuple[Vector, Vector]:
        self._run_model_at(x)
        return _joined(self.get_objective_values()), _joined(self.get_constraint_values())

    def _differentiate(self, x: Vector) -> tuple[Vector, Vector]:
        self._run_model_at(x)
        self.iter_count -= (
            1  # A recorder files the derivatives under this count, which is to be their case's.
        )
        try:
            totals = self._compute_totals([*self._objs, *self._cons], list(self._designvars), "array")
        finally:
            self.iter_count += 1
        return totals[0], totals[1:]


def _joined(parts: dict[str, Any]) -> Vector:
    return np.concatenate([np.zeros(0), *map(np.ravel, parts.values())])
