"""Serves the page on a socket."""

import socket
from collections.abc import Callable
from pathlib import Path

from beamstab.app.workers import Workers

_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#0f2a43"/>'
    '<path d="M11 7l14 4M7 22l14 4M18 9l-4 15" stroke="#fff" stroke-width="3.2" stroke-linecap="round"/></svg>'
)
RECONNECT_SECONDS = 60
"""For so long a tab keeps its history without a connection, as when the browser puts it to sleep."""


def serve(listener: socket.socket, file: Path | None, on_ready: Callable[[], None]) -> None:
    """Serves the page for this member file, or for none, until the process is interrupted."""
    # The workers load the analyses while this process loads the framework.
    workers = Workers()
    try:
        import uvicorn
        from fastapi import FastAPI
        from nicegui import app, ui

        from beamstab.app.guard import guarded
        from beamstab.app.page import Page

        @ui.page("/")
        async def page() -> None:
            Page.add_resources()
            await ui.context.client.connected(timeout=RECONNECT_SECONDS)
            Page(file, workers, _ICON)

        site = FastAPI(openapi_url=None)
        app.on_startup(on_ready)
        ui.run_with(
            site,
            title="beamstab",
            favicon=_ICON,
            language="en-US",
            tailwind=False,
            binding_refresh_interval=None,
            reconnect_timeout=RECONNECT_SECONDS,
            gzip_middleware_factory=None,
            show_welcome_message=False,
        )
        _, port = listener.getsockname()
        config = uvicorn.Config(
            guarded(site, port), log_level="warning", ws="wsproto", workers=1, timeout_graceful_shutdown=2
        )
        uvicorn.Server(config).run([listener])
    finally:
        workers.close()
