"""Stand-ins for the checks. They run in the checks' own process, which cannot import Django's models."""

import os

from analyses import limits
from analyses.blinding import Access
from analyses.extract import archives
from analyses.extract.files import Contents
from monitoring.datasets import checking


def crash(*arguments):
    os.abort()


def hoard(*arguments):
    bytearray(limits.READING_MEMORY)


def fail(plan, folder, *arguments):
    raise ValueError((folder / "participants.csv").read_text())


def fail_on_sealed_data(plan, folder, cutoff, ceiling):
    return fail(plan, folder) if ceiling is Access.SEALED else checking._check_extract(plan, folder, cutoff, ceiling)


def unpack(plan, folder):
    with archives.unpacked(Contents(folder).files[0]) as path:
        return path
