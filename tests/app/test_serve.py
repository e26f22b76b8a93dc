"""The command's refusals, and the guard round the page."""

import asyncio
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner

from beamstab.app.guard import guarded
from beamstab.cli import serve
from beamstab.cli.main import main


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    result = CliRunner().invoke(main, ["serve"])
    assert result.exit_code == 2
    assert 'pip install ".[app]"' in result.output


def test_a_taken_port_and_a_missing_file_are_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = CliRunner().invoke(main, ["serve", "--port", port])
        missing = CliRunner().invoke(main, ["serve", str(tmp_path / "none.toml"), "--port", port])
    assert (result.exit_code, missing.exit_code) == (2, 2)
    assert f"--port {port} is taken" in result.output
    assert "--port 0" in result.output
    assert "none.toml: cannot be read" in missing.output


def test_the_list_of_commands_loads_no_framework():
    code = (
        "import sys; from beamstab.cli.main import main; main(['--help'], standalone_mode=False); "
        "assert not {'nicegui', 'tomlkit', 'numpy', 'beamstab.app'} & set(sys.modules)"
    )
    assert (
        "serve"
        in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    )


@pytest.mark.parametrize("kind", ["http", "websocket"])
@pytest.mark.parametrize(
    ("host", "origin", "allowed"),
    [
        ("127.0.0.1:8765", None, True),
        ("localhost:8765", "http://localhost:8765", True),
        ("other.example:8765", None, False),
        ("other.example:8765", "http://other.example:8765", False),
        ("127.0.0.1:8765", "http://other.example", False),
        ("127.0.0.1:8765", "http://127.0.0.1:8000", False),
        ("127.0.0.1:8765", "null", False),
        (None, None, False),
    ],
)
def test_only_the_pages_own_host_and_origin_pass(kind, host, origin, allowed):
    reached, sent = [], []

    async def page(scope, receive, send):
        reached.append(scope)

    async def send(message):
        sent.append(message)

    headers = [(name, value.encode()) for name, value in ((b"host", host), (b"origin", origin)) if value]
    asyncio.run(guarded(page, 8765)({"type": kind, "headers": headers}, None, send))
    assert bool(reached) == allowed
    assert allowed or sent[0].get("status") == 403 or sent[0]["type"] == "websocket.close"
