import time

import pytest


@pytest.fixture(scope="module")
def dask_cluster():
    """Two worker processes on loopback. Each is started again if it dies."""
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def wait_until():
    def wait(holds):
        deadline = time.monotonic() + 60  # Only so that a failure ends.
        while not holds():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait
