"""The web server that `serve` and `demo` share."""

import signal
import socket
import sys
from argparse import ArgumentTypeError

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from waitress.server import create_server

from analyses import limits
from trialstats import background
from trialstats.commands import CommandError
from trialstats.gate import Gate

LOOPBACK = "127.0.0.1"
PORT = 8000
THREADS = 8
LARGEST_REQUEST = limits.EXTRACT_BYTES + 64 * limits.MB
"""waitress refuses a larger one from its headers. The margin is for a form's other fields and its boundaries."""


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"'{text}' is not a port number from 0 to 65535.")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    """Taken before any other work, so that a second server fails before it has changed anything."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise CommandError(f"Cannot listen on {host}, port {port}. {cause}. --port chooses another port.") from None


def address(listener: socket.socket) -> str:
    """What people type into a browser."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": LOOPBACK, "::": "[::1]", "::1": "[::1]"}.get(host, host)
    return settings.PUBLIC_URL or f"http://{host}:{port}"


def serve(listener: socket.socket, greeting: str) -> None:
    """Answer requests until interrupted or terminated."""
    connection.close()
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        max_request_body_size=LARGEST_REQUEST,
        # By default it takes 8 kB for each turn of its loop, which slows a large upload.
        recv_bytes=limits.MB // 4,
        url_scheme=address(listener).partition(":")[0],
    )
    server.channel_class = Gate  # type: ignore[union-attr]
    # waitress finishes the requests in hand on SystemExit, as it does on Ctrl+C.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with background.running():
        print(f"{greeting}\n\nPress Ctrl+C to stop.", flush=True)
        server.run()
