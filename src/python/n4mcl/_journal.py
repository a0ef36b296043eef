"""Reads a journal, whose format docs/journal.md describes. Only the library writes one."""

import codecs
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple
from urllib.parse import unquote

import numpy as np

from n4mcl._types import Vector

SIGNATURE = b"# n4mcl journal "
VERSION = b"1"


class JournalError(ValueError):
    pass


class Record(NamedTuple):
    kind: str
    is_defined: bool
    x: Vector
    values: Vector  # NaN where there is none.


@dataclass
class Journal:
    label: str
    inequalities: int
    lower: Vector
    upper: Vector
    variable_names: list[str]
    function_names: list[str]
    records: list[Record] = field(default_factory=list)


def read(path: str | os.PathLike[str]) -> Journal:
    """It may be open in a run. A torn last record is left out."""
    with open(path, "rb") as file:
        lines = _lines(file, path)
        journal, checksum, number = _read_header(lines, path)
        for line in lines:
            number += 1
            text, _, check = line.rpartition(b",")
            checksum = zlib.crc32(text + b",", checksum)
            try:
                if check != b"%d" % checksum:
                    raise ValueError
                journal.records.append(_read_record(text.decode(), journal))
            except ValueError:
                raise JournalError(f"{path} is damaged at or before line {number}") from None
            checksum = zlib.crc32(check + b"\n", checksum)
    return journal


def function_names(path: str | os.PathLike[str]) -> list[str]:
    """None, if there is no sound header: the library will say why."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return _read_header(_lines(file, path), path)[0].function_names
    except (OSError, JournalError):
        pass
    return []


def _lines(file: BinaryIO, path: str | os.PathLike[str]) -> Iterator[bytes]:
    first = file.readline(100).removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n")
    if not first.startswith(SIGNATURE):
        raise JournalError(f"{path} is no journal of n4mcl's")
    if not first.removeprefix(SIGNATURE).isdigit():
        raise JournalError(f"{path} is damaged at line 1")
    if first != SIGNATURE + VERSION:
        raise JournalError(f"{path} is a journal of a later version than {VERSION.decode()}")
    yield first
    for line in file:
        if line.endswith(b"\n") and (b"\0" not in line or file.read(1)):
            yield line.removesuffix(b"\n").removesuffix(b"\r")


def _read_header(lines: Iterator[bytes], path: str | os.PathLike[str]) -> tuple[Journal, int, int]:
    """Also returns the checksum so far, and the number of lines."""
    entries: dict[str, str] = {}
    checksum = 0
    try:
        while (line := next(lines)).startswith(b"#"):
            checksum = zlib.crc32(line + b"\n", checksum)
            key, _, text = line.decode().partition(":")
            entries[key.removeprefix("# ")] = text.removeprefix(" ")
        variables = int(entries["variables"])
        columns = line.decode().split(",")[3:-2]

        def names(key: str, unnamed: list[str]) -> list[str]:
            return [unquote(name) for name in entries[key].split(",")] if key in entries else unnamed

        journal = Journal(
            label=unquote(entries["label"]),
            inequalities=int(entries["inequalities"]),
            lower=np.array(entries["lower"].split(), dtype=float),
            upper=np.array(entries["upper"].split(), dtype=float),
            variable_names=names("variable names", columns[:variables]),
            function_names=names("function names", columns[variables:]),
        )
    except JournalError:
        raise
    except (StopIteration, KeyError, ValueError):
        raise JournalError(f"{path} is damaged in its header") from None
    return journal, zlib.crc32(line + b"\n", checksum), len(entries) + 1


def _read_record(text: str, journal: Journal) -> Record:
    kind, answer, _, *numbers, _ = text.split(",")
    variables = len(journal.variable_names)
    if len(numbers) != variables + len(journal.function_names):
        raise ValueError
    entries = np.array([float(number or "nan") for number in numbers])
    is_defined = int(answer) > 0 and not any(number in ("nan", "inf", "-inf") for number in numbers)
    return Record(kind, is_defined, entries[:variables], entries[variables:])
