"""Lets through only what the app's own pages ask of it, on this computer."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_UPLOADED = 300 * 1024**2
_STREETS = "https://tile.openstreetmap.org https://basemaps.cartocdn.com"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'; "
        f"connect-src 'self' {_STREETS}"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "lifespan" or not (status := self._refusal(scope)):
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse("Rechazado / Refused", status)(scope, receive, send)

    def _refusal(self, scope: Scope) -> int | None:
        headers = Headers(scope=scope)
        own, is_reading = f"http://{headers.get('host')}", scope.get("method", "GET") in ("GET", "HEAD")
        # Another site may link here, but not fetch from here or embed it.
        is_visit = is_reading and headers.get("sec-fetch-dest") == "document"
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not is_visit
        if headers.get("host") not in self._hosts or headers.get("origin", own) != own or is_foreign:
            return 403
        if "transfer-encoding" in headers:
            return 411
        return 413 if int(headers.get("content-length", 0)) > MOST_UPLOADED + 1024**2 else None
