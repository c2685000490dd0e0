"""The threads that share a piece of work, with its progress and its signal to stop."""

from collections import deque
from collections.abc import Callable, Sequence
from threading import Event, Semaphore, Thread, get_ident
from typing import TypeVar

from cubage.solver.run import thread_count

OnProgress = Callable[[str, int, int], None]

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

RELAY_EVERY = 0.05  # seconds


class Team(Event):
    """It is set when the work should end. Progress reaches the caller on its own thread."""

    def __init__(
        self, threads: int | None = None, stop: Event | None = None, show: OnProgress | None = None
    ) -> None:
        super().__init__()
        self.reform(thread_count(threads), stop, show)

    def reform(self, threads: int, stop: Event | None, show: OnProgress | None) -> None:
        """Start afresh, with this thread as the caller."""
        self.threads, self._stop, self._show = threads, stop, show
        self._spare = Semaphore(threads - 1)
        self._caller = get_ident()
        self._news: deque[tuple[str, int, int]] = deque()

    def is_set(self) -> bool:
        return super().is_set() or bool(self._stop and self._stop.is_set())

    def report(self, label: str, done: int, total: int) -> None:
        if self._show:
            self._news.append((label, done, total))
            self._relay()

    def _relay(self) -> None:
        while self._show and self._news and get_ident() == self._caller:
            self._show(*self._news.popleft())

    def map(self, task: Callable[[_Item], _Answer], items: Sequence[_Item]) -> list[_Answer]:
        """A task may call this too: any thread that falls idle joins in."""
        answers: dict[int, _Answer] = {}
        errors: list[BaseException] = []
        helpers: list[Thread] = []
        waiting = iter(range(len(items)))

        def help_out() -> None:
            try:
                for position in waiting:
                    answers[position] = task(items[position])
            except BaseException as error:
                errors.append(error)
                self.set()
            finally:
                self._spare.release()

        try:
            for position in waiting:
                while position + len(helpers) + 1 < len(items) and self._spare.acquire(False):
                    helpers.append(Thread(target=help_out, daemon=True))
                    helpers[-1].start()
                answers[position] = task(items[position])
        except BaseException:
            self.set()
            raise
        finally:
            self._wait_for(helpers)
        if errors:
            raise errors[0]
        return [answers[position] for position in range(len(items))]

    def _wait_for(self, helpers: list[Thread]) -> None:
        if not helpers:
            return
        self._spare.release()  # another thread may work in this one's place
        for helper in helpers:
            while helper.is_alive():
                helper.join(RELAY_EVERY)
                self._relay()
        self._spare.acquire(False)
        self._relay()
