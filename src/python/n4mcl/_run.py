"""One run of the library on its step-by-step handle, with NumPy arrays in place of pointers."""

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np

from n4mcl import _library
from n4mcl._library import Answer, Mode, Query, library
from n4mcl._types import Vector


def _view(pointer: Any, count: int) -> Any:
    """An array over the library's memory."""
    return np.frombuffer(
        (pointer._type_ * count).from_address(ctypes.addressof(pointer.contents)), pointer._type_
    )


def _copy(pointer: Any, count: int) -> Vector:
    return np.array(_view(pointer, count)) if pointer else np.full(count, np.nan)


class Request:
    """It lasts until the next batch."""

    def __init__(self, plain: _library.Request) -> None:
        self.plain = plain
        self.query = Query(plain.query)
        self.x = _copy(plain.x, plain.variables)
        self.need = _view(plain.need, plain.functions) != 0
        self.values: Vector = _view(plain.values, plain.functions)

    @property
    def gradients(self) -> Vector:
        """A row for each function, or with a pattern its entries."""
        plain = self.plain
        starts = plain.pattern_starts
        entries: Vector = _view(
            plain.gradients, starts[plain.functions] if starts else plain.functions * plain.variables
        )
        return entries if starts else entries.reshape(plain.functions, -1)


@dataclass(frozen=True)
class Outcome:
    """n4mcl_result. Arrays that the run never had are NaN."""

    mode: Mode
    feasible: bool
    message: str
    x: Vector
    values: Vector
    gradient: Vector
    multipliers: Vector
    noise: Vector
    violation: float
    residual: float
    remaining_gain: float
    iterations: int
    simulations: int
    replayed: int


class Run:
    def __init__(self, problem: dict[str, Any], options: dict[str, Any]) -> None:
        """Each holds the members of its C struct: numbers, bytes, arrays, lists of names, or None."""
        self._variables = problem["variables"]
        self._functions = 1 + problem["inequalities"] + problem["equalities"]
        self._lines: list[bytes] = []
        self._log = _library.Log(lambda line, _: self._lines.append(line))
        plain_problem = _library.Problem(
            size=ctypes.sizeof(_library.Problem), language=_library.LANGUAGE_PYTHON
        )
        kinds = {name: kind for name, kind, *_ in _library.Problem._fields_}
        for name, member in problem.items():
            if member is not None:
                setattr(plain_problem, name, _to_c(member, kinds[name]))
        plain_options = _library.Options(size=ctypes.sizeof(_library.Options), log=self._log, **options)
        self._handle = library.n4mcl_begin(plain_problem, plain_options)

    def next_batch(self, most: int) -> list[Request]:
        pointers = (ctypes.POINTER(_library.Request) * most)()
        count = library.n4mcl_next_batch(self._handle, most, pointers)
        self._print_log()
        return [Request(pointer.contents) for pointer in pointers[:count]]

    def deliver(self, request: Request, answer: Answer) -> None:
        request.plain.answer = answer
        library.n4mcl_deliver(self._handle, request.plain)

    def end(self) -> Outcome:
        """Stops the run if it is not over, and frees it."""
        handle, self._handle = self._handle, None
        address = library.n4mcl_end(handle)
        try:
            return self._outcome_of(address.contents)
        finally:
            library.n4mcl_free_result(address)
            self._print_log()

    def _outcome_of(self, plain: _library.Result) -> Outcome:
        return Outcome(
            mode=Mode(plain.mode),
            feasible=bool(plain.feasible),
            message=plain.message.decode(errors="replace"),
            x=_copy(plain.x, self._variables),
            values=_copy(plain.values, self._functions),
            gradient=_copy(plain.gradient, self._variables),
            multipliers=_copy(plain.multipliers, self._variables + self._functions - 1),
            noise=_copy(plain.noise, self._functions),
            violation=plain.violation,
            residual=plain.residual,
            remaining_gain=plain.remaining_gain,
            iterations=plain.iterations,
            simulations=plain.simulations,
            replayed=plain.replayed,
        )

    def _print_log(self) -> None:
        """Through Python's own output, which a notebook shows."""
        if self._lines:
            print(b"\n".join(self._lines).decode(errors="replace"), flush=True)
            self._lines.clear()


def _to_c(member: Any, kind: Any) -> Any:
    """A ctypes struct keeps alive the arrays that are assigned to it."""
    if isinstance(member, list):
        return (ctypes.c_char_p * len(member))(*(name.encode() for name in member))
    if isinstance(member, np.ndarray):
        return (kind._type_ * member.size).from_buffer(np.array(member, kind._type_))
    return member
