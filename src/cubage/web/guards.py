"""What the server refuses before any route sees it, and the headers on every reply."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cubage.web.replies import refusal

MAX_REQUEST_BYTES = 8 * 2**20

_TOO_LARGE = f"the request is over the page's limit of {MAX_REQUEST_BYTES // 2**20} MB."
_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
# Drawings and charts carry their own styles; scripts come only from this server.
_POLICY = (
    b"default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    b"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY),
    (b"x-content-type-options", b"nosniff"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"cache-control", b"no-cache"),
]


class Guard:
    """Keeps other sites out, whether they post from their own page or point their name here."""

    def __init__(self, app: ASGIApp, host: str) -> None:
        self._app = app
        self._names = {*_LOOPBACK_NAMES, host.lower()} - {"0.0.0.0", "::", ""}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        if scope["type"] != "http":
            await self._app(scope, receive, send)
        elif objection := self._objection(scope):
            await refusal(*objection)(scope, receive, send_with_headers)
        else:
            await self._app(scope, _bounded(receive), send_with_headers)

    def _objection(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        reached_at = (scope.get("server") or ("localhost",))[0]
        if _name_in(host) not in (*self._names, reached_at):
            return 403, "this server answers only at the address that it printed. Use that one."
        if any(origin.lower() != f"http://{host}" for origin in headers.getlist("origin")):
            return 403, "requests from other sites are refused. Use this server's own page."
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length) > MAX_REQUEST_BYTES:
            return 413, _TOO_LARGE
        return None


def _name_in(host: str) -> str | None:
    try:
        return None if "@" in host else urlsplit(f"//{host}").hostname
    except ValueError:
        return None


def _bounded(receive: Receive) -> Receive:
    """A body sent in chunks states no length, so it is counted as it comes."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > MAX_REQUEST_BYTES:
            raise HTTPException(413, _TOO_LARGE)
        return message

    return counting
