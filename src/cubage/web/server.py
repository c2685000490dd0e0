"""Listening on a port until Ctrl-C."""

import errno
import os
import socket
from types import FrameType
from typing import Any

import uvicorn

from cubage.errors import InputError, quote
from cubage.web.app import create_app
from cubage.web.workers import Workers

DEFAULT_PORT = 8642

_MOST_CONNECTIONS = 256


class Server(uvicorn.Server):
    """Holds its port from the moment it is made, so that `url` can be opened before `start`."""

    def __init__(
        self, host: str, port: int | None, workers: Workers, opened: dict[str, Any] | None = None
    ) -> None:
        self._workers = workers
        self._listener = _listen(host, port)
        app = create_app(workers, host, opened)
        super().__init__(
            uvicorn.Config(
                app,
                log_level="warning",
                access_log=False,
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                limit_concurrency=_MOST_CONNECTIONS,
                timeout_graceful_shutdown=3,
            )
        )
        self.address, self.port = self._listener.getsockname()[:2]

    @property
    def url(self) -> str:
        name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.address, self.address)
        return f"http://{f'[{name}]' if ':' in name else name}:{self.port}/"

    def start(self) -> None:
        with self._listener:
            self.run([self._listener])

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._workers.stop_all()
        super().handle_exit(sig, frame)


def _listen(host: str, port: int | None) -> socket.socket:
    """With no port given, the usual one, or any free one if that is taken."""
    # The event loop turns off Nagle's delay only on sockets that name their protocol.
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, DEFAULT_PORT if port is None else port))
        listener.listen()
    except (OSError, TypeError) as error:
        listener.close()
        if getattr(error, "errno", None) != errno.EADDRINUSE:
            reason = getattr(error, "strerror", None) or error
            problem = f"cannot listen on {quote(host)} ({reason}). Check --host and --port."
            raise InputError(problem) from None
        if port is None:
            return _listen(host, 0)
        raise InputError(f"port {port} is in use. Choose another with --port.") from None
    return listener
