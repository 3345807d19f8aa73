"""waitress stores a whole request before Django sees any of it, so a large one needs a known sender, and room."""

import json
from contextlib import suppress
from typing import Any, cast

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.db import Error, connection
from django.http import parse_cookie
from waitress import utilities
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from monitoring import disk
from monitoring.api.middleware import PREFIX
from monitoring.logs import log_without_data


class _Body(OverflowableBuffer):
    """With no room left, it drops the rest: a sender who is cut off in mid-request never reads the answer."""

    lost = False

    def append(self, s: bytes) -> None:
        if self.lost:
            return
        try:
            super().append(s)
        except OSError as error:
            if not disk.is_full(error):
                raise
            disk.log_full("Receiving a request", error)
            with suppress(OSError):
                self.close()
            self.lost, self.buf, self.strbuf = True, None, b""


class _NoRoom(utilities.Error):
    def __init__(self, path: str) -> None:
        self.is_api = path.startswith(PREFIX)

    def to_response(self, ident: str | None = None) -> Any:
        body = json.dumps({"error": disk.FULL, "findings": []}) if self.is_api else disk.FULL
        kind = "application/json" if self.is_api else "text/plain; charset=utf-8"
        return f"{disk.STATUS} Insufficient Storage", [("Content-Type", kind)], body.encode()


class _Parser(HTTPRequestParser):
    path: str
    admitted = False

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        """Past the size that waitress keeps in memory, a stranger's request goes on to be refused without its body."""
        consumed = super().received(data)
        if self.completed and self.body_rcv is not None and cast(_Body, self.body_rcv.buf).lost:
            self.error = _NoRoom(self.path)
        size = max(self.content_length, self.body_bytes_received)
        if self.admitted or self.completed or size < self.adj.inbuf_overflow:
            return consumed
        self.admitted = _is_known(self.path, cast(dict[str, str], self.headers))
        if self.admitted:
            return consumed
        self.close()
        self.body_rcv, self.completed, self.expect_continue = None, True, False
        # What is still to come of the body must not be read as another request.
        cast(dict[str, str], self.headers).update(CONTENT_LENGTH="0", CONNECTION="close")
        return len(data)


class Gate(HTTPChannel):
    parser_class: Any = _Parser


def _is_known(path: str, headers: dict[str, str]) -> bool:
    """Whether it has a token that works, or a signed-in session. What the sender may do is for the view to decide."""
    from django.contrib.sessions.backends.db import SessionStore

    from monitoring.api.models import Token

    try:
        if path.startswith(PREFIX):
            token = Token.named_by(headers.get("AUTHORIZATION", ""))
            return token is not None and not token.ending
        return SESSION_KEY in SessionStore(parse_cookie(headers.get("COOKIE", "")).get(settings.SESSION_COOKIE_NAME))
    except Error as error:
        log_without_data("Looking for the sender of a large request", error)
        return False
    finally:
        # This is the listening thread, in which no request ends to close it.
        connection.close()
