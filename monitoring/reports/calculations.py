"""What a worker asks of its runner. Nothing here uses the database, or a stored file.

A run's view stays in memory between its steps, so each worker reads and derives the extract once.
"""

import pickle
import threading
import zlib
from base64 import b64decode, b64encode
from datetime import date
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

from analyses.blinding import View
from analyses.results import Results

if TYPE_CHECKING:
    from analyses.code import Code
    from analyses.extract.dataset import Dataset
    from analyses.outputs.building import Built
    from analyses.plan.schema import Plan

MOST_HELD = 2
"""A large run's view, and that of a small one which has overtaken it."""
IDLE_SECONDS = 30


class Inputs(NamedTuple):
    plan_text: str
    plan_name: str
    view: View
    cutoff: date
    code: "Code | None"


class MixedSoftware(Exception):
    """A report names one version of each library, so all its outputs must have come from those."""


class _Held(NamedTuple):
    plan: "Plan"
    data: "Dataset"


_held: dict[UUID, _Held] = {}
_forgetting: dict[UUID, threading.Timer] = {}


def outline(inputs: Inputs) -> list[list[int]]:
    from analyses import engine

    return engine.outline(_plan(inputs.plan_text, inputs.plan_name), inputs.view)


def read(run_id: UUID, inputs: Inputs, folder: Path) -> None:
    from analyses import engine

    for oldest in list(_held)[: 1 - MOST_HELD]:
        _held.pop(oldest, None)
    plan = _plan(inputs.plan_text, inputs.plan_name)
    _hold(run_id, _Held(plan, engine.cut(plan, folder, inputs.view, inputs.cutoff, inputs.code)))


def build(run_id: UUID, place: int, drawn_on: list[str]) -> str | None:
    """None if the run's view must be read first."""
    from analyses import engine

    if not (held := _held.pop(run_id, None)):
        return None
    built = engine.build_output(*held, place, [_unpacked(each) for each in drawn_on])
    _hold(run_id, held)
    # Pickled, because JSON would not give back every type exactly. Encryption vouches for what is unpickled.
    return _stamp() + b64encode(zlib.compress(pickle.dumps(built), 1)).decode()


def assemble(run_id: UUID, outputs: list[str]) -> bytes | None:
    """None if the run's view must be read first."""
    from analyses import engine

    if not (held := _held.pop(run_id, None)):
        return None
    return engine.assemble(*held, [_unpacked(each) for each in outputs]).model_dump_json().encode()


def document(results: Results, ending: str) -> bytes:
    from analyses.report.formats import FORMATS

    return FORMATS[ending].render(results)


def derived_data(inputs: Inputs, folder: Path, mark: str) -> bytes:
    from analyses import engine

    plan = _plan(inputs.plan_text, inputs.plan_name)
    archive = BytesIO()
    with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        for name, text in engine.derived_files(plan, folder, inputs.view, inputs.cutoff, inputs.code).items():
            # A table that has left its archive must still say what it is.
            zipped.writestr(f"{mark}-{name}", text)
    return archive.getvalue()


@lru_cache(maxsize=8)
def _plan(text: str, file_name: str) -> "Plan":
    from analyses import engine

    return engine.load_plan(text, file_name)


def _hold(run_id: UUID, held: _Held) -> None:
    """Nothing tells this process that a run has ended elsewhere, so a view that lies unused is dropped."""
    if earlier := _forgetting.pop(run_id, None):
        earlier.cancel()
    _held[run_id] = held
    _forgetting[run_id] = timer = threading.Timer(IDLE_SECONDS, _forget, [run_id])
    timer.daemon = True
    timer.start()


def _forget(run_id: UUID) -> None:
    _held.pop(run_id, None)
    _forgetting.pop(run_id, None)


def _stamp() -> str:
    from analyses import engine

    return f"{engine.software()}\n"


def _unpacked(text: str) -> "Built":
    if not text.startswith(stamp := _stamp()):
        raise MixedSoftware
    built: Built = pickle.loads(zlib.decompress(b64decode(text.removeprefix(stamp))))
    return built
