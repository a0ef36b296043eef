"""Problem 71 of Hock and Schittkowski, without gradients."""

import numpy as np
from scipy.optimize import NonlinearConstraint

import n4mcl

result = n4mcl.minimize(
    lambda x: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
    [1, 5, 5, 1],
    bounds=[(1, 5)] * 4,
    constraints=[NonlinearConstraint(np.prod, 25, np.inf), {"type": "eq", "fun": lambda x: x @ x - 40}],
)
print(result.message)
print(f"f = {result.fun:.6f} at {result.x}, with multipliers {result.multipliers}")
