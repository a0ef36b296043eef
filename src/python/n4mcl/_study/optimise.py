"""A study as a problem for the library."""

import hashlib
import math
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from n4mcl._model import Source
from n4mcl._options import Options
from n4mcl._solve import Iterate, Problem, solve
from n4mcl._study.program import Undefined, locate
from n4mcl._study.study import Limit, Study
from n4mcl._study.text import StudyError
from n4mcl._types import Vector

# A deck's rounding is stated as noise, since the library's first look moves too little to show it. One below
# the least does show. The greatest leaves the steps of differences a tenth of a variable's size.
LEAST_STATED_ROUNDING = 1e-9
GREATEST_STATED_ROUNDING = 2.5e-3

RELATIONS = {"lower": ">=", "upper": "<=", "equal": "="}
CONNECTION_SECONDS = 30


def scale_of(limit: Limit) -> float:
    """The library sees an output's excess over its limit as a share of this: positive if violated."""
    return (-1 if limit.side == "lower" else 1) * (abs(limit.value) or 1)


@dataclass
class Simulator:
    study: Study
    is_abandoned: Callable[[], bool]

    def __call__(self, x: Vector) -> list[float]:
        study = self.study
        point = {variable.name: float(value) for variable, value in zip(study.variables, x, strict=True)}
        outputs = study.program.simulate(point, self.is_abandoned)
        excesses = [(outputs[limit.output] - limit.value) / scale_of(limit) for limit in study.limits]
        return [-outputs[study.objective] if study.is_maximised else outputs[study.objective], *excesses]


def build(study: Study) -> None:
    if not study.build:
        return
    try:
        command = [locate(study.build[0], study.folder), *study.build[1:]]
        status = subprocess.run(
            command, cwd=study.folder, stdin=subprocess.DEVNULL, stdout=sys.stderr
        ).returncode
    except OSError as error:
        raise StudyError(f"program.build: {study.build[0]} cannot be run: {error.strerror}") from None
    if status != 0:
        raise StudyError(f"program.build ended with status {status}")


def optimise(
    study: Study,
    journal: Path,
    workers: int,
    cluster: str | None,
    observe: Callable[[Iterate], None],
    note: Callable[[Exception], None],
) -> OptimizeResult:
    """`note` is told of each undefined point."""
    variables = study.variables
    upper = np.array([math.inf, *(0.0 for _ in study.limits)])
    lower = np.array([-math.inf, *(0 if limit.side == "equal" else -math.inf for limit in study.limits)])

    def rounded(x: Vector) -> Vector:
        return np.array(
            [
                each.format.round(value, each.lower, each.upper)
                for each, value in zip(variables, x, strict=True)
            ]
        )

    with _open_workers(workers, cluster) as (executor, is_abandoned):
        problem = Problem(
            [Source("the program", Simulator(study, is_abandoned), None, lower, upper, size=upper.size)],
            rounded(np.array([variable.start for variable in variables])),
            np.array([variable.lower for variable in variables]),
            np.array([variable.upper for variable in variables]),
            observe,
            variable_names=[variable.name for variable in variables],
            component_names=[
                "-" * study.is_maximised + study.objective,
                *(f"{limit.output} {RELATIONS[limit.side]} {limit.value:.15g}" for limit in study.limits),
            ],
            names_have_limits=True,
            rounded=rounded,
            note_refusal=note,
        )
        options = Options(
            **{**study.options, "noise": max(study.options.get("noise", 0), _rounding(study))},
            typical_sizes=[variable.typical_size for variable in variables],
            undefined=Undefined,
            workers=executor,
            journal=journal,
            label=_label(study),
        )
        return solve(problem, options)


def _rounding(study: Study) -> float:
    """The largest share of its size by which a variable is rounded. An output is taken to err by as much."""
    largest = 0.0
    for variable in study.variables:
        size = variable.typical_size or abs(variable.start) or min(1, variable.upper - variable.lower)
        if variable.lower < variable.upper:
            largest = max(largest, variable.format.quantum(size) / 2 / size)
    return min(largest, GREATEST_STATED_ROUNDING) if largest >= LEAST_STATED_ROUNDING else 0


def _label(study: Study) -> str:
    """It changes with all that the study says of its simulator, but for the contents of files."""
    program = study.program
    outputs = sorted(
        (each.name, each.file or "", each.sought, *map(str, astuple(each)[4:])) for each in program.outputs
    )
    described = ascii(([template.text for template in program.templates()], program.deck, outputs))
    return f"{study.label} (study {hashlib.sha256(described.encode()).hexdigest():.12})".lstrip()


@contextmanager
def _open_workers(workers: int, cluster: str | None) -> Iterator[tuple[Any, Callable[[], bool]]]:
    """An executor or None, and what tells a simulation under way that the run has ended."""
    if cluster:
        with _connect(cluster) as client:
            yield client, _is_cancelled_on_dask
    elif workers > 1:
        has_ended = threading.Event()
        with ThreadPoolExecutor(workers) as threads:
            try:
                yield threads, has_ended.is_set
            finally:
                has_ended.set()
    else:
        yield None, bool


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise StudyError("--dask needs Dask: install n4mcl with its extra [dask]") from None
    try:
        if Path(address).is_file():
            return Client(scheduler_file=address, timeout=CONNECTION_SECONDS)
        return Client(address, timeout=CONNECTION_SECONDS)
    except (OSError, ValueError) as error:
        raise StudyError(f"--dask {address}: {error}") from None


def _is_cancelled_on_dask() -> bool:
    """The scheduler cancels a client's tasks when that disconnects, but cannot stop one that is running."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or task.state == "cancelled" or worker.status.name not in ("running", "paused")
