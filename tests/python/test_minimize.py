"""What the package adds to SciPy's conventions."""

import re
import sys
import threading
import traceback
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from problems import HS71_BOUNDS, HS71_OPTIMUM, HS71_START, Counted, hs71, hs71_constraints, hs71_gradient
from scipy.optimize import LinearConstraint, NonlinearConstraint

import n4mcl
from n4mcl import _library

ROOT = Path(__file__).parents[2]


def simulator(x):
    return hs71(x), [np.prod(x), x @ x]


def derivatives(x):
    return hs71_gradient(x), [np.prod(x) / x, 2 * x]


@pytest.mark.parametrize("jac", [None, True, derivatives])
def test_one_simulator_runs_once_a_point(jac):
    counted = Counted((lambda x: simulator(x) + derivatives(x)) if jac is True else simulator)
    result = n4mcl.minimize_simulator(
        counted, HS71_START, limits=[(25, None), (40, 40)], jac=jac, bounds=HS71_BOUNDS
    )
    assert result.success and result.fun == pytest.approx(HS71_OPTIMUM)
    assert result.multipliers == pytest.approx([0.5522937, -0.1614686], rel=1e-3)
    assert len(np.unique(counted.points, axis=0)) == len(counted.points) == result.nfev


def logarithm(x):
    if x[0] <= 0:
        raise ArithmeticError("no logarithm")
    return 10 * x[0] - np.log(x[0])


def test_an_exception_arrives_with_its_traceback_and_the_best_point():
    with pytest.raises(ArithmeticError) as raised:
        n4mcl.minimize(logarithm, [0.5])
    assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "logarithm"
    assert raised.value.n4mcl_result.fun <= logarithm([0.5])


def test_an_exception_may_mean_undefined_but_not_at_the_start():
    counted = Counted(logarithm)
    assert n4mcl.minimize(counted, [0.5], undefined=ArithmeticError).x == pytest.approx([0.1], rel=1e-4)
    assert np.min(counted.points) <= 0
    with pytest.raises(ArithmeticError, match="The start cannot be evaluated"):
        n4mcl.minimize(logarithm, [-3], undefined=ArithmeticError)


def test_the_guard_keeps_the_objective_inside():
    constraint = {"type": "ineq", "fun": lambda x: x - 0.5}
    assert n4mcl.minimize(logarithm, [-3], constraints=constraint, guard_objective=True).x == pytest.approx(
        [0.5]
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ({"fun": lambda x: x}, "fun returned an array of shape (4,), not a scalar"),
        ({"fun": lambda x: None}, "fun returned None"),
        ({"fun": lambda x: 1j}, "fun returned 1j"),
        ({"jac": True}, "not a tuple of its value and gradient"),
        ({"jac": lambda x: x[:3]}, "the jac of fun returned an array of shape (3,), not (4,)"),
        (
            {"constraints": NonlinearConstraint(lambda x: x, [0, 0], 9)},
            "constraints[0] returned an array of shape (4,), not 2 values",
        ),
        (
            {"constraints": {"type": "eq", "fun": lambda x: x[:2], "jac": lambda x: np.eye(4, 2)}},
            "shape (4, 2), not (2, 4)",
        ),
        ({"constraints": {"type": "le", "fun": hs71}}, "constraints[0]['type'] = 'le'"),
        ({"constraints": LinearConstraint([1, 1], 0)}, "constraints[0].A has 2 columns, and x0 has 4"),
        ({"x0": [[1, 2], [3, 4]]}, "x0 has shape (2, 2)"),
        ({"x0": [1, np.nan, 1, 1]}, "x0[1] = nan"),
        ({"bounds": [(0, 1)] * 3}, "bounds has 3 entries, and x0 has 4"),
        ({"bounds": [(0, 1), (2, 1), (0, 1), (0, 1)]}, "bounds[1] has the lower limit 2.0"),
        ({"maxiter": -1}, "maxiter = -1"),
        ({"noise": 2}, "noise = 2"),
        ({"workers": 0}, "workers = 0"),
        ({"typical_sizes": [1, -1, 1, 1]}, "typical size of x[1]"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        n4mcl.minimize(**{"fun": hs71, "x0": HS71_START, "undefined": Exception, **call})


def test_a_wrong_gradient_is_named():
    result = n4mcl.minimize(
        hs71, [2, 3, 4, 5], jac=lambda x: hs71_gradient(x) * [1, 1, 2, 1], check_derivatives=True
    )
    assert not result.success and "the derivative of fun in x[2] is 22 from" in result.message


def test_a_journal_resumes_without_a_call_and_refuses_other_limits(tmp_path):
    def solve(least, **options):
        product = Counted(lambda x: [np.prod(x), x[0]])
        constraints = [NonlinearConstraint(product, least, np.inf), hs71_constraints(False)[1]]
        result = n4mcl.minimize(hs71, HS71_START, bounds=HS71_BOUNDS, constraints=constraints, **options)
        return result, len(product.points)

    whole, calls = solve(2)
    journal = tmp_path / "run.csv"
    _, first_calls = solve(2, journal=journal, maxiter=2)
    resumed, later_calls = solve(2, journal=journal)
    assert np.array_equal(resumed.x, whole.x) and first_calls + later_calls == calls
    assert solve(2, journal=journal)[1] == 0
    with pytest.raises(
        ValueError, match=re.escape("'constraints[0][0] >= 2' in place of 'constraints[0][0] >= 3'")
    ):
        solve(3, journal=journal)


def test_a_journal_refuses_another_matrix(tmp_path):
    n4mcl.minimize(
        hs71,
        HS71_START,
        bounds=HS71_BOUNDS,
        constraints=LinearConstraint([1, 1, 1, 1], 9),
        journal=tmp_path / "j",
    )
    with pytest.raises(ValueError, match="another problem"):
        n4mcl.minimize(
            hs71,
            HS71_START,
            bounds=HS71_BOUNDS,
            constraints=LinearConstraint([1, 1, 1, 2], 9),
            journal=tmp_path / "j",
        )


def test_a_warm_start_with_curvature_is_cheaper(tmp_path):
    call = {"jac": hs71_gradient, "bounds": HS71_BOUNDS, "constraints": hs71_constraints(True)}
    first = n4mcl.minimize(hs71, HS71_START, journal=tmp_path / "first.csv", **call)
    call["constraints"][1]["fun"] = lambda x: x @ x - 40.4
    cold = n4mcl.minimize(hs71, HS71_START, **call)
    warm = n4mcl.minimize(hs71, first.x, warm_start=first, earlier_journal=tmp_path / "first.csv", **call)
    assert warm.success and warm.fun == pytest.approx(cold.fun) and warm.nfev < cold.nfev


@pytest.mark.parametrize("has_journal", [False, True])
def test_a_large_sparse_jacobian_may_gain_entries(has_journal, tmp_path):
    size = 2000

    def jacobian(x):
        matrix = scipy.sparse.diags_array(2 * x).tocsr()
        matrix.eliminate_zeros()
        return matrix

    result = n4mcl.minimize(
        lambda x: (x - 2) @ (x - 2),
        np.where(np.arange(size) % 2, 0, 0.5),
        jac=lambda x: 2 * (x - 2),
        constraints=NonlinearConstraint(np.square, -np.inf, 1, jac=jacobian),
        journal=tmp_path / "run.csv" if has_journal else None,
    )
    assert result.success and result.fun == pytest.approx(size)
    assert result.multipliers == pytest.approx(-np.ones(size), rel=1e-3)


def test_another_thread_runs_while_the_solver_works():
    """With no switches on a timer, the thread gets the GIL only if the solver lets it go."""
    turns = []
    may_run = threading.Event()
    thread = threading.Thread(target=lambda: may_run.wait() and turns.append("thread"))
    run = n4mcl._run.Run(
        {"variables": 900_000, "inequalities": 0, "equalities": 0, "start": np.zeros(900_000)}, {}
    )
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        pointers = (_library.POINTER(_library.Request) * 1)()
        may_run.set()
        _library.library.n4mcl_next_batch(run._handle, 1, pointers)
        turns.append("solver")
    finally:
        sys.setswitchinterval(interval)
        thread.join()
        run.end()
    assert turns == ["thread", "solver"]


def test_the_structs_and_the_version_are_those_of_the_library():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "src/include/n4mcl/n4mcl.h").read_text(), flags=re.DOTALL)
    for struct in (_library.Problem, _library.Options, _library.Request, _library.Result):
        body = re.search(rf"struct n4mcl_{struct.__name__.lower()} {{(.*?)}}", header, re.DOTALL)[1]
        members = re.findall(r"(\w+);", re.sub(r"\(\*(\w+)\)\(.*\)", r"\1", body))
        assert [name for name, _ in struct._fields_] == members
    assert {mode.name: mode.value for mode in _library.Mode} == {
        name: int(value) for name, value in re.findall(r"N4MCL_MODE_(\w+) = (-?\d+)", header)
    }
    assert f'version = "{n4mcl.__version__}"' in (ROOT / "pyproject.toml").read_text()
    assert Path(n4mcl.__file__).with_name("py.typed").exists()
