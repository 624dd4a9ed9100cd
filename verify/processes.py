"""Work in a process of its own, which can be ended: a solver or a user's code may overrun any limit.

A worker is a new Python that talks over its standard input and output. One from `multiprocessing` would run the
caller's script again, which fails without a file or a guard, and could not be started from within a pool.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, cast

from verify import launch

_START = """import sys
__package__ = "verify"  # so that no message blames these lines
sys.path.insert(0, sys.argv[1])
from verify import launch
sys.path[:] = sys.argv[3:]
launch.guard_imports()
from verify.processes import begin
begin(sys.argv[2])"""
_TUNING = {
    "OPENBLAS_NUM_THREADS": "1",  # the arrays are too small for more
    # Each context of Z3's fills 17 MB. In large pages that are kept for the next, that takes a sixth of the time.
    "GLIBC_TUNABLES": ":".join(
        f"glibc.malloc.{each}" for each in ("hugetlb=1", "mmap_threshold=0x2000000", "trim_threshold=0x4000000")
    ),
}
_GREETING = b"hoard-verify worker\n"
_waiting: list["subprocess.Popen[bytes]"] = []


class WorkerDied(Exception):
    """The process ended while it was still needed."""


class Pipe:
    """Messages to and from another process. A thread takes them in, so that a wait can end on time on any system."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes], at_end: Callable[[], None] = lambda: None) -> None:
        self._outgoing, self._at_end = outgoing, at_end
        self._inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._next: bytes | None = None  # empty once the other end has gone
        threading.Thread(target=self._listen, args=(incoming,), daemon=True).start()
        with suppress(OSError):  # the next message will tell
            self._write(_GREETING)

    def send(self, message: Any) -> None:
        data = pickle.dumps(message)
        self._write(len(data).to_bytes(8) + data)

    def ready(self, seconds: float | None) -> bool:
        if self._next is None:
            with suppress(queue.Empty):
                self._next = self._inbox.get(timeout=seconds)
        return self._next is not None

    def receive(self) -> Any:
        self.ready(None)
        if not (data := self._next):
            raise EOFError
        self._next = None
        return pickle.loads(data)

    def close(self) -> None:
        with suppress(OSError):
            self._outgoing.close()

    def _write(self, data: bytes) -> None:
        self._outgoing.write(data)
        self._outgoing.flush()

    def _listen(self, incoming: IO[bytes]) -> None:
        with suppress(OSError), incoming:
            any(line.endswith(_GREETING) for line in incoming)  # skips what a `sitecustomize` may have printed
            while (size := int.from_bytes(incoming.read(8))) and len(data := incoming.read(size)) == size:
                self._inbox.put(data)
        self._inbox.put(b"")
        self._at_end()


def _started(module: str = "") -> "subprocess.Popen[bytes]":
    """A worker's process, which imports the module and then waits to be told its work."""
    flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
    path = [entry for entry in sys.path if isinstance(entry, str)]
    with _interrupts_held():
        return subprocess.Popen(
            [sys.executable, *flags, "-P", "-c", _START, launch.ROOT, module, *path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            env=_TUNING | dict(os.environ),
        )


@contextmanager
def head_start(module: str) -> Iterator[None]:
    """The next worker starts now, and imports the module while this process is busy with its own imports."""
    with suppress(OSError):  # the worker's own start will tell
        _waiting.append(_started(module))
    try:
        yield
    finally:
        while _waiting:
            with _waiting.pop() as unused:
                unused.kill()


class Worker:
    """Runs `serve(pipe, *arguments)` in a new process, which ignores Ctrl-C and ends when this one does.

    `serve` must be importable. What it prints goes to standard error.
    """

    def __init__(self, serve: Callable[..., None], *arguments: Any) -> None:
        self._process = _waiting.pop() if _waiting else _started()
        self._pipe = Pipe(cast(IO[bytes], self._process.stdout), cast(IO[bytes], self._process.stdin))
        with suppress(WorkerDied):  # its first use will tell
            self.send((sys.argv, serve, arguments))

    def send(self, message: Any) -> None:
        with self._death_noticed():
            self._pipe.send(message)

    def ready(self, seconds: float) -> bool:
        """Whether `receive` has a message or a death to tell of, within so many seconds."""
        return self._pipe.ready(max(seconds, 0))

    def receive(self) -> Any:
        with self._death_noticed():
            return self._pipe.receive()

    def kill(self) -> None:
        """End the process now. A thread that waits in `receive` gets `WorkerDied`."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._pipe.close()

    @contextmanager
    def _death_noticed(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)  # the pipe closes a moment before the exit code is there
            raise WorkerDied(f"ended with code {self._process.returncode}") from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started meanwhile never sees Ctrl-C, not even during its imports. This one sees it afterwards."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def begin(module: str) -> None:
    """The worker's side. It takes the two streams for itself, so that a user's code can neither read nor spoil them."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = open(os.dup(0), "rb"), open(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.setswitchinterval(2e-4)  # a thread that is to ask Z3 must not wait long for its turn
    gc.set_threshold(50_000)  # formulas are many, and hold no cycles
    sys.stdout = sys.stderr
    pipe = Pipe(incoming, outgoing, at_end=lambda: os._exit(1))
    with suppress(Exception):  # the work meets the same error, and reports it
        __import__(module)
    with suppress(EOFError, ConnectionError):  # the parent has gone
        sys.argv, serve, arguments = pipe.receive()
        serve(pipe, *arguments)
