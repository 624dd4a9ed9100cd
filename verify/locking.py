"""A lock for each module, as Python has, so that a helper may wait for a thread that imports another."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class ModuleLocks:
    def __init__(self) -> None:
        self._released = threading.Condition()
        self._holders: dict[str, int] = {}
        self._awaited: dict[int, str] = {}

    @contextmanager
    def holding(self, name: str) -> Iterator[None]:
        """A circular import, in one thread or across several, goes ahead without the lock."""
        thread = threading.get_ident()
        with self._released:
            self._awaited[thread] = name
            try:
                self._released.wait_for(lambda: name not in self._holders or self._waits_for_itself(thread))
            finally:
                del self._awaited[thread]
            if taken := name not in self._holders:
                self._holders[name] = thread
        try:
            yield
        finally:
            if taken:
                with self._released:
                    del self._holders[name]
                    self._released.notify_all()

    def _waits_for_itself(self, thread: int) -> bool:
        """No other circle can exist, since the thread that closes one does not wait."""
        holder = self._holders.get(self._awaited[thread])
        while holder != thread and holder in self._awaited:
            holder = self._holders.get(self._awaited[holder])
        return holder == thread
