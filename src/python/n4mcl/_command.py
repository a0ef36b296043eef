"""The command `n4mcl`."""

import argparse
import contextlib
import json
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from n4mcl import _journal
from n4mcl._library import version
from n4mcl._report import page_of
from n4mcl._solve import Iterate
from n4mcl._study.optimise import build, optimise
from n4mcl._study.program import Undefined
from n4mcl._study.study import Study, read_study
from n4mcl._study.summary import as_text, summarise
from n4mcl._study.text import StudyError

EXIT_STATUSES = {"optimal": 0, "unfinished": 1, "refused": 2, "infeasible": 3}


def main(words: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(words)
    try:
        with _endings_as_ctrl_c():
            return _run(arguments) if arguments.action == "run" else _report(arguments)
    except (StudyError, _journal.JournalError, OSError) as error:
        print(f"n4mcl: {error}", file=sys.stderr)
        if getattr(arguments, "json", False):
            print(json.dumps({"verdict": "refused", "message": str(error)}))
        return EXIT_STATUSES["refused"]
    except KeyboardInterrupt:
        print("n4mcl: stopped", file=sys.stderr)
        return EXIT_STATUSES["unfinished"]


@contextlib.contextmanager
def _endings_as_ctrl_c() -> Iterator[None]:
    """A batch system ends a job by SIGTERM, and a closed terminal by SIGHUP unless nohup ignores that."""
    endings = [
        ending for ending in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(ending) == signal.SIG_DFL
    ]
    for ending in endings:
        signal.signal(ending, signal.default_int_handler)
    try:
        yield
    finally:
        for ending in endings:
            signal.signal(ending, signal.SIG_DFL)


def _parser() -> argparse.ArgumentParser:
    def count(word: str) -> int:
        if not word.isdecimal() or int(word) < 1:
            raise argparse.ArgumentTypeError(f"{word!r} is not a whole number from 1 up")
        return int(word)

    parser = argparse.ArgumentParser(
        prog="n4mcl", description="Optimises a program through its input deck and its report."
    )
    parser.add_argument("--version", action="version", version=version())
    actions = parser.add_subparsers(dest="action", required=True)
    run = actions.add_parser("run", help="run a study, or resume it")
    run.add_argument("study", type=Path, help="a TOML file")
    where = run.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=count, default=1, metavar="N", help="simulations at once, on this machine"
    )
    where.add_argument(
        "--dask", metavar="ADDRESS", help="simulate on this Dask scheduler, or that of a scheduler file"
    )
    run.add_argument("--journal", type=Path, metavar="FILE", help="default: the study's name with .csv")
    run.add_argument("--json", action="store_true", help="print the result as one JSON object")
    run.add_argument("--quiet", action="store_true", help="show no progress")
    report = actions.add_parser("report", help="draw a journal as one HTML page")
    report.add_argument("journal", type=Path, help="a journal, or the study that keeps it")
    report.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: the journal's name with .html"
    )
    return parser


class _Progress:
    """On the standard error, so that the result stands alone."""

    def __init__(self, study: Study, is_quiet: bool) -> None:
        self._study = study
        self._is_quiet = is_quiet
        self._show(f"{'iteration':>9} {'simulations':>11} {study.objective:>18} {'violation':>10}")

    def show_iterate(self, iterate: Iterate) -> None:
        objective = -iterate.objective if self._study.is_maximised else iterate.objective
        self._show(
            f"{iterate.iteration:9} {iterate.simulations:11} {objective:18.10g} {iterate.violation:10.2g}"
        )

    def show_undefined(self, undefined: Exception) -> None:
        self._show(f"  undefined: {undefined.args[0]}")

    def _show(self, line: str) -> None:
        if not self._is_quiet:
            with contextlib.suppress(OSError):  # A run of days goes on without its terminal.
                print(line, file=sys.stderr, flush=True)


def _run(arguments: argparse.Namespace) -> int:
    study = read_study(arguments.study)
    journal = arguments.journal or arguments.study.with_suffix(".csv")
    build(study)
    progress = _Progress(study, arguments.quiet)
    result: Any
    try:
        result = optimise(
            study, journal, arguments.workers, arguments.dask, progress.show_iterate, progress.show_undefined
        )
    except Undefined as undefined:
        raise StudyError("the start cannot be simulated: {}{}".format(*undefined.args)) from None
    except ValueError as error:
        advice = " A changed study needs a new journal: move that one away, or give --journal."
        is_changed = str(error).startswith("the journal") and "another problem" in str(error)
        raise StudyError(f"{error}.{advice * is_changed}") from None
    except KeyboardInterrupt as interruption:
        if (result := getattr(interruption, "n4mcl_result", None)) is None:
            raise
        result.message += " The same command resumes."
    finally:
        with contextlib.suppress(OSError):
            study.program.runs.rmdir()  # Unless a folder was kept.
    summary = summarise(study, result) | {"journal": str(journal)}
    print(json.dumps(summary, indent=2) if arguments.json else as_text(summary))
    return EXIT_STATUSES[summary["verdict"]]


def _report(arguments: argparse.Namespace) -> int:
    path: Path = arguments.journal
    path = path.with_suffix(".csv") if path.suffix == ".toml" else path
    output: Path = arguments.output or path.with_suffix(".html")
    page = page_of(_journal.read(path), path.name)
    if output.exists() and os.path.samefile(output, path):
        raise StudyError(f"{output} is the journal itself: give another --output")
    output.write_text(page, "utf-8", "replace")
    print(output)
    return 0
