"""Gets the user's functions evaluated for the library's requests, and none of them twice at one point."""

from collections.abc import Callable, Sequence

import numpy as np

from n4mcl._model import Model, Reply, ShapeError, Task
from n4mcl._types import Vector
from n4mcl._workers import Evaluator, Failure, Workers


class Evaluations:
    def __init__(
        self,
        model: Model,
        workers: Workers,
        undefined: type[Exception] | tuple[type[Exception], ...],
        rounded: Callable[[Vector], Vector] | None,
        note_refusal: Callable[[Exception], None] | None,
    ) -> None:
        """`rounded` gives the point that is really simulated. Points then recur, so all are remembered."""
        self._model = model
        self._evaluator = Evaluator(model)
        self._workers = workers
        self._undefined = undefined
        self._rounded = rounded
        self._note_refusal = note_refusal
        self._known: dict[bytes, Reply] = {}
        self.objective_calls = 0
        self.gradient_calls = 0
        self.last_refusal: Exception | None = None

    def renew_model(self) -> None:
        """Its sizes have become known."""
        self._evaluator = Evaluator(self._model)

    def get(self, tasks: Sequence[Task], receive: Callable[[int, Reply | None], None]) -> None:
        """Passes on each reply as it arrives, or None for an undefined point. Any other exception is raised
        once the evaluations under way have ended."""
        if self._rounded:
            tasks = [task._replace(x=self._rounded(task.x)) for task in tasks]
        elif len(tasks) > 1 or tasks[0].x.tobytes() not in self._known:
            self._known.clear()
        places = []
        errors: list[Exception] = []
        for place, task in enumerate(tasks):
            if any(self._lacking(task)[1:]):
                places.append(place)
            else:
                receive(place, self._known.get(task.x.tobytes(), Reply({}, {})))
        lacking = [self._lacking(tasks[place]) for place in places]

        def take(index: int, result: Reply | Failure) -> bool:
            task = lacking[index]
            has_gradient = self._model.sources[0].jac is not None
            self.objective_calls += 0 in task.values or (
                0 in task.jacobians and self._model.sources[0].jac is True
            )
            self.gradient_calls += has_gradient and 0 in task.jacobians
            if isinstance(result, Reply):
                receive(places[index], self._remember(task.x, result))
            elif isinstance(result.error, self._undefined) and not isinstance(result.error, ShapeError):
                self.last_refusal = result.error
                receive(places[index], None)
                if self._note_refusal:
                    self._note_refusal(result.error)
            else:
                errors.append(result.error)
            return not errors

        self._workers(self._evaluator, lacking, take)
        if errors:
            raise errors[0]

    def get_one(self, task: Task) -> Reply:
        """Raises even an exception that would mean an undefined point."""
        replies: list[Reply | None] = []
        self.get([task], lambda _, reply: replies.append(reply))
        if replies[0] is None:
            raise self.last_refusal or ValueError("the start is undefined")
        return replies[0]

    def _lacking(self, task: Task) -> Task:
        known = self._known.get(task.x.tobytes(), Reply({}, {}))
        return Task(
            task.x,
            tuple(source for source in task.values if source not in known.values),
            tuple(source for source in task.jacobians if source not in known.jacobians),
        )

    def _remember(self, x: Vector, reply: Reply) -> Reply:
        known = self._known.setdefault(np.asarray(x).tobytes(), Reply({}, {}))
        known.values.update(reply.values)
        known.jacobians.update(reply.jacobians)
        return known
