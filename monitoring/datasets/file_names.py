"""The engine finds a table by its file's name, so an uploaded name must be harmless on any system."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePath

from analyses.problems import Problem

LONGEST = 200
UNSAFE = re.compile(r'[<>:"/\\|?*]|^[. ]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)


def name_problems(names: Sequence[str], endings: Collection[str]) -> Iterator[Problem]:
    seen = set()
    for name in names:
        if UNSAFE.search(name) or not name.isprintable() or len(name.encode()) > LONGEST:
            yield Problem(file=name, message="This name cannot be used. Rename the file with letters and digits.")
        elif PurePath(name).suffix.lower() not in endings:
            yield Problem(file=name, message=f"This kind of file cannot be read. Use one of: {', '.join(endings)}.")
        elif name.casefold() in seen:
            yield Problem(file=name, message="Two files have this name. Upload only one of them.")
        seen.add(name.casefold())
