"""Keeping what an algorithm prints out of the caller's output, in one thread and not in the others."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO
from typing import Any, TextIO

STREAMS = ("stdout", "stderr")


class _Switch:
    """Stands in for a stream while any thread is diverted. `contextlib.redirect_stdout` would divert them all.

    A logging handler that is made meanwhile keeps it, and so is diverted too.
    """

    def __init__(self, original: TextIO) -> None:
        self.original = original

    def __getattr__(self, name: str) -> Any:
        targets = _targets.get(threading.get_ident())
        return getattr(targets[-1] if targets else self.original, name)


_targets: dict[int, list[TextIO]] = {}
_lock = threading.Lock()


@contextmanager
def silenced(into: TextIO | None = None) -> Iterator[None]:
    """What this thread prints meanwhile, to either stream, goes `into` that one, or nowhere."""
    thread = threading.get_ident()
    with _lock:
        for name in STREAMS:
            if (stream := getattr(sys, name)) is not None and not isinstance(stream, _Switch):
                setattr(sys, name, _Switch(stream))
        targets = _targets.setdefault(thread, [])
        if isinstance(into, _Switch):
            into = targets[-1] if targets else into.original
        targets.append(into or StringIO())
    try:
        yield
    finally:
        with _lock:
            targets.pop()
            if not targets:
                del _targets[thread]
            for name in () if _targets else STREAMS:
                if isinstance(stream := getattr(sys, name), _Switch):
                    setattr(sys, name, stream.original)
