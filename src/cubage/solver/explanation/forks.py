"""Long tasks that are mostly Python, side by side. Threads would only take turns at those."""

import gc
import mmap
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from cubage.errors import InputError
from cubage.formula.collector import collector_paused
from cubage.solver.explanation.team import RELAY_EVERY, Team

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")


def map_in_forks(
    team: Team, task: Callable[[_Item], _Answer], items: Sequence[_Item]
) -> list[_Answer]:
    """`team.map`, with each task in a copy of this process where that is safe.

    What a copy does not answer is done here, so that errors are raised as usual.
    """
    width = min(team.threads, len(items))
    if width < 2 or sys.platform != "linux":
        return team.map(task, items)
    forks = _Forks(team, team.threads // width)
    try:
        for position, item in enumerate(items):
            forks.wait_until_at_most(width - 1)
            # A lock that another thread holds would stay locked. Showing progress may start one.
            if threading.active_count() == 1:
                forks.start(position, partial(task, item))
        forks.wait_until_at_most(0)
    finally:
        forks.end()
    left = [position for position in range(len(items)) if position not in forks.answers]
    forks.answers.update(zip(left, team.map(task, [items[k] for k in left]), strict=True))
    return [forks.answers[position] for position in range(len(items))]


class _SharedStop(threading.Event):
    """The copies ask this, since the caller's own event may hold a lock or a connection."""

    def __init__(self) -> None:
        super().__init__()
        self._byte = mmap.mmap(-1, 1)

    def set(self) -> None:
        self._byte[0] = 1

    def is_set(self) -> bool:
        return bool(self._byte[0])


class _Forks:
    def __init__(self, team: Team, threads_each: int) -> None:
        self._team = team
        self._threads_each = threads_each
        self._stop = _SharedStop()
        self._running: dict[Connection, tuple[int, int]] = {}  # its task's position, and its id
        self._processes: list[int] = []
        self.answers: dict[int, Any] = {}

    def start(self, position: int, task: Callable[[], object]) -> None:
        from multiprocessing.connection import Pipe  # slow to import, and most runs never fork

        # The caller's handlers, as for Ctrl-C, and its finalizers must run in this process alone.
        handled = [each for each in signal.valid_signals() if callable(signal.getsignal(each))]
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, handled)
            with suppress(OSError), collector_paused():  # no room for another process
                near, far = Pipe()
                with far:
                    if not (process := os.fork()):
                        self._work(task, far)
                self._processes.append(process)
                self._running[near] = position, process
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def _work(self, task: Callable[[], object], parent: "Connection") -> NoReturn:
        def end_with_parent() -> None:
            parent.poll(None)
            os._exit(0)

        try:
            gc.freeze()
            gc.enable()
            _let_go_of_files(kept=parent.fileno())
            self._team.reform(self._threads_each, self._stop, lambda *n: parent.send(("news", n)))
            threading.Thread(target=end_with_parent, daemon=True).start()
            parent.send(("answer", task()))
        except InputError as error:  # a second try might have no time left to meet it
            parent.send(("error", error))
        finally:
            os._exit(0)

    def wait_until_at_most(self, count: int) -> None:
        from multiprocessing.connection import wait

        while True:
            if self._team.is_set():
                self._stop.set()
            if len(self._running) <= count:
                return
            ready = wait(self._running, RELAY_EVERY)
            for connection in [each for each in self._running if each in ready]:
                self._hear(connection)

    def _hear(self, connection: "Connection") -> None:
        try:
            kind, message = connection.recv()
        except TimeoutError:  # from the caller's alarm
            raise
        except (EOFError, OSError):
            del self._running[connection]
            connection.close()
            return
        if kind == "error":
            raise message
        if kind == "answer":
            self.answers[self._running[connection][0]] = message
        else:
            self._team.report(*message)

    def end(self) -> None:
        """The caller may have reaped its children itself."""
        for connection, (_, process) in self._running.items():
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
            connection.close()
        for process in self._processes:
            with suppress(ChildProcessError):
                os.waitpid(process, 0)


def _let_go_of_files(kept: int) -> None:
    """Or a pipe or a lock that the caller closes would stay open. Their numbers stay taken."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for number in {int(path.name) for path in Path("/proc/self/fd").iterdir()} - {1, 2, kept}:
        os.dup2(nothing, number)
