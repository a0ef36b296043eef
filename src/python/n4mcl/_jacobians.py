"""Writes the user's Jacobians into the library's gradients, dense or by a pattern."""

import numpy as np
import scipy.sparse

from n4mcl._rows import Rows
from n4mcl._types import Indices, Matrix, Vector


class PatternOutgrown(Exception):
    """A sparse Jacobian has a new entry. The pattern has been widened for the next run."""


class Pattern:
    """The entries that have been seen, each as row * variables + variable, in increasing order."""

    def __init__(self, rows: Rows, variables: int, jacobians: dict[int, Matrix]) -> None:
        self._rows = rows
        self._variables = variables
        keys = [np.arange(variables)]
        for source, jacobian in jacobians.items():
            if scipy.sparse.issparse(jacobian):
                keys.append(self._entries(source, jacobian)[0])
            else:
                keys.append((rows.of_source[source][:, None] * variables + np.arange(variables)).ravel())
        self._keys: Indices = np.unique(np.concatenate(keys))

    def starts(self) -> Indices:
        return np.searchsorted(self._keys, np.arange(self._rows.components.size + 1) * self._variables)

    def variables(self) -> Indices:
        return self._keys % self._variables

    def write(self, source: int, jacobian: Matrix, gradients: Vector) -> None:
        keys, derivatives = self._entries(source, jacobian)
        places = np.minimum(np.searchsorted(self._keys, keys), self._keys.size - 1)
        is_listed = self._keys[places] == keys
        if np.any(derivatives[~is_listed] != 0):
            self._keys = np.union1d(self._keys, keys)
            raise PatternOutgrown
        gradients[self._rows.sources[self._keys // self._variables] == source] = 0
        gradients[places[is_listed]] = derivatives[is_listed]

    def _entries(self, source: int, jacobian: Matrix) -> tuple[Indices, Vector]:
        entries = scipy.sparse.coo_array(jacobian[self._rows.places(source)])
        entries.sum_duplicates()
        row = self._rows.of_source[source][entries.row]
        return row * self._variables + entries.col, self._rows.signs[row] * entries.data


def write_dense(rows: Rows, source: int, jacobian: Matrix, gradients: Vector) -> None:
    own = rows.of_source[source]
    part = jacobian[rows.places(source)]
    gradients[own] = rows.signs[own, None] * (part.toarray() if scipy.sparse.issparse(part) else part)
