"""One simulation: a folder of its own, the deck, the command, and the outputs."""

import os
import shutil
import signal
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from n4mcl._study import process
from n4mcl._study.outputs import Output
from n4mcl._study.template import Template, TooWide
from n4mcl._study.text import NoNumber, StudyError, decode_readable

STDIN, STDOUT, STDERR, REASON = "stdin.txt", "stdout.txt", "stderr.txt", "undefined.txt"
LAST_LINES = 15
LAST_BYTES = 4096


class Undefined(Exception):
    """The program gave no values at this point. The arguments are why, and the last lines that it printed."""


@dataclass(frozen=True)
class Program:
    command: list[Template]
    template: Template | None
    deck: str | None  # None: the template is the standard input.
    home: Path  # The study's folder.
    files: list[str]
    outputs: list[Output]
    timeout: float
    runs: Path
    keeps_folders: bool

    def templates(self) -> list[Template]:
        return [*self.command, *([self.template] if self.template else [])]

    def simulate(self, values: Mapping[str, float], is_abandoned: Callable[[], bool]) -> dict[str, float]:
        """The folder of an undefined point is kept."""
        try:
            command = [
                word.fill(values).strip() if word.fields else word.fill(values) for word in self.command
            ]
            deck = self.template.fill(values) if self.template else ""
        except TooWide as error:
            raise Undefined(str(error), "") from None
        self.runs.mkdir(exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=self.runs))
        is_kept = self.keeps_folders
        try:
            self._furnish(folder, deck)
            self._run(folder, command, is_abandoned)
            return self._read_outputs(folder)
        except Undefined as undefined:
            is_kept = True
            point = "".join(f"{name} = {value!r}\n" for name, value in values.items())
            (folder / REASON).write_text(f"{undefined}\n\n{point}", "utf-8")
            raise Undefined(f"{undefined}; see {folder}", _last_lines(folder)) from None
        finally:
            if not is_kept:
                shutil.rmtree(folder, ignore_errors=True)

    def _furnish(self, folder: Path, deck: str) -> None:
        """A file from within the study's folder keeps its place there."""
        for name in self.files:
            source = self.home / name
            if not source.exists():
                raise StudyError(f"program.files: {source} does not exist")
            target = folder / (source.name if os.path.isabs(name) or ".." in Path(name).parts else name)
            target.parent.mkdir(parents=True, exist_ok=True)
            if source.is_dir():
                shutil.copytree(
                    source, target, ignore=shutil.ignore_patterns(self.runs.name), dirs_exist_ok=True
                )
            else:
                shutil.copy(source, target)
        if self.template:
            target = folder / (self.deck or STDIN)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(deck.encode("utf-8", "surrogateescape"))

    def _run(self, folder: Path, command: list[str], is_abandoned: Callable[[], bool]) -> None:
        name = locate(command[0], self.home)
        with (
            open(folder / STDIN if self.template and not self.deck else os.devnull, "rb") as stdin,
            open(folder / STDOUT, "wb") as stdout,
            open(folder / STDERR, "wb") as stderr,
        ):
            try:
                status = process.run(
                    [name, *command[1:]], folder, (stdin, stdout, stderr), self.timeout, is_abandoned
                )
            except OSError as error:
                raise StudyError(f"program.command: {name} cannot be run: {error.strerror}") from None
        if status is None:
            raise Undefined(f"the program outlasted its timeout of {self.timeout:g} s")
        if status < 0:
            raise Undefined(f"the program was ended by a signal: {signal.strsignal(-status)}")
        if status > 0:
            raise Undefined(f"the program ended with status {status}")

    def _read_outputs(self, folder: Path) -> dict[str, float]:
        texts: dict[str | None, str] = {}
        values = {}
        for output in self.outputs:
            try:
                if output.file not in texts:
                    texts[output.file] = decode_readable((folder / (output.file or STDOUT)).read_bytes())
                values[output.name] = output.find(texts[output.file])
            except (FileNotFoundError, IsADirectoryError):
                raise Undefined(
                    f"outputs.{output.name} is missing: the program wrote no {output.file}"
                ) from None
            except NoNumber as fault:
                raise Undefined(f"outputs.{output.name} {fault}") from None
        return values


def locate(name: str, home: Path) -> str:
    """A program in the study's folder comes before one on the PATH."""
    return str(home / name) if "/" in name or (home / name).is_file() else name


def _last_lines(folder: Path) -> str:
    text = ""
    for name, stream in ((STDOUT, "output"), (STDERR, "errors")):
        with open(folder / name, "rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - LAST_BYTES))
            lines = decode_readable(file.read()).rstrip().splitlines()[-LAST_LINES:]
        if lines:
            text += f"\nThe last lines of its {stream}:" + "".join(f"\n  | {line}" for line in lines)
    return text
