"""n4mcl's Python package beside current peers from PyPI. docs/benchmarks.md describes it."""

import argparse
import ctypes
import math
import statistics
import time
import warnings
from pathlib import Path

import numpy as np
import scipy
from scipy.optimize import Bounds, NonlinearConstraint, minimize

import n4mcl

ITERATION_LIMIT = 1000
COBYQA_EVALUATIONS = 2000  # Its own arithmetic takes milliseconds for each.


def address(array):
    return array.ctypes.data_as(ctypes.c_void_p)


class Problem:
    """A problem file, whose values and gradients are counted and judged by the C++ benchmark's own code."""

    def __init__(self, bridge, path, has_gradients, noise):
        sizes = np.zeros(3, np.intc)
        self.bridge, self.has_gradients, self.noise = bridge, has_gradients, noise
        self.handle = ctypes.c_void_p(
            bridge.bridge_open(bytes(path), has_gradients, ctypes.c_double(noise), address(sizes))
        )
        if not self.handle:
            raise SystemExit(2)
        self.n, self.inequalities, self.equalities = sizes.tolist()
        self.m = self.inequalities + self.equalities
        self.start, self.lower, self.upper = np.zeros((3, self.n))
        bridge.bridge_start(self.handle, address(self.start), address(self.lower), address(self.upper))
        self.least = np.where(np.arange(self.m) < self.inequalities, -np.inf, 0)

    def values(self, x):
        values = np.zeros(1 + self.m)
        self.bridge.bridge_values(self.handle, address(np.ascontiguousarray(x, float)), address(values))
        return values

    def gradients(self, x):
        """Without gradients, forward differences with the step that suits the noise."""
        gradients = np.zeros((1 + self.m, self.n))
        self.bridge.bridge_gradients(self.handle, address(np.ascontiguousarray(x, float)), address(gradients))
        return gradients

    def cost_if_solved(self, x):
        cost = self.bridge.bridge_close(self.handle, address(np.ascontiguousarray(x, float)))
        return cost if cost > 0 else None

    def for_scipy(self, with_jac):
        """One constraint object for each kind, as SLSQP prefers."""

        def constraint(rows, least):
            jac = (lambda x: self.gradients(x)[rows]) if with_jac else "2-point"
            return NonlinearConstraint(lambda x: self.values(x)[rows], np.full(len(rows), least), 0, jac=jac)

        kinds = (
            (np.arange(1, 1 + self.inequalities), -np.inf),
            (np.arange(1 + self.inequalities, 1 + self.m), 0),
        )
        return {
            "fun": lambda x: self.values(x)[0],
            "x0": self.start,
            "jac": (lambda x: self.gradients(x)[0]) if with_jac else None,
            "bounds": Bounds(self.lower, self.upper),
            "constraints": [constraint(rows, least) for rows, least in kinds if len(rows)],
        }


def solve_with_n4mcl(problem):
    return n4mcl.minimize(**problem.for_scipy(problem.has_gradients)).x


def solve_with_slsqp(problem):
    options = {"maxiter": ITERATION_LIMIT, "ftol": max(1e-9, problem.noise)}
    return minimize(**problem.for_scipy(True), method="SLSQP", options=options).x


def solve_with_cobyqa(problem):
    options = {"maxfev": COBYQA_EVALUATIONS, "feasibility_tol": max(1e-7, problem.noise)}
    return minimize(**problem.for_scipy(False), method="COBYQA", options=options).x


def solve_with_ipopt(problem):
    import ipyopt

    def writing(function):
        def write(x, out):
            out[:] = function(x).ravel()
            return out

        return write

    options = {
        "hessian_approximation": "limited-memory",
        "max_iter": ITERATION_LIMIT,
        "bound_relax_factor": 1e-10,
        "print_level": 0,
        "sb": "yes",
    }
    if not problem.has_gradients:
        options["tol"] = 10 * math.sqrt(max(problem.noise, np.finfo(float).eps))
        options["constr_viol_tol"] = options["compl_inf_tol"] = max(1e-7, 10 * problem.noise)
    solver = ipyopt.Problem(
        problem.n,
        problem.lower,
        problem.upper,
        problem.m,
        problem.least,
        np.zeros(problem.m),
        np.divmod(np.arange(problem.m * problem.n), problem.n),
        ((), ()),
        lambda x: problem.values(x)[0],
        writing(lambda x: problem.gradients(x)[0]),
        writing(lambda x: problem.values(x)[1:]),
        writing(lambda x: problem.gradients(x)[1:]),
        ipopt_options=options,
    )
    return solver.solve(problem.start.copy())[0]


SOLVERS = {
    "n4mcl": solve_with_n4mcl,
    "slsqp": solve_with_slsqp,
    "cobyqa": solve_with_cobyqa,
    "ipopt": solve_with_ipopt,
}


def measure(solve, problem):
    """The cost, or None if the problem is not solved; and the seconds."""
    began = time.perf_counter()
    x = solve(problem)
    return problem.cost_if_solved(x), time.perf_counter() - began


def print_comparison(name, paths, ours, theirs):
    line = f"{name:<7} solves {sum(cost is not None for cost, _ in theirs)} of {len(paths)}"
    pairs = [(our, their) for our, their in zip(ours, theirs, strict=True) if our[0] and their[0]]
    if theirs is not ours and pairs:
        cost, seconds = (statistics.geometric_mean(our[k] / their[k] for our, their in pairs) for k in (0, 1))
        line += f"; n4mcl over it: cost {cost:.2f}, time {seconds:.2g}"
        line += f"; it is cheaper on {sum(their[0] < our[0] for our, their in pairs)} of {len(pairs)}"
        alone = [
            path.stem for path, our, their in zip(paths, ours, theirs, strict=True) if their[0] and not our[0]
        ]
        line += f"; it alone solves {' '.join(alone) or 'none'}"
    print(line, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bridge", type=Path, help="libn4mcl_bridge.so, in the build folder's tests/benchmark")
    parser.add_argument("problems", type=Path, help="a problem file, or a folder of them")
    parser.add_argument("--values-only", action="store_true")
    parser.add_argument("--noise", type=float, default=0)
    parser.add_argument("--peers", nargs="+", choices=list(SOLVERS)[1:], default=list(SOLVERS)[1:])
    arguments = parser.parse_args()
    bridge = ctypes.CDLL(arguments.bridge.absolute())
    bridge.bridge_open.restype = ctypes.c_void_p
    bridge.bridge_close.restype = ctypes.c_long
    paths = sorted(arguments.problems.glob("*.txt")) or [arguments.problems]
    warnings.simplefilter("ignore")
    print(f"n4mcl {n4mcl.__version__}, SciPy {scipy.__version__}")
    results = {}
    for name in ("n4mcl", *arguments.peers):
        problems = (Problem(bridge, path, not arguments.values_only, arguments.noise) for path in paths)
        results[name] = [measure(SOLVERS[name], problem) for problem in problems]
        print_comparison(name, paths, results["n4mcl"], results[name])


if __name__ == "__main__":
    main()
