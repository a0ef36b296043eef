"""Reads and checks a study file."""

import math
import re
import shlex
import tomllib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from n4mcl._study.formats import Format
from n4mcl._study.outputs import Output, pattern_after
from n4mcl._study.program import Program
from n4mcl._study.table import Table, suggest
from n4mcl._study.template import NAME, Template
from n4mcl._study.text import StudyError, decode, decode_readable

DEFAULT_TIMEOUT = 24 * 3600.0  # Seconds. Without one, a program that hangs would hold a job for ever.

STUDY_KEYS = (
    "minimise",
    "maximise",
    "minimize",
    "maximize",
    "label",
    "program",
    "variables",
    "outputs",
    "limits",
    "options",
)
PROGRAM_KEYS = ("command", "build", "template", "deck", "files", "timeout", "keep_folders")
OUTPUT_KEYS = ("after", "pattern", "file", "occurrence", "lines_below", "columns", "field")
OPTION_KEYS = (
    "tol",
    "maxiter",
    "maxfev",
    "time_limit",
    "equality_tolerance",
    "noise",
    "differences",
    "earlier_journal",
)


@dataclass(frozen=True)
class Variable:
    name: str
    start: float
    lower: float
    upper: float
    typical_size: float  # 0 if unknown.
    format: Format  # The coarsest in which it is written.


@dataclass(frozen=True)
class Limit:
    output: str
    side: str  # "lower", "upper" or "equal".
    value: float


@dataclass(frozen=True)
class Study:
    folder: Path
    label: str
    objective: str
    is_maximised: bool
    variables: list[Variable]
    limits: list[Limit]
    build: list[str]
    program: Program
    options: dict[str, Any]


def read_study(path: Path) -> Study:
    try:
        entries = tomllib.loads(decode_readable(path.read_bytes()))
        return _read_tables(Table(entries, "", STUDY_KEYS), path.absolute())
    except OSError as error:
        raise StudyError(f"{path} cannot be read: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, StudyError) as error:
        raise StudyError(f"{path}: {error}") from None


def _read_tables(top: Table, path: Path) -> Study:
    goals = [key for key in STUDY_KEYS[:4] if key in top]
    if len(goals) != 1:
        raise StudyError(
            "one of the keys minimise and maximise must name the objective, before the first table"
        )
    outputs = top.table("outputs", None)
    objective = top.text(goals[0])
    if objective not in outputs:
        top.fail(goals[0], f"= {objective!r} is not among the outputs. {suggest(objective, outputs)}")
    limits = _read_limits(top.table("limits", None, is_optional=True), outputs)
    used = {objective, *(limit.output for limit in limits)}
    found = [_read_output(name, outputs.table(name, OUTPUT_KEYS)) for name in outputs]
    variables = top.table("variables", None)
    if not any(True for _ in variables):
        top.fail("variables", "is empty")
    table = top.table("program", PROGRAM_KEYS)
    program = _read_program(table, path, list(variables), [output for output in found if output.name in used])
    return Study(
        folder=path.parent,
        label=top.text("label", ""),
        objective=objective,
        is_maximised=goals[0].startswith("max"),
        variables=[_read_variable(name, variables, program) for name in variables],
        limits=limits,
        build=_read_words(table, "build") if "build" in table else [],
        program=program,
        options=_read_options(top.table("options", OPTION_KEYS, is_optional=True), path.parent),
    )


def _read_variable(name: str, variables: Table, program: Program) -> Variable:
    if not re.fullmatch(NAME, name):
        variables.fail(name, "is no name for a template: use letters, digits and underscores, a letter first")
    table = variables.table(name, ("start", "lower", "upper", "typical_size"))
    lower, upper = table.number("lower", -math.inf), table.number("upper", math.inf)
    if lower > upper:
        table.fail("lower", f"= {lower:g} exceeds upper = {upper:g}")
    start = table.finite("start") if "start" in table or math.isinf(upper - lower) else (lower + upper) / 2
    if not lower <= start <= upper:
        table.fail("start", f"= {start:g} is not between lower = {lower:g} and upper = {upper:g}")
    formats = [
        form for template in program.templates() for variable, form in template.fields if variable == name
    ]
    if not formats:
        variables.fail(name, f"is not used: neither the template nor the command has {{{name}}}")
    for key, value in (("start", start), ("lower", lower), ("upper", upper)):
        for form in formats:
            if math.isfinite(value) and form.write(value) is None:
                table.fail(key, f"= {value:g} does not fit its format, {form}")
    coarsest = max(formats, key=lambda form: form.quantum(start or 1))
    if not lower <= coarsest.round(start, lower, upper) <= upper:
        variables.fail(name, f"has no value between its bounds that {coarsest} can hold")
    return Variable(name, start, lower, upper, table.positive("typical_size", 0), coarsest)


def _read_limits(limits: Table, outputs: Table) -> list[Limit]:
    read: list[Limit] = []
    for name in limits:
        if name not in outputs:
            limits.fail(name, f"is not among the outputs. {suggest(name, outputs)}")
        table = limits.table(name, ("lower", "upper", "equal"))
        sides = {side: table.finite(side) for side in ("lower", "upper", "equal") if side in table}
        if not sides or ("equal" in sides and len(sides) > 1):
            limits.fail(name, "needs lower, upper or both, or else equal")
        if sides.get("lower", -math.inf) > sides.get("upper", math.inf):
            table.fail("lower", f"= {sides['lower']:g} exceeds upper = {sides['upper']:g}")
        if sides.get("lower", -math.inf) == sides.get("upper"):
            sides = {"equal": sides["lower"]}
        read += [Limit(name, side, value) for side, value in sides.items()]
    return read


def _read_output(name: str, table: Table) -> Output:
    if "after" in table and "pattern" in table:
        table.fail("pattern", "cannot go with after")
    sought = table.text("pattern" if "pattern" in table else "after", "")
    try:
        pattern = re.compile(sought, re.MULTILINE) if "pattern" in table else pattern_after(sought)
    except re.error as error:
        table.fail("pattern", f"is no regular expression: {error}")
    for key in ("lines_below", "columns"):
        if pattern.groups and key in table:
            table.fail(key, "cannot go with a pattern that has a group")
    occurrence = table.raw("occurrence", "last")
    occurrence = {"first": 1, "last": -1}.get(occurrence) if isinstance(occurrence, str) else occurrence
    if type(occurrence) is not int or occurrence == 0:
        table.refuse("occurrence", '"first", "last" or a number from 1')
    columns = table.raw("columns", None)
    if columns is not None:
        is_pair = isinstance(columns, list) and [type(column) for column in columns] == [int, int]
        if not is_pair or not 1 <= columns[0] <= columns[1]:
            table.refuse("columns", "[first, last], counted from 1")
    return Output(
        name,
        _inner_path(table, "file") if "file" in table else None,
        pattern,
        sought,
        occurrence,
        table.count("lines_below", 0, 0),
        (columns[0], columns[1]) if columns else None,
        table.count("field", 1, 1),
    )


def _read_program(table: Table, path: Path, variables: list[str], outputs: list[Output]) -> Program:
    folder = path.parent
    template = None
    if "template" in table:
        source = folder / _slashed(table.text("template"))
        try:
            template = Template(decode(source.read_bytes()), variables, table.text("template"))
        except OSError as error:
            table.fail("template", f"cannot be read: {source}: {error.strerror}")
    elif "deck" in table:
        table.fail("deck", "needs a template")
    return Program(
        command=[Template(word, variables, table.name("command")) for word in _read_words(table, "command")],
        template=template,
        deck=_inner_path(table, "deck") if "deck" in table else None,
        home=folder,
        files=[_slashed(name) for name in table.texts("files")],
        outputs=outputs,
        timeout=table.positive("timeout", DEFAULT_TIMEOUT),
        runs=path.with_suffix(".runs"),
        keeps_folders=table.switch("keep_folders"),
    )


def _read_words(table: Table, key: str) -> list[str]:
    """One text is split at its blanks, but for those in quotes."""
    if isinstance(table.raw(key), str):
        try:
            words = shlex.split(table.text(key).replace("\\", "\\\\"))
        except ValueError as error:
            table.fail(key, f"cannot be split into words: {error}")
        if any(re.match(r"\d?[<>]|[|&;]+$", word) for word in words):
            table.fail(
                key,
                "is not run by a shell. The template is its standard input unless deck is given; "
                "put anything more in a script",
            )
    else:
        words = table.texts(key)
    if not words:
        table.fail(key, "is empty")
    return [_slashed(words[0]), *words[1:]]


def _read_options(table: Table, folder: Path) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for key in table:
        if key == "earlier_journal":
            options[key] = folder / _slashed(table.text(key))
        elif key == "differences":
            options[key] = table.text(key)
            if options[key] not in ("forward", "central"):
                table.refuse(key, '"forward" or "central"')
        else:
            options[key] = table.count(key, 1, 1) if key.startswith("max") else table.positive(key, 1)
    if options.get("noise", 0) >= 1:
        table.refuse("noise", "below 1")
    return options


def _slashed(path: str) -> str:
    return path.replace("\\", "/")


def _inner_path(table: Table, key: str) -> str:
    """Simulations side by side must not share a file."""
    path = PurePosixPath(_slashed(table.text(key)))
    if path.is_absolute() or ".." in path.parts or not path.parts:
        table.refuse(key, "a file within the simulation's own folder")
    return str(path)
