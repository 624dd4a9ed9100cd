"""The files that a verdict is about."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import hoard


@dataclass(frozen=True)
class SourceFile:
    """`in_memory`: the caller had imported the file, and that module was used. It may differ from what is on disk."""

    path: str
    in_memory: bool


def files_behind(loaded: Iterable[SourceFile], reached: Iterable[str]) -> tuple[SourceFile, ...]:
    """Each once: those that were loaded, and then any other of the author's that a step reached in memory."""
    known = {each.path: each for each in sorted(loaded, key=lambda each: (each.path, each.in_memory))}
    others = {os.path.realpath(name) for name in reached if os.path.isfile(name)} - known.keys()
    authors = (path for path in sorted(others) if Path(hoard.__file__).parent not in Path(path).parents)
    return (*known.values(), *(SourceFile(path, in_memory=True) for path in authors))
