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
