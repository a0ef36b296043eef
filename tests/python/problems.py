"""Problems that several tests share."""

import numpy as np

HS71_START = [1, 5, 5, 1]
HS71_BOUNDS = [(1, 5)] * 4
HS71_OPTIMUM = 17.0140173


def hs71(x):
    return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]


def hs71_gradient(x):
    return np.array(
        [x[3] * (2 * x[0] + x[1] + x[2]), x[0] * x[3], x[0] * x[3] + 1, x[0] * (x[0] + x[1] + x[2])]
    )


def hs71_constraints(with_jac):
    product = {"type": "ineq", "fun": lambda x: np.prod(x) - 25, "jac": lambda x: np.prod(x) / x}
    sphere = {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x}
    return [
        {key: value for key, value in each.items() if with_jac or key != "jac"} for each in (product, sphere)
    ]


class Counted:
    def __init__(self, function):
        self.function = function
        self.points = []

    def __call__(self, x, *args):
        self.points.append(x.copy())
        return self.function(x, *args)
