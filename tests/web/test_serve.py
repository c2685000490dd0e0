import re
import signal
import socket
import subprocess
import sys

import httpx
import pytest
from click.testing import CliRunner

from cubage.cli.main import main
from cubage.study import starter
from cubage.web.workers import NDJSON


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_serve_opens_its_file_on_loopback_and_stops_quietly_in_mid_solve(tmp_path, endless_model):
    (tmp_path / "prices.csv").write_text("item,rate\nfloor,77\n")
    study = tmp_path / "site.toml"
    study.write_text('price_list = "prices.csv"\n' + starter("cuboid"), encoding="utf-8")
    program = [sys.executable, "-c", "from cubage.cli.main import main; main()"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*program, "serve", study, "--port", "0"], **pipes) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            with httpx.Client(base_url=f"{url}api/", timeout=60, trust_env=False) as api:
                opened = api.get("start").json()["file"]
                body, headers = {"text": endless_model}, {"accept": NDJSON}
                with api.stream("POST", "model/solve", json=body, headers=headers) as reply:
                    server.send_signal(signal.SIGINT)
                    reply.read()
            complaints = server.communicate(timeout=30)[1]
        finally:
            server.kill()
    assert (opened["name"], opened["set"]["prices.floor"]) == ("site.toml", "77")
    assert (server.returncode, complaints) == (0, "")


def test_a_port_in_use_gets_one_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = CliRunner().invoke(main, ["serve", "--port", str(taken.getsockname()[1])])
    assert result.exit_code == 2
    assert "in use. Choose another with --port." in result.output


@pytest.mark.parametrize("text", [None, "budget = ", 'structure = "castle"'])
def test_a_file_that_cannot_be_opened_is_named(tmp_path, text):
    study = tmp_path / "site.toml"
    if text:
        study.write_text(text)
    result = CliRunner().invoke(main, ["serve", str(study), "--port", "0"])
    assert result.exit_code == 2
    assert str(study) in result.output
