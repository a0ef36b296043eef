"""The declarations of n4mcl.h. ctypes releases the GIL for the length of each call."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path

Doubles = POINTER(c_double)
Integers = POINTER(c_int)
Log = CFUNCTYPE(None, c_char_p, c_void_p)

LANGUAGE_PYTHON = 2


class Mode(IntEnum):
    UNDEFINED_START = -1
    STOPPED = 0
    CONVERGED = 1
    BAD_CALL = 2
    INFEASIBLE = 3
    ITERATION_LIMIT = 4
    SIMULATION_LIMIT = 5
    STALLED = 6
    UNBOUNDED = 7
    WRONG_DERIVATIVE = 8
    TIME_LIMIT = 9
    OUT_OF_MEMORY = 10
    JOURNAL_FAILED = 11


class Query(IntEnum):
    ITERATE = 1
    VALUES = 2
    GRADIENTS = 3
    BOTH = 4


class Answer(IntEnum):
    UNDEFINED = -1
    STOP = 0
    DONE = 1


class Problem(Structure):
    _fields_ = (
        ("size", c_size_t),
        ("variables", c_int),
        ("inequalities", c_int),
        ("equalities", c_int),
        ("start", Doubles),
        ("lower", Doubles),
        ("upper", Doubles),
        ("linear", Integers),
        ("multipliers", Doubles),
        ("typical_sizes", Doubles),
        ("pattern_starts", Integers),
        ("pattern_variables", Integers),
        ("variable_names", POINTER(c_char_p)),
        ("function_names", POINTER(c_char_p)),
        ("has_gradient", Integers),
        ("language", c_int),
    )


class Options(Structure):
    _fields_ = (
        ("size", c_size_t),
        ("method", c_int),
        ("differences", c_int),
        ("iteration_limit", c_int),
        ("simulation_limit", c_int),
        ("time_limit", c_double),
        ("tolerance", c_double),
        ("equality_tolerance", c_double),
        ("unbounded_below", c_double),
        ("guard_objective", c_int),
        ("check_derivatives", c_int),
        ("iterate_period", c_int),
        ("verbosity", c_int),
        ("log", Log),
        ("log_user", c_void_p),
        ("sign_search", c_int),
        ("most_cuts", c_int),
        ("objective_weight", c_double),
        ("noise", c_double),
        ("journal", c_char_p),
        ("label", c_char_p),
        ("earlier_journal", c_char_p),
        ("threads", c_int),
    )


class Request(Structure):
    _fields_ = (
        ("query", c_int),
        ("answer", c_int),
        ("variables", c_int),
        ("functions", c_int),
        ("x", Doubles),
        ("need", Integers),
        ("values", Doubles),
        ("gradients", Doubles),
        ("iterations", c_int),
        ("simulations", c_int),
        ("pattern_starts", Integers),
    )


class Result(Structure):
    _fields_ = (
        ("mode", c_int),
        ("feasible", c_int),
        ("message", c_char_p),
        ("x", Doubles),
        ("values", Doubles),
        ("multipliers", Doubles),
        ("violation", c_double),
        ("residual", c_double),
        ("iterations", c_int),
        ("simulations", c_int),
        ("value_calls", c_int),
        ("gradient_calls", c_int),
        ("blamed_function", c_int),
        ("blamed_variable", c_int),
        ("noise", Doubles),
        ("remaining_gain", c_double),
        ("replayed", c_int),
        ("gradient", Doubles),
    )


def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name("libn4mcl.so")))
    except OSError as error:
        raise ImportError(f"n4mcl cannot load its library, which needs BLAS and LAPACK: {error}") from error
    for name, result, arguments in (
        ("n4mcl_begin", c_void_p, (POINTER(Problem), POINTER(Options))),
        ("n4mcl_next_batch", c_int, (c_void_p, c_int, POINTER(POINTER(Request)))),
        ("n4mcl_deliver", None, (c_void_p, POINTER(Request))),
        ("n4mcl_end", POINTER(Result), (c_void_p,)),
        ("n4mcl_free_result", None, (POINTER(Result),)),
        ("n4mcl_version", c_char_p, ()),
    ):
        function = getattr(loaded, name)
        function.restype = result
        function.argtypes = arguments
    return loaded


library = _load()


def version() -> str:
    return str(library.n4mcl_version().decode())
