import subprocess
import sys
from textwrap import dedent

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

_OPENING = """
import os, signal, threading, time
from cubage.solver.explanation.forks import map_in_forks
from cubage.solver.explanation.team import Team
here = os.getpid()
"""


def printed_by(script):
    """In a process of its own, since the test runner's threads would rule forks out."""
    command = [sys.executable, "-W", "error", "-c", _OPENING + dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert done.stderr == ""
    return done.stdout.split()


def test_copies_answer_in_order_and_report_here_and_none_is_left():
    script = """
    team = Team(2, show=lambda label, *_: print(label, os.getpid() == here))
    task = lambda n: (team.report("news", n, 3), n * n, os.getpid() != here)[1:]
    assert map_in_forks(team, task, [1, 2, 3]) == [(1, True), (4, True), (9, True)]
    try:
        os.wait()
    except ChildProcessError:
        print("none")
    """
    assert printed_by(script) == ["news", "True"] * 3 + ["none"]


def test_what_a_copy_fails_at_is_done_here():
    script = """
    dies = lambda n: n if os.getpid() == here else os.kill(os.getpid(), signal.SIGKILL)
    print(*map_in_forks(Team(2), dies, [1, 2]))
    try:
        map_in_forks(Team(2), lambda n: 1 / n, [1, 0])
    except ZeroDivisionError:
        print("raised")
    """
    assert printed_by(script) == ["1", "2", "raised"]


def test_a_stop_reaches_running_and_later_copies():
    script = """
    stop = threading.Event()
    team = Team(2, stop, lambda *_: stop.set())
    def task(_):
        team.report("begun", 0, 1)
        while not team.is_set():
            time.sleep(0.01)
        return os.getpid() != here
    print(*map_in_forks(team, task, "abc"))
    """
    assert printed_by(script) == ["True"] * 3


def test_an_error_here_ends_the_copies_in_mid_task():
    script = """
    team = Team(2, show=lambda *_: 1 / 0)
    try:
        map_in_forks(team, lambda _: (team.report("begun", 0, 1), time.sleep(600)), "ab")
    except ZeroDivisionError:
        print("raised")
    """
    assert printed_by(script) == ["raised"]


def test_a_process_with_other_threads_is_not_copied():
    script = """
    threading.Thread(target=time.sleep, args=[600], daemon=True).start()
    print(*map_in_forks(Team(2), lambda _: os.getpid() == here, "ab"))
    """
    assert printed_by(script) == ["True", "True"]


def test_a_thread_that_progress_starts_ends_the_copying():
    script = """
    start = lambda *_: threading.Thread(target=time.sleep, args=[600], daemon=True).start()
    team = Team(2, show=start)
    task = lambda _: team.report("begun", 0, 1) or os.getpid() == here
    print(*map_in_forks(team, task, "abc"))
    """
    assert printed_by(script) == ["False", "False", "True"]


def test_bad_input_is_raised_at_once_and_with_no_second_try():
    script = """
    from cubage.errors import InputError
    def task(seconds):
        time.sleep(seconds)
        raise InputError(str(os.getpid() == here), place="place")
    try:
        map_in_forks(Team(2), task, [600, 0])
    except InputError as error:
        print(error)
    """
    assert printed_by(script) == ["place:", "False"]


def test_only_this_process_asks_the_callers_event():
    script = """
    class Stop(threading.Event):
        def is_set(self):
            assert os.getpid() == here
            return True
    team = Team(2, Stop())
    print(*map_in_forks(team, lambda _: team.is_set() and os.getpid() != here, "ab"))
    """
    assert printed_by(script) == ["True", "True"]


def test_a_stop_for_a_copy_that_has_ended_raises_no_signal():
    script = """
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    team = Team(2, show=lambda *_: (time.sleep(0.2), team.set()))
    print(*map_in_forks(team, lambda n: team.report("begun", 0, 1) or n, "ab"))
    """
    assert printed_by(script) == ["a", "b"]


def test_the_callers_handlers_finalizers_and_buffers_work_here_alone():
    script = """
    import gc, weakref
    signal.signal(signal.SIGTERM, lambda *_: os.write(1, b"handled "))
    gc.disable()
    garbage = threading.Event()
    garbage.itself = garbage
    weakref.finalize(garbage, os.write, 1, b"finalized ")
    del garbage
    print("buffered")
    map_in_forks(Team(2), lambda _: (signal.raise_signal(signal.SIGTERM), gc.collect()), "ab")
    """
    assert sorted(printed_by(script)) == ["buffered", "finalized"]


def test_a_pipe_that_the_caller_closes_is_closed():
    script = """
    reading, writing = os.pipe()
    def show(*_):
        os.close(writing)
        print(os.read(reading, 1))
        team.set()
    team = Team(2, show=show)
    def task(speaks):
        if speaks:
            team.report("begun", 0, 1)
        while not team.is_set():
            time.sleep(0.01)
    map_in_forks(team, task, [True, False])
    """
    assert printed_by(script) == ["b''"]
