"""The user's functions. A model travels whole to a worker, and is evaluated there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse

from n4mcl._types import Matrix, Vector


class ShapeError(ValueError):
    """A function returned something of the wrong kind. That never means that a point is undefined."""


@dataclass
class Source:
    """One of the user's functions, whose components lie between `lower` and `upper`.

    The first component of a model's first source is the objective.
    """

    name: str
    fun: Callable[..., Any]
    jac: Callable[..., Any] | Literal[True] | None  # True: `fun` returns the Jacobian too.
    lower: Vector  # One entry stands for all.
    upper: Vector
    args: tuple[Any, ...] = ()
    size: int | None = None  # The number of components, once that is known.
    is_linear: bool = False

    def read_values(self, returned: Any) -> Vector:
        values = real_array(returned, self.name).ravel()
        if self.size is not None and values.size != self.size:
            expected = "a scalar" if self.size == 1 else f"{self.size} values"
            raise ShapeError(f"{self.name} returned an array of shape {np.shape(returned)}, not {expected}")
        return values


def read_jacobian(returned: Any, name: str, shape: tuple[int, int]) -> Matrix:
    """One of a single row or column may be any vector of its length."""
    name = f"the jac of {name}"
    is_sparse = scipy.sparse.issparse(returned)
    given = returned if is_sparse else real_array(returned, name)
    is_vector = min(shape) == 1 and max(given.shape, default=1) == np.prod(given.shape) == max(shape)
    if given.shape != shape and not is_vector:
        expected = shape[1:] if shape[0] == 1 else shape
        raise ShapeError(f"{name} returned an array of shape {given.shape}, not {expected}")
    return scipy.sparse.csr_array(given.reshape(shape), dtype=float) if is_sparse else given.reshape(shape)


def real_array(returned: Any, name: str) -> Vector:
    """A copy, since a function may return the same array at every call."""
    try:
        if returned is None or np.iscomplexobj(returned):
            raise TypeError
        return np.array(returned, dtype=float)
    except (TypeError, ValueError):
        raise ShapeError(f"{name} returned {returned!r:.80}, not an array of real numbers") from None


class Task(NamedTuple):
    """The sources, by their places, whose values and Jacobians are wanted at x."""

    x: Vector
    values: tuple[int, ...]
    jacobians: tuple[int, ...] = ()


class Reply(NamedTuple):
    values: dict[int, Vector]
    jacobians: dict[int, Any]  # As they were returned: their shape is checked once the sizes are known.


@dataclass
class Model:
    sources: Sequence[Source]

    def __call__(self, task: Task) -> Reply:
        """Each function gets an x of its own, which it may overwrite."""
        reply = Reply({}, {})
        for index, source in enumerate(self.sources):
            wants_jacobian = index in task.jacobians
            if index in task.values or (wants_jacobian and source.jac is True):
                returned = source.fun(task.x.copy(), *source.args)
                if source.jac is True:
                    returned, reply.jacobians[index] = unpack(
                        returned, 2, source.name, "its value and gradient"
                    )
                reply.values[index] = source.read_values(returned)
            if wants_jacobian and callable(source.jac):
                reply.jacobians[index] = source.jac(task.x.copy(), *source.args)
            if isinstance(jacobian := reply.jacobians.get(index), np.ndarray):
                reply.jacobians[index] = jacobian.copy()
        return reply


def unpack(returned: Any, count: int, name: str, parts: str) -> Sequence[Any]:
    if not isinstance(returned, tuple | list) or len(returned) != count:
        raise ShapeError(f"{name} returned {returned!r:.80}, not a tuple of {parts}")
    return returned
