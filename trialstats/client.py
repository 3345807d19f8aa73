"""A client of the HTTP API, which sends its token to one server and nowhere else."""

import json
import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from http.client import HTTPException
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector, ProxyHandler, Request

from analyses import limits
from trialstats.commands import CommandError

SECONDS_TO_ANSWER = 60
SECONDS_TO_CHECK = 3600

Json = dict[str, Any]


class Refused(Exception):
    """The API's own answer."""

    def __init__(self, status: int, body: Json) -> None:
        super().__init__(body["error"])
        self.status, self.findings = status, body.get("findings", [])


class Unanswered(Exception):
    """The server could not be reached, or something else answered for it."""


class Client:
    def __init__(self, address: str, token: str) -> None:
        self.address, self._token = _checked(address), token
        # Unlike `build_opener`'s, this has no handler that follows a redirect.
        self._opener = OpenerDirector()
        self._opener.add_handler(HTTPHandler())
        self._opener.add_handler(HTTPSHandler())
        if not _is_loopback(urlsplit(self.address).hostname or ""):
            self._opener.add_handler(ProxyHandler())

    def get(self, path: str) -> Json:
        return self._parsed(self._ask(path))

    def post(self, path: str, **fields: str) -> Json:
        return self._parsed(self._ask(path, json.dumps(fields).encode(), {"Content-Type": "application/json"}))

    def download(self, path: str) -> bytes:
        return self._ask(path, expects="text/csv")

    def upload(self, files: Sequence[Path], cutoff: str, progress: Callable[[int, int], None]) -> Json:
        """`progress` is told the bytes sent, and the bytes in all."""
        body = _Multipart(files, cutoff)
        headers = {"Content-Type": f"multipart/form-data; boundary={body.boundary}", "Content-Length": str(body.size)}
        return self._parsed(self._ask("extracts", body.chunks(progress), headers, SECONDS_TO_CHECK))

    def _ask(
        self,
        path: str,
        body: bytes | Iterable[bytes] | None = None,
        headers: Mapping[str, str] | None = None,
        seconds: int = SECONDS_TO_ANSWER,
        expects: str = "application/json",
    ) -> bytes:
        sent = {"Authorization": f"Bearer {self._token}", "User-Agent": "trialstats", **(headers or {})}
        try:
            with self._opener.open(Request(f"{self.address}/api/v1/{path}", body, sent), timeout=seconds) as response:
                status, kind, content = response.status, response.headers.get_content_type(), response.read()
        except (OSError, HTTPException) as error:
            cause = error.reason if isinstance(error, URLError) else error
            raise Unanswered(f"{self.address}: The connection failed. {cause}.") from None
        if 200 <= status < 300 and kind == expects:
            return bytes(content)
        if 300 <= status < 400:
            raise Unanswered(f"{self.address}: It redirects, and a token never follows. Give the server's own address.")
        if status >= 400 and kind == "application/json" and "error" in (answer := self._parsed(content)):
            raise Refused(status, answer)
        hint = "It, or a proxy before it, allows no upload this large." if status == 413 else "Check the address."
        raise Unanswered(f"{self.address}: The answer, HTTP {status}, is not from the trialstats API. {hint}")

    def _parsed(self, content: bytes) -> Json:
        try:
            answer = json.loads(content)
        except ValueError:
            answer = None
        if not isinstance(answer, dict):
            raise Unanswered(f"{self.address}: The answer is not from the trialstats API. Check the address.")
        return answer


class _Multipart:
    """A form whose files are read as they are sent."""

    def __init__(self, files: Sequence[Path], cutoff: str) -> None:
        self.boundary = secrets.token_hex(16)
        self._start = self._heading('name="cutoff"') + cutoff.encode()
        self._parts = [(self._file_heading(path.name), path, _stamp(path)) for path in files]
        self._end = f"\r\n--{self.boundary}--\r\n".encode()
        self.size = len(self._start) + sum(len(head) + size for head, _, (size, _) in self._parts) + len(self._end)

    def chunks(self, progress: Callable[[int, int], None]) -> Iterator[bytes]:
        sent = 0
        for chunk in self._chunks():
            yield chunk
            progress(sent := sent + len(chunk), self.size)

    def _chunks(self) -> Iterator[bytes]:
        yield self._start
        for heading, path, stamp in self._parts:
            yield heading
            left = stamp[0]
            try:
                with path.open("rb") as file:
                    while chunk := file.read(min(left, limits.MB)):
                        left -= len(chunk)
                        yield chunk
            except OSError as error:
                raise CommandError(f"{path}: The file cannot be read. {error.strerror}.") from None
        # Half an export can pass every check. Without its end, the request never reaches the application.
        for _, path, stamp in self._parts:
            if _stamp(path) != stamp:
                raise CommandError(f"{path}: The file changed as it was sent. Push it when the export has finished.")
        yield self._end

    def _heading(self, disposition: str) -> bytes:
        return f"\r\n--{self.boundary}\r\nContent-Disposition: form-data; {disposition}\r\n\r\n".encode()

    def _file_heading(self, name: str) -> bytes:
        if not name.isprintable() or re.search(r'["\\]', name):
            raise CommandError(f"{name!r}: This name cannot be used. Rename the file with letters and digits.")
        return self._heading(f'name="data_files"; filename="{name}"')


def _stamp(path: Path) -> tuple[int, int]:
    try:
        facts = path.stat()
    except OSError as error:
        raise CommandError(f"{path}: The file cannot be read. {error.strerror}.") from None
    return facts.st_size, facts.st_mtime_ns


def _checked(address: str) -> str:
    try:
        parts = urlsplit(address)
        host, _ = parts.hostname, parts.port
    except ValueError:
        host = None
    if not host or parts.scheme not in ("http", "https") or not re.fullmatch(r"[\w.:\[\]-]+", parts.netloc):
        raise CommandError("--server must be an address such as https://trials.example.org, with no user or password.")
    if parts.path.strip("/") or parts.query or parts.fragment:
        raise CommandError(f"--server takes the server's address alone: {parts.scheme}://{parts.netloc}")
    if parts.scheme == "http" and not _is_loopback(host):
        raise CommandError(f"{address}: Plain http would show the token and the data to the network. Use https.")
    return f"{parts.scheme}://{parts.netloc}"


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
