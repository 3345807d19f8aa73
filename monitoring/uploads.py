"""Where a large upload waits, not yet encrypted, while its request is answered."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any

from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler


class NamelessFileUploadHandler(FileUploadHandler):
    """Django's own temporary file has a name, so it stays on the disk if the server is killed."""

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        super().new_file(*args, **kwargs)
        self.file: IO[bytes] = BytesIO()
        with self._deferring_failure():
            self.file = TemporaryFile()  # noqa: SIM115 - Django closes it with the request.

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        if not isinstance(self.file, _Lost):
            with self._deferring_failure():
                self.file.write(raw_data)

    def file_complete(self, file_size: int) -> "UploadedFile[bytes]":
        with self._deferring_failure():
            self.file.seek(0)
        return UploadedFile(self.file, self.file_name, self.content_type, file_size, self.charset)

    @contextmanager
    def _deferring_failure(self) -> Iterator[None]:
        """The CSRF check reads the request before the view does, and only the view can explain a failure."""
        try:
            yield
        except OSError as error:
            with suppress(OSError):
                self.file.close()
            self.file = _Lost(error)


class _Lost(BytesIO):
    """A file that could not be written. Reading it raises the reason."""

    def __init__(self, error: OSError) -> None:
        self.error = error

    def read(self, size: int | None = -1, /) -> bytes:
        raise self.error
