"""Workers change when points are evaluated, and nothing else."""

import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import numpy as np
import pytest

import n4mcl

SIZE = 6


def solve(before=lambda x: None, **options):
    """The functions are local, so that they travel to any worker by value."""

    def objective(x):
        before(x)
        return np.sum((x - np.arange(SIZE)) ** 2)

    return n4mcl.minimize(
        objective, np.zeros(SIZE), constraints={"type": "ineq", "fun": lambda x: 1 - x @ x}, **options
    )


def dying_once(marker):
    def die(x):
        if x[-1] > 0.1 and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)

    return die


def assert_serial(result):
    serial = solve()
    assert result.success and np.array_equal(result.x, serial.x) and result.nfev == serial.nfev


def test_every_kind_of_workers_gives_the_serial_result():
    sizes = []

    def counting_map(function, tasks):
        sizes.append(len(tasks))
        return map(function, tasks)

    with (
        multiprocessing.Pool(2) as pool,
        ProcessPoolExecutor(2) as processes,
        ThreadPoolExecutor(3) as threads,
    ):
        for workers in (2, -1, counting_map, pool.map, pool.imap, processes, threads):
            assert_serial(solve(workers=workers))
    assert max(sizes) >= SIZE
    assert not multiprocessing.active_children()


def test_an_exception_in_a_worker_has_its_traceback():
    def licence_check(x):
        if x[3] > 0:
            raise KeyError("no licence")

    with pytest.raises(KeyError) as raised:
        solve(licence_check, workers=2)
    assert "licence_check" in str(raised.value.__cause__)


def test_a_killed_process_is_replaced(tmp_path):
    assert_serial(solve(dying_once(tmp_path / "died"), workers=2))
    assert (tmp_path / "died").exists()


def test_a_point_that_kills_every_process_is_an_error_or_undefined():
    def crash(x):
        if x[0] > 0 and not x[1:].any():
            os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(BrokenProcessPool, match="every worker dies at x"):
        solve(crash, workers=2)
    assert solve(crash, workers=2, undefined=BrokenProcessPool).success


def test_a_dask_cluster_with_a_worker_killed_in_mid_run(dask_cluster, tmp_path):
    from distributed import Client

    with Client(dask_cluster) as client:
        assert_serial(solve(dying_once(tmp_path / "died"), workers=client))
    assert (tmp_path / "died").exists()


SCRIPT = """
import sys, time, numpy as np, n4mcl
def objective(x):
    if sys.argv[2] == "hangs" and x[5] > 0 and not x[:5].any():
        print("hanging", flush=True)
        time.sleep(600)
    with open("calls", "a") as calls:
        calls.write(repr(x.tolist()) + "\\n")
    return np.sum((x - np.arange(6)) ** 4)
print(n4mcl.minimize(objective, np.zeros(6), workers=int(sys.argv[1]), journal="run.csv").success)
"""


@pytest.mark.parametrize("workers", ["1", "2"])
def test_ctrl_c_stops_a_simulation_and_loses_none_that_ended(workers, tmp_path, wait_until):
    command = [sys.executable, "-c", SCRIPT, workers]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "cwd": tmp_path}
    with subprocess.Popen([*command, "hangs"], start_new_session=True, **pipes) as process:
        assert process.stdout.readline() == "hanging\n"
        wait_until(lambda: (tmp_path / "run.csv").read_text().count("\nvalues") >= 8)
        os.killpg(process.pid, signal.SIGINT)
        assert "KeyboardInterrupt" in process.communicate(timeout=60)[1]
    assert subprocess.run([*command, "ends"], check=True, **pipes).stdout == "True\n"
    calls = (tmp_path / "calls").read_text().splitlines()
    assert len(calls) == len(set(calls))
