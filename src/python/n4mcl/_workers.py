"""Where a batch of tasks is evaluated: here, in a pool of processes, through a map, or by an executor."""

import multiprocessing
import multiprocessing.connection
import operator
import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeAlias

import cloudpickle

from n4mcl._model import Model, Reply, Task


class WorkerTraceback(Exception):
    """The text of a traceback in another process, as the cause of the exception that was raised there."""


class Failure:
    """An exception as a result, so that it takes no other result of its batch with it."""

    def __init__(self, error: Exception) -> None:
        self.error = error

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            pickled = cloudpickle.dumps(self.error)
            cloudpickle.loads(pickled)
        except Exception:
            pickled = cloudpickle.dumps(RuntimeError(repr(self.error)))
        return _restore_failure, (pickled, "".join(traceback.format_exception(self.error)))


def _restore_failure(pickled: bytes, text: str) -> Failure:
    error = cloudpickle.loads(pickled)
    error.__cause__ = WorkerTraceback("\n" + text)
    return Failure(error)


class Evaluator:
    """A model that never raises, and that any pickler can send, lambdas and all."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._pickled: bytes | None = None

    def __call__(self, task: Task) -> Reply | Failure:
        try:
            return self._model(task)
        except Exception as error:
            return Failure(error)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._pickled is None:
            self._pickled = cloudpickle.dumps(self._model)
        return _restore_evaluator, (self._pickled,)


def _restore_evaluator(pickled: bytes) -> Evaluator:
    return Evaluator(cloudpickle.loads(pickled))


# Is given the place of a task and its result, as soon as there is one. It returns whether to begin more.
Receiver: TypeAlias = Callable[[int, Reply | Failure], bool]
Workers: TypeAlias = Callable[[Evaluator, Sequence[Task], Receiver], None]


def here(evaluator: Evaluator, tasks: Sequence[Task], receive: Receiver) -> None:
    for index, task in enumerate(tasks):
        if not receive(index, evaluator(task)):
            return


def _through_map(map_like: Callable[..., Any]) -> Workers:
    def evaluate(evaluator: Evaluator, tasks: Sequence[Task], receive: Receiver) -> None:
        results = iter(map_like(evaluator, tasks))
        for index in range(len(tasks)):
            if (result := next(results, None)) is None:
                raise ValueError(f"workers returned {index} results for {len(tasks)} points")
            receive(index, result)

    return evaluate


def _by_executor(executor: Any) -> Workers:
    def evaluate(evaluator: Evaluator, tasks: Sequence[Task], receive: Receiver) -> None:
        waiting: dict[Future[Reply | Failure], int] = {}
        try:
            for index, task in enumerate(tasks):
                waiting[executor.submit(evaluator, task)] = index
            for future in as_completed(list(waiting)):
                index = waiting.pop(future)
                if not future.cancelled() and not receive(index, future.result()):
                    for other in waiting:
                        other.cancel()
        finally:
            # After Ctrl-C or a lost worker, what has been finished is kept.
            for future, index in waiting.items():
                if not future.cancel() and future.done() and future.exception() is None:
                    receive(index, future.result())

    return evaluate


def _begin_worker() -> None:
    """Ctrl-C is for the parent to act on, and a worker does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        multiprocessing.connection.wait([parent.sentinel])
        os._exit(1)


class _Processes:
    """A pool that is made anew when one of its processes dies."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._start()

    def __call__(self, evaluator: Evaluator, tasks: Sequence[Task], receive: Receiver) -> None:
        left = set(range(len(tasks)))
        goes_on = True

        def attempt(places: list[int]) -> bool:
            def take(index: int, result: Reply | Failure) -> bool:
                nonlocal goes_on
                left.discard(places[index])
                goes_on = receive(places[index], result) and goes_on
                return goes_on

            try:
                _by_executor(self._pool)(evaluator, [tasks[place] for place in places], take)
            except BrokenProcessPool:
                self.close()
                self._start()
                return False
            return True

        # A second death may be the work of one point. To find it, those that are left go one by one.
        if any(not goes_on or attempt(sorted(left)) for _ in range(2)):
            return
        for place in sorted(left):
            if goes_on and not attempt([place]):
                error = BrokenProcessPool(f"every worker dies at x = {tasks[place].x}")
                goes_on = receive(place, Failure(error))

    def close(self) -> None:
        for process in list(self._pool._processes.values()):  # Python has no public way before 3.14.
            process.kill()
        self._pool.shutdown(cancel_futures=True)

    def _start(self) -> None:
        self._pool = ProcessPoolExecutor(self._count, initializer=_begin_worker)
        self._pool.submit(int).result()  # Forked now, the workers do not inherit the journal's lock.


@contextmanager
def open_workers(workers: Any) -> Iterator[Workers]:
    """From the argument of that name. A pool that is started here ends here."""
    if hasattr(workers, "get_executor"):  # A Dask client.
        yield _by_executor(workers.get_executor(pure=False))
    elif hasattr(workers, "submit"):
        yield _by_executor(workers)
    elif callable(workers):
        yield _through_map(workers)
    elif workers is None or (count := _count_of(workers)) == 1:
        yield here
    else:
        processes = _Processes(count)
        try:
            yield processes
        finally:
            processes.close()


def _count_of(workers: Any) -> int:
    count = operator.index(workers) if hasattr(workers, "__index__") else 0
    if count < 1 and count != -1:
        raise ValueError(
            f"workers = {workers!r} is no number of processes, -1, map-like callable or executor"
        )
    return count if count > 0 else os.cpu_count() or 1
