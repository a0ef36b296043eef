"""The library's result in SciPy's terms."""

from scipy.optimize import OptimizeResult

from n4mcl._library import Mode
from n4mcl._rows import Rows
from n4mcl._run import Outcome

# SLSQP's numbers for the same endings, and SciPy's for a callback that stops. Any other is 100 + mode.
STATUSES = {Mode.CONVERGED: 0, Mode.INFEASIBLE: 4, Mode.STALLED: 8, Mode.ITERATION_LIMIT: 9, Mode.STOPPED: 99}
STATUS_OF_UNDEFINED_START = 100


def result_of(outcome: Outcome, rows: Rows, objective_calls: int, gradient_calls: int) -> OptimizeResult:
    variables = outcome.x.size
    message = outcome.message.replace("Stopped by the simulator.", "Stopped on request.")
    return OptimizeResult(
        x=outcome.x,
        fun=float(outcome.values[0]),
        jac=outcome.gradient,
        success=outcome.mode == Mode.CONVERGED,
        status=STATUSES.get(outcome.mode, STATUS_OF_UNDEFINED_START + max(outcome.mode, 0)),
        message=message,
        nit=outcome.iterations,
        nfev=objective_calls,
        njev=gradient_calls,
        mode=int(outcome.mode),
        feasible=outcome.feasible,
        maxcv=outcome.violation,
        constr=rows.component_values(outcome.values),
        multipliers=rows.component_multipliers(outcome.multipliers[variables:]),
        bound_multipliers=0 - outcome.multipliers[:variables],
        residual=outcome.residual,
        noise=float(outcome.noise[0]),
        remaining_gain=outcome.remaining_gain,
        simulations=outcome.simulations,
        replayed=outcome.replayed,
    )
