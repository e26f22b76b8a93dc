"""Keeps other sites from using the page through the user's browser, and the page from reaching any other site."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Vue compiles its templates in the browser, which takes the two "unsafe" sources.
_POLICY = (
    "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; connect-src 'self' ws://{host}; "
    "frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)


def guarded(app: ASGIApp, port: int) -> ASGIApp:
    """The app, for requests that are addressed to this port of this machine and come from no other origin."""
    hosts = [f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                message.setdefault("headers", [])
                MutableHeaders(scope=message)["content-security-policy"] = _POLICY.format(host=host)
            await send(message)

        if host in hosts and all(origin == f"http://{host}" for origin in headers.getlist("origin")):
            await app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(f"This page is served only as http://{hosts[0]}/.", 403)(
                scope, receive, send
            )

    return guard
