"""A deployed trialstats on loopback, in a temporary folder: PostgreSQL, Redis, the web server and Celery workers."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.system import services
from tests.system.processes import ADDRESS, TRIALSTATS, environment, free_port
from trialstats import startup


@dataclass(frozen=True)
class Deployment:
    folder: Path
    port: int

    @contextmanager
    def server(self) -> Iterator[None]:
        with self._service("server", ADDRESS, "serve", "--port", self.port) as server:
            server.start()
            yield

    @contextmanager
    def workers(self, count: int) -> Iterator[None]:
        """Each is a `trialstats worker` of its own that does one thing at a time."""
        with ExitStack() as stack:
            workers = [self._service(f"worker-{n}", r"ready\.", "worker", "--concurrency", 1) for n in range(count)]
            for worker in workers:
                stack.enter_context(worker).launch()
            for worker in workers:
                worker.start()
            yield

    def _service(self, name: str, ready: str, *arguments: object) -> services.Service:
        return services.Service(name, [*TRIALSTATS, *arguments], self.folder, ready, cwd=self.folder)


def start_django(folder: Path, **settings: str) -> None:
    """A benchmark must never write to a real server's database, or use its queue, key or mail server."""
    own = environment(**settings)
    os.environ.clear()
    os.environ.update(own)
    startup.start_django(folder / "data")
    startup.migrate()


@contextmanager
def deployed() -> Iterator[Deployment]:
    """This process joins it too, so models can be imported inside."""
    with TemporaryDirectory(prefix="trialstats-benchmark-") as name, ExitStack() as stack:
        folder = Path(name)
        try:
            postgres, redis = (stack.enter_context(each(folder)) for each in (services.postgres, services.redis))
        except pytest.skip.Exception as missing:
            raise SystemExit(f"This benchmark cannot run: {missing}.") from None
        start_django(folder, DATABASE_URL=postgres.url, REDIS_URL=redis.url)
        yield Deployment(folder, free_port())
