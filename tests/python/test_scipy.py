"""Calls that work with SLSQP work here, and give its answer."""

import warnings

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from problems import HS71_BOUNDS, HS71_OPTIMUM, HS71_START, Counted, hs71, hs71_constraints, hs71_gradient
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, OptimizeWarning

import n4mcl


def bowl(x, centre=(1, 2.5)):
    return (x[0] - centre[0]) ** 2 + (x[1] - centre[1]) ** 2


def bowl_gradient(x, centre=(1, 2.5)):
    return 2 * (x - centre)


def scribbling_bowl(x):
    value = bowl(x)
    x[:] = 99
    return value


WEDGE = np.array([[1, -2], [-1, -2], [-1, 2]])
DISC = {"type": "ineq", "fun": lambda x: 1 - x @ x}

CALLS = {
    "nothing else": {},
    "a gradient": {"jac": bowl_gradient},
    "jac=True": {"fun": lambda x: (bowl(x), list(bowl_gradient(x))), "jac": True, "constraints": DISC},
    "a scheme": {"jac": "3-point", "constraints": DISC},
    "jac=False": {"jac": False},
    "args": {"args": ((3, 1),), "jac": bowl_gradient},
    "args that are no tuple": {"args": np.array([3, 1])},
    "a scalar start": {"fun": lambda x: (x - 3) ** 2, "x0": 0, "jac": lambda x: 2 * (x - 3)},
    "a value of shape (1, 1)": {"fun": lambda x: np.array([[bowl(x)]])},
    "x overwritten": {"fun": scribbling_bowl, "constraints": DISC},
    "pairs": {"bounds": ((None, 0.5), (0, np.array([2])))},
    "one pair": {"bounds": [(0, 0.5)]},
    "an array of pairs": {"bounds": np.array([[0, 0.5], [-np.inf, np.inf]])},
    "scalar Bounds": {"bounds": Bounds(0, 0.5, keep_feasible=True)},
    "a fixed variable": {"bounds": [(0.25, 0.25), (None, None)], "constraints": DISC},
    "all fixed": {"bounds": [(0.25, 0.25), (1, 1)]},
    "no constraints": {"constraints": None},
    "a vector dictionary": {
        "constraints": {"type": "INEQ", "fun": lambda x: WEDGE @ x + [2, 6, 2], "jac": lambda x: WEDGE}
    },
    "a dictionary with args": {
        "constraints": (
            {"type": "eq", "fun": lambda x, a: x[0] - a, "jac": lambda x, a: [1, 0], "args": [4]},
        )
    },
    "an empty constraint": {"constraints": {"type": "ineq", "fun": lambda x: np.zeros(0)}},
    "a matrix of values": {
        "constraints": {"type": "ineq", "fun": lambda x: 1 - x[:, None], "jac": lambda x: -np.eye(2)}
    },
    "linear": {"constraints": LinearConstraint(WEDGE, [-2, -6, -2]), "jac": bowl_gradient},
    "linear, by differences": {"constraints": LinearConstraint([1, 1], 1, 1)},
    "sparse linear": {
        "constraints": LinearConstraint(scipy.sparse.coo_matrix(WEDGE), [-2, -6, -9], 7),
        "jac": bowl_gradient,
    },
    "two-sided": {"constraints": NonlinearConstraint(lambda x: x @ x, 9, 16)},
    "of every kind": {
        "constraints": NonlinearConstraint(
            lambda x: [x[0], x[1] ** 2, x @ x], [0.3, 1, -np.inf], [0.3, 4, np.inf]
        )
    },
    "a sparse Jacobian": {
        "jac": bowl_gradient,
        "constraints": NonlinearConstraint(
            lambda x: x**2, 0, 0.81, jac=lambda x: scipy.sparse.csr_array(np.diag(2 * x))
        ),
    },
    "SLSQP's options": {
        "options": {"maxiter": 1e3, "ftol": 1e-12, "eps": 1e-7, "iprint": 2, "finite_diff_rel_step": None}
    },
    "a Hessian": {"jac": bowl_gradient, "hess": lambda x: 2 * np.eye(2), "tol": 1e-9},
    "workers": {"constraints": DISC, "options": {"workers": 2}},
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_of_slsqp_gives_its_answer(name):
    call = {"fun": bowl, "x0": (2, 1), **CALLS[name]}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = scipy.optimize.minimize(**{"tol": 1e-12, **call}, method="SLSQP")
    with warnings.catch_warnings():
        warnings.simplefilter("error", OptimizeWarning)
        for ours in (scipy.optimize.minimize(**call, method=n4mcl.scipy_method), n4mcl.minimize(**call)):
            assert isinstance(ours, OptimizeResult)
            assert (ours.success, ours.status) == (True, 0), ours.message
            assert ours.fun == pytest.approx(theirs.fun, abs=1e-6)
            assert ours.x == pytest.approx(theirs.x, abs=1e-4)
            assert theirs.keys() - {"nhev"} <= ours.keys()


def test_multipliers_are_in_the_users_order_with_slsqps_signs():
    call = {"jac": hs71_gradient, "bounds": HS71_BOUNDS, "constraints": hs71_constraints(True)}
    theirs = scipy.optimize.minimize(hs71, HS71_START, method="SLSQP", tol=1e-12, **call)
    ours = n4mcl.minimize(hs71, HS71_START, **call)
    assert ours.multipliers == pytest.approx(
        theirs.multipliers[::-1], rel=1e-4
    )  # SLSQP has equalities first.
    assert ours.jac == pytest.approx(hs71_gradient(ours.x))
    balanced = (
        ours.multipliers @ [each["jac"](ours.x) for each in call["constraints"]] + ours.bound_multipliers
    )
    assert balanced == pytest.approx(ours.jac, rel=1e-4)


def test_a_multiplier_is_the_derivative_by_the_limit_that_binds():
    def solved(lower, upper):
        return n4mcl.minimize(
            bowl, [0, 0], jac=bowl_gradient, constraints=LinearConstraint(np.eye(2), lower, upper)
        )

    result = solved([2, 0], [3, 1])
    assert result.multipliers == pytest.approx([2, -3])
    assert result.constr == pytest.approx([2, 1])
    assert (solved([2, 0], [3, 1.001]).fun - result.fun) / 0.001 == pytest.approx(-3, rel=1e-3)


@pytest.mark.parametrize("of_objective", [True, False])
def test_a_function_with_a_gradient_is_not_differenced(of_objective):
    objective = Counted(hs71)
    constraints = hs71_constraints(not of_objective)
    constraints[0]["fun"] = product = Counted(constraints[0]["fun"])
    jac = hs71_gradient if of_objective else None
    result = n4mcl.minimize(objective, HS71_START, jac=jac, bounds=HS71_BOUNDS, constraints=constraints)
    assert result.success and result.fun == pytest.approx(HS71_OPTIMUM)
    spared, differenced = (objective, product) if of_objective else (product, objective)
    assert len(spared.points) <= len(differenced.points) - 4 * result.nit
    assert result.nfev == len(objective.points)


def test_no_function_is_called_twice_at_a_point():
    both = Counted(lambda x: (hs71(x), hs71_gradient(x)))
    constraints = hs71_constraints(True)
    constraints[0]["fun"] = product = Counted(constraints[0]["fun"])
    scipy.optimize.minimize(
        both, HS71_START, jac=True, bounds=HS71_BOUNDS, constraints=constraints, method=n4mcl.scipy_method
    )
    for function in (both, product):
        assert len(np.unique(function.points, axis=0)) == len(function.points)


def test_both_forms_of_callback_see_each_iterate():
    points, states = [], []
    call = {"method": n4mcl.scipy_method, "constraints": DISC}
    result = scipy.optimize.minimize(bowl, [0, 0], callback=points.append, **call)
    scipy.optimize.minimize(
        bowl, [0, 0], callback=lambda intermediate_result: states.append(intermediate_result), **call
    )
    assert len(points) == result.nit > 1
    assert np.array_equal(points, [state.x for state in states])
    assert [state.fun for state in states] == [bowl(point) for point in points]
    assert all(point @ point <= 1 for point in points)


def test_stop_iteration_ends_with_the_best_point():
    def stop(x):
        raise StopIteration

    result = n4mcl.minimize(scipy.optimize.rosen, [-1.2, 1], callback=stop)
    assert (result.success, result.status, result.nit) == (False, 99, 1)
    assert result.fun == scipy.optimize.rosen(result.x) < 24


@pytest.mark.parametrize("maxiter", [0, 3])
def test_maxiter(maxiter):
    result = scipy.optimize.minimize(
        scipy.optimize.rosen, [-1.2, 1], method=n4mcl.scipy_method, options={"maxiter": maxiter}
    )
    assert (result.success, result.status, result.nit) == (False, 9, maxiter)
    assert f"maxiter = {maxiter}" in result.message


def test_ftol_sets_the_accuracy_of_f():
    quartic = {
        "fun": lambda x: 1 + (x[0] - 0.3) ** 4 + (x[0] * x[1] - 1) ** 4,
        "x0": [1.3, 2],
        "method": n4mcl.scipy_method,
    }
    loose, tight = (scipy.optimize.minimize(**quartic, options={"ftol": ftol}) for ftol in (1e-3, 1e-10))
    assert loose.fun - 1 < 1e-2 and tight.fun - 1 < 1e-9 and loose.nfev < tight.nfev


def test_it_prints_only_with_disp(capfd):
    n4mcl.minimize(bowl, [0, 0])
    assert capfd.readouterr() == ("", "")
    n4mcl.minimize(bowl, [0, 0], options={"disp": True})
    assert "Converged" in capfd.readouterr().out


def test_an_unknown_option_is_a_warning():
    with pytest.warns(OptimizeWarning, match="maxitr"):
        assert n4mcl.minimize(bowl, [0, 0], maxitr=1).success


def test_a_conflict_is_named_as_the_user_wrote_it():
    result = n4mcl.minimize(bowl, [0, 0], constraints=[DISC, LinearConstraint(np.eye(2), [-9, 2])])
    assert (result.status, result.feasible) == (4, False)
    assert "constraints[0] >= 0 and constraints[1][1] >= 2 conflict" in result.message
