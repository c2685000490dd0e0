"""Long tasks that are mostly Python, side by side. Threads would only take turns at those."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, NoReturn, TypeVar

from cubage.solver.explanation.team import RELAY_EVERY, Team

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")


def map_in_forks(
    team: Team, task: Callable[[_Item], _Answer], items: Sequence[_Item]
) -> list[_Answer]:
    """`team.map`, with each task in a copy of this process where that is safe.

    What a copy does not answer is done here, so that errors are raised as usual.
    """
    width = min(team.threads, len(items))
    # A lock that another thread holds would stay locked in the copy.
    if width < 2 or sys.platform != "linux" or threading.active_count() > 1:
        return team.map(task, items)
    forks = _Forks(team, team.threads // width)
    try:
        for position, item in enumerate(items):
            forks.wait_until_at_most(width - 1)
            with suppress(OSError):  # no room for another process
                forks.start(position, partial(task, item))
        forks.wait_until_at_most(0)
    finally:
        forks.end()
    answers = forks.answers
    return [answers[k] if k in answers else task(item) for k, item in enumerate(items)]


class _Forks:
    def __init__(self, team: Team, threads_each: int) -> None:
        self._team = team
        self._threads_each = threads_each
        self._running: dict[Connection, int] = {}  # each with its task's position
        self._processes: list[int] = []
        self._told_to_stop = False
        self.answers: dict[int, Any] = {}

    def start(self, position: int, task: Callable[[], object]) -> None:
        near, far = Pipe()
        # Ctrl-C is for this process alone, which passes it on.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            if not (process := os.fork()):
                self._work(task, far, [near, *self._running])
            self._processes.append(process)
            self._running[near] = position
        finally:
            far.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def _work(
        self, task: Callable[[], object], parent: Connection, inherited: list[Connection]
    ) -> NoReturn:
        def listen() -> None:
            with suppress(EOFError, OSError):
                while parent.recv():
                    self._team.set()
            os._exit(0)  # the parent has let go, or was killed

        try:
            gc.freeze()  # the parent's garbage may have finalizers, which must run only there
            for connection in inherited:
                connection.close()
            self._team.reform(self._threads_each, lambda *news: parent.send((False, news)))
            threading.Thread(target=listen, daemon=True).start()
            parent.send((True, task()))
        finally:
            os._exit(0)

    def wait_until_at_most(self, count: int) -> None:
        while len(self._running) > count:
            if self._team.is_set() and not self._told_to_stop:
                self._told_to_stop = True  # a later copy is born knowing it
                for connection in self._running:
                    with suppress(OSError):
                        connection.send(True)
            ready = wait(self._running, RELAY_EVERY)
            for connection in [each for each in self._running if each in ready]:
                self._hear(connection)

    def _hear(self, connection: Connection) -> None:
        try:
            is_answer, message = connection.recv()
        except (EOFError, OSError):
            del self._running[connection]
            connection.close()
            return
        if is_answer:
            self.answers[self._running[connection]] = message
        else:
            self._team.report(*message)

    def end(self) -> None:
        for connection in self._running:
            connection.close()
        for process in self._processes:
            with suppress(ChildProcessError):  # the caller may reap its children itself
                os.waitpid(process, 0)
