import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
from click.testing import CliRunner

from cubage.cli.main import main

CUBOID = Path(__file__).parents[2] / "examples" / "cuboid.toml"
COMMAND = [sys.executable, "-c", "from cubage.cli.main import main; main()"]


def sweep_arguments(folder, rows):
    table = folder / "scenarios.csv"
    table.write_text("budget\n" + "".join(f"{100_000 + 9_000 * n}\n" for n in range(rows)))
    return ["sweep", str(CUBOID), str(table)]


def test_a_sweep_killed_at_twenty_random_moments_resumes_to_the_same_table(tmp_path, solved):
    arguments, draw = sweep_arguments(tmp_path, 100), random.Random(7)
    expected, cut_short = CliRunner().invoke(main, arguments).stdout, 0
    for attempt in range(20):
        checkpoint = tmp_path / f"{attempt}.checkpoint"
        resumable = [*arguments, "--checkpoint", str(checkpoint)]
        with subprocess.Popen([*COMMAND, *resumable], stdout=subprocess.PIPE) as process:
            # Counting printed rows spreads the kills over the run on a machine of any speed.
            printed = draw.randrange(1, 30)
            for _ in range(printed + 1):
                process.stdout.readline()
            time.sleep(draw.random() * 0.05)
            process.kill()
        with closing(sqlite3.connect(checkpoint)) as database:
            (kept,) = database.execute("SELECT count(*) FROM finished").fetchone()
        solved.clear()
        assert CliRunner().invoke(main, resumable).stdout == expected
        assert printed <= kept == 100 - len(solved)
        cut_short += kept < 100
    assert cut_short


def test_local_workers_end_when_their_sweep_is_killed(tmp_path):
    command = [*COMMAND, *sweep_arguments(tmp_path, 5000), "--workers", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        assert len(psutil.Process(process.pid).children()) >= 2
        process.kill()
        process.communicate(timeout=60)  # the workers share its pipes, which close as they end
