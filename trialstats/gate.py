"""waitress stores a whole request before Django sees any of it, so a large one must show its sender first."""

from typing import Any, cast

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.db import Error, connection
from django.http import parse_cookie
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from monitoring.logs import log_without_data


class _Parser(HTTPRequestParser):
    path: str
    admitted = False

    def received(self, data: bytes) -> int:
        """Past the size that waitress keeps in memory, a stranger's request goes on to be refused without its body."""
        consumed = super().received(data)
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

    from monitoring.api.middleware import PREFIX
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
