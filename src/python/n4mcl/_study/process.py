"""Runs a program so that neither it nor its children outlive the run, however that ends."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

# It leads the program's process group, and waits on a pipe that only we hold. If we are killed, the pipe
# closes, and it kills the group. No word of the user's is in it.
WATCHDOG = ("/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0")

POLL_SECONDS = 0.1
# A batch system signals every process of a job at once. A program that ends so has not crashed, if our own
# signal comes within this time.
JOB_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)
JOB_SIGNAL_SECONDS = 2.0


class Abandoned(Exception):
    """The run no longer wants this simulation."""


def run(
    command: Sequence[str],
    folder: Path,
    streams: tuple[IO[bytes], IO[bytes], IO[bytes]],
    timeout: float,
    is_abandoned: Callable[[], bool],
) -> int | None:
    """Returns the exit status, which is negative for a signal; or None if the time ran out."""

    def waits_until(deadline: float) -> bool:
        if is_abandoned():
            raise Abandoned
        return time.monotonic() < deadline

    deadline = time.monotonic() + timeout
    with subprocess.Popen(WATCHDOG, stdin=subprocess.PIPE, process_group=0) as watchdog:
        program = None
        try:
            stdin, stdout, stderr = streams
            program = subprocess.Popen(
                command, cwd=folder, stdin=stdin, stdout=stdout, stderr=stderr, process_group=watchdog.pid
            )
            while program.poll() is None and waits_until(deadline):
                with contextlib.suppress(subprocess.TimeoutExpired):
                    program.wait(min(POLL_SECONDS, timeout))
            status = program.returncode
        finally:
            os.killpg(watchdog.pid, signal.SIGKILL)
            if program:
                program.kill()  # In case it has left the group.
                program.wait()
    deadline = time.monotonic() + JOB_SIGNAL_SECONDS
    while status is not None and -status in JOB_SIGNALS and waits_until(deadline):
        time.sleep(POLL_SECONDS)
    return status
