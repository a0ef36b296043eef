"""Smooth nonlinear programming for an expensive simulator. The manual's page is docs/python.md."""

from n4mcl._library import version as _version
from n4mcl._minimize import minimize, minimize_simulator, scipy_method

__all__ = ["minimize", "minimize_simulator", "scipy_method"]
__version__ = _version()
