"""The benchmark's script runs, on a problem that each solver can solve."""

import os
import subprocess
import sys
from pathlib import Path

BENCHMARK = Path(__file__).parents[1] / "benchmark"


def test_it_counts_and_judges_each_solver():
    bridge = Path(os.environ["N4MCL_BINARY"]) / "tests/benchmark/libn4mcl_bridge.so"
    command = [
        sys.executable,
        BENCHMARK / "from_python.py",
        bridge,
        BENCHMARK / "crescent.txt",
        "--peers",
        "slsqp",
    ]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    assert lines[1] == "n4mcl   solves 1 of 1"
    assert lines[2].startswith("slsqp   solves 1 of 1; n4mcl over it: cost")
