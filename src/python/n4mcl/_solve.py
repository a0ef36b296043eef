"""The loop under every entry of the package: the library asks, and the user's functions answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from scipy.optimize import OptimizeResult

from n4mcl import _journal
from n4mcl._evaluations import Evaluations
from n4mcl._jacobians import Pattern, PatternOutgrown, write_dense
from n4mcl._library import Answer, Mode, Query
from n4mcl._model import Model, Reply, Source, Task, read_jacobian
from n4mcl._options import Options
from n4mcl._result import result_of
from n4mcl._rows import Rows, component_names, size_in_names
from n4mcl._run import Outcome, Request, Run
from n4mcl._types import Matrix, Vector
from n4mcl._workers import here, open_workers

LONGEST_BATCH = 1024
# Up to this many entries, dense gradients cost little, and need no pattern that might prove too narrow.
MOST_DENSE_ENTRIES = 2_000_000


class Iterate(NamedTuple):
    iteration: int
    simulations: int
    x: Vector
    objective: float
    violation: float


@dataclass
class Problem:
    sources: Sequence[Source]
    start: Vector
    lower: Vector
    upper: Vector
    observe: Callable[[Iterate], None] | None = None  # It may raise StopIteration.
    variable_names: list[str] | None = None
    component_names: list[str] | None = None
    names_have_limits: bool = False
    rounded: Callable[[Vector], Vector] | None = None  # These two are for Evaluations.
    note_refusal: Callable[[Exception], None] | None = None


def solve(problem: Problem, options: Options) -> OptimizeResult:
    """An exception that ends the run has the best point so far as its attribute `n4mcl_result`."""
    with open_workers(options.workers) as workers:
        evaluations = Evaluations(
            Model(problem.sources), workers, options.undefined, problem.rounded, problem.note_refusal
        )
        _find_sizes(problem, options, evaluations)
        return _Solver(problem, options, evaluations, 1 if workers is here else LONGEST_BATCH).solve()


def _find_sizes(problem: Problem, options: Options, evaluations: Evaluations) -> None:
    """From the journal, or else at the start, which the run will then not have to evaluate."""
    if all(source.size is not None for source in problem.sources):
        return
    names = _journal.function_names(options.journal) if options.journal else []
    for source in problem.sources:
        if source.size is None:
            source.size = size_in_names(source, names)
    unknown = tuple(index for index, source in enumerate(problem.sources) if source.size is None)
    if unknown:
        first = () if options.guard_objective or 0 in unknown else (0,)
        reply = evaluations.get_one(
            Task(np.clip(problem.start, problem.lower, problem.upper), first + unknown)
        )
        for index in unknown:
            problem.sources[index].size = reply.values[index].size
    evaluations.renew_model()


class _Solver:
    def __init__(self, problem: Problem, options: Options, evaluations: Evaluations, most: int) -> None:
        self._problem = problem
        self._options = options
        self._evaluations = evaluations
        self._most = most
        self._rows = Rows(problem.sources)
        self._by_differences = any(problem.sources[index].jac is None for index in set(self._rows.sources))
        self._pattern = self._find_pattern()

    def solve(self) -> OptimizeResult:
        """If its pattern proves too narrow, a run is followed by another, from its journal or best point."""
        start, spent = self._problem.start, 0
        while True:
            options = self._options.for_library(self._by_differences)
            if spent and options["iteration_limit"]:
                options["iteration_limit"] = max(1, options["iteration_limit"] - spent)
            run = Run(self._members(start), options | {"iterate_period": self._problem.observe is not None})
            try:
                self._serve(run)
            except PatternOutgrown:
                outcome = run.end()
                if not self._options.journal:
                    start, spent = outcome.x, spent + outcome.iterations
                continue
            except BaseException as error:
                error.__dict__["n4mcl_result"] = self._result_of(run.end())
                raise
            outcome = run.end()
            self._raise_if_refused(outcome)
            return self._result_of(replace(outcome, iterations=spent + outcome.iterations))

    def _serve(self, run: Run) -> None:
        while batch := run.next_batch(self._most):
            if batch[0].query == Query.ITERATE:
                run.deliver(batch[0], self._show(batch[0]))
            else:
                self._answer(run, batch)

    def _answer(self, run: Run, batch: list[Request]) -> None:
        tasks = [self._task_of(request) for request in batch]

        def receive(place: int, reply: Reply | None) -> None:
            if reply is not None:
                self._write(tasks[place], reply, batch[place])
            run.deliver(batch[place], Answer.UNDEFINED if reply is None else Answer.DONE)

        self._evaluations.get(tasks, receive)

    def _task_of(self, request: Request) -> Task:
        needed = tuple(sorted(set(self._rows.sources[request.need].tolist())))
        return Task(
            request.x,
            needed if request.query != Query.GRADIENTS else (),
            needed if request.query != Query.VALUES else (),
        )

    def _write(self, task: Task, reply: Reply, request: Request) -> None:
        rows = self._rows
        for source in task.values:
            own = rows.of_source[source]
            request.values[own] = rows.signs[own] * (
                reply.values[source][rows.places(source)] - rows.limits[own]
            )
        for source in task.jacobians:
            jacobian = self._jacobian_in(reply, source)
            if self._pattern:
                self._pattern.write(source, jacobian, request.gradients)
            else:
                write_dense(rows, source, jacobian, request.gradients)

    def _jacobian_in(self, reply: Reply, source: int) -> Matrix:
        shape = (self._rows.sizes[source], self._problem.start.size)
        return read_jacobian(reply.jacobians[source], self._problem.sources[source].name, shape)

    def _show(self, request: Request) -> Answer:
        constraints = request.values[1:]
        violation = max(
            constraints.max(initial=0), np.abs(constraints[self._rows.inequalities :]).max(initial=0)
        )
        plain = request.plain
        try:
            if self._problem.observe:
                self._problem.observe(
                    Iterate(
                        plain.iterations, plain.simulations, request.x, float(request.values[0]), violation
                    )
                )
        except StopIteration:
            return Answer.STOP
        return Answer.DONE

    def _find_pattern(self) -> Pattern | None:
        problem = self._problem
        if self._by_differences or problem.start.size * self._rows.components.size <= MOST_DENSE_ENTRIES:
            return None
        wanted = tuple(sorted(set(self._rows.sources[1:].tolist())))
        reply = self._evaluations.get_one(
            Task(np.clip(problem.start, problem.lower, problem.upper), wanted, wanted)
        )
        jacobians = {index: self._jacobian_in(reply, index) for index in wanted}
        if not any(map(scipy.sparse.issparse, jacobians.values())):
            return None
        return Pattern(self._rows, problem.start.size, jacobians)

    def _members(self, start: Vector) -> dict[str, Any]:
        """Of n4mcl_problem."""
        problem, rows = self._problem, self._rows
        names = problem.component_names or component_names(problem.sources)
        has_gradient = np.array([source.jac is not None for source in problem.sources])[rows.sources]
        return {
            "variables": start.size,
            "inequalities": rows.inequalities,
            "equalities": rows.equalities,
            "start": start,
            "lower": problem.lower,
            "upper": problem.upper,
            "linear": np.array([source.is_linear for source in problem.sources])[rows.sources],
            "multipliers": self._warm_multipliers(),
            "typical_sizes": self._typical_sizes(),
            "pattern_starts": self._pattern.starts() if self._pattern else None,
            "pattern_variables": self._pattern.variables() if self._pattern else None,
            "variable_names": problem.variable_names,
            "function_names": [names[k] for k in rows.components]
            if problem.names_have_limits
            else rows.names(names),
            "has_gradient": has_gradient if self._by_differences and has_gradient.any() else None,
        }

    def _warm_multipliers(self) -> Vector | None:
        earlier = self._options.warm_start
        if earlier is None:
            return None
        sizes = (self._problem.start.size, sum(self._rows.sizes) - 1)
        if tuple(len(getattr(earlier, name, ())) for name in ("bound_multipliers", "multipliers")) != sizes:
            raise ValueError(
                "warm_start must be a result of n4mcl's with {} variables and {} constraints".format(*sizes)
            )
        return np.concatenate([-earlier.bound_multipliers, self._rows.row_multipliers(earlier.multipliers)])

    def _typical_sizes(self) -> Vector | None:
        if self._options.typical_sizes is None:
            return None
        sizes = np.asarray(self._options.typical_sizes, dtype=float)
        if sizes.shape not in ((), self._problem.start.shape):
            raise ValueError(f"typical_sizes has shape {sizes.shape}, and x0 has {self._problem.start.shape}")
        return np.broadcast_to(sizes, self._problem.start.shape)

    def _raise_if_refused(self, outcome: Outcome) -> None:
        if outcome.mode == Mode.BAD_CALL:
            raise ValueError(outcome.message)
        if outcome.mode == Mode.UNDEFINED_START and self._evaluations.last_refusal:
            self._evaluations.last_refusal.add_note(outcome.message)
            raise self._evaluations.last_refusal

    def _result_of(self, outcome: Outcome) -> OptimizeResult:
        if self._options.maxiter == 0 and outcome.mode == Mode.SIMULATION_LIMIT:
            outcome = replace(
                outcome, mode=Mode.ITERATION_LIMIT, message="The iteration limit is maxiter = 0."
            )
        if self._problem.rounded and not np.isnan(outcome.x).any():
            outcome = replace(outcome, x=self._problem.rounded(outcome.x))
        return result_of(
            outcome, self._rows, self._evaluations.objective_calls, self._evaluations.gradient_calls
        )
