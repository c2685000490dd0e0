"""Scenarios in, answers out in the same order, with only a window of them in memory."""

import hashlib
import json
import pickle
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from cubage.batch.batches import BATCH_SECONDS, ERROR, failure, solve_batch
from cubage.batch.subject import WARNINGS, Answer, Overrides, Subject
from cubage.errors import InputError
from cubage.files.checkpoint import Checkpoint
from cubage.solver.executors import InlineExecutor, Pool

_LARGEST_BATCH = 200
_ROWS_AHEAD = 4 * _LARGEST_BATCH  # for each worker, while an earlier row is still being solved
_LOOK_EVERY = 1  # second
_PROVED = ("optimal", "infeasible")
_OUTDATED = (
    "The checkpoint has answers from before a correction to Cubage's formulas. They are not used: "
    "those rows are solved again."
)


@dataclass(slots=True)
class ScenarioJob:
    """`shown` is the scenario as its row repeats it; an error stands for unreadable overrides."""

    shown: Overrides
    overrides: Overrides | InputError
    answer: Answer | None = None


class Stream:
    def __init__(
        self, subject: Subject, pool: Pool, store: Checkpoint | None, time_limit: float | None
    ) -> None:
        self._pickled = pickle.dumps(subject)
        self._pool = pool
        self._store = store
        self._time_limit = time_limit
        self._window: deque[ScenarioJob] = deque()
        self._unsent: deque[ScenarioJob] = deque()
        self._running: dict[Future[tuple[list[str], float]], list[ScenarioJob]] = {}
        self._batch_size = 1

    def answered(self, jobs: Iterable[ScenarioJob]) -> Iterator[ScenarioJob]:
        waiting = iter(jobs)
        # A spare batch for each worker spares it the wait for the next one.
        slots = 1 if isinstance(self._pool.executor, InlineExecutor) else 2 * self._pool.width
        try:
            while True:
                while len(self._running) < slots and self._next_batch_sent(waiting):
                    pass
                if not self._window:
                    return
                if self._window[0].answer is None:
                    wait(self._running, _LOOK_EVERY, FIRST_COMPLETED)
                    self._pool.watch()
                for future in [future for future in self._running if future.done()]:
                    self._collect(self._running.pop(future), *future.result())
                while self._window and self._window[0].answer is not None:
                    yield self._window.popleft()
        finally:
            for future in self._running:
                future.cancel()

    def _next_batch_sent(self, waiting: Iterator[ScenarioJob]) -> bool:
        if len(self._unsent) < self._batch_size:
            for job in islice(waiting, _ROWS_AHEAD * self._pool.width - len(self._window)):
                self._window.append(job)
                job.answer = self._known_answer(job)
                if job.answer is None:
                    self._unsent.append(job)
                if len(self._unsent) == self._batch_size:
                    break
        batch = [self._unsent.popleft() for _ in range(min(self._batch_size, len(self._unsent)))]
        if batch:
            scenarios = [job.overrides for job in batch]
            task = (solve_batch, self._pickled, scenarios, self._time_limit)
            self._running[self._pool.executor.submit(*task)] = batch  # type: ignore[arg-type]
        return bool(batch)

    def _known_answer(self, job: ScenarioJob) -> Answer | None:
        if isinstance(job.overrides, InputError):
            return failure(job.overrides)
        if self._store is None:
            return None
        saved = self._store.get(self._key(job, proved=True))
        if saved is None and self._time_limit is not None:
            saved = self._store.get(self._key(job, proved=False))
        return None if saved is None else _parsed(saved)

    def _collect(self, batch: list[ScenarioJob], texts: list[str], seconds: float) -> None:
        finished = []
        for job, text in zip(batch, texts, strict=False):
            job.answer = _parsed(text)
            if self._store and (status := job.answer["status"]) != ERROR:
                is_proved = status in _PROVED or job.answer.get("within_gap") is True
                finished.append((self._key(job, proved=is_proved), text))
                if self._store.is_outdated(self._key(job, proved=True)):
                    job.answer[WARNINGS] = [_OUTDATED, *job.answer.get(WARNINGS, ())]
        if self._store:
            self._store.save(finished)
        self._unsent.extendleft(reversed(batch[len(texts) :]))
        fitting = int(BATCH_SECONDS * len(texts) / max(seconds, 1e-6))
        self._batch_size = max(1, min(fitting, 4 * len(texts), _LARGEST_BATCH))

    def _key(self, job: ScenarioJob, *, proved: bool) -> str:
        """By content, so that rows may be mended, added or moved between runs."""
        assert not isinstance(job.overrides, InputError)
        scenario = sorted((str(name), str(value)) for name, value in job.overrides.items())
        key = hashlib.sha256(json.dumps(scenario).encode()).hexdigest()[:32]
        return key if proved else f"{key} within {float(self._time_limit or 0)} s"


def _parsed(text: str) -> Answer:
    answer: Answer = json.loads(text, parse_float=Decimal)
    return answer
