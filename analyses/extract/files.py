"""Which file of an extract holds a table."""

from pathlib import Path, PureWindowsPath

from analyses.extract.cells import Unreadable
from analyses.extract.findings import listed
from analyses.extract.readers import READERS


def locate(folder: Path, name: str) -> str:
    """The file's name within `folder`. A name with no supported ending stands for the one file that adds one."""
    # A Windows path splits at either slash, so a plan means the same on every system.
    given = PureWindowsPath(name)
    if given.anchor or ".." in given.parts or not given.name or "\0" in name:
        raise Unreadable("A table's `file` must be inside the extract's folder.")
    parent = folder.joinpath(*given.parts[:-1])
    files = sorted(path for path in parent.iterdir() if path.is_file()) if parent.is_dir() else []
    readable = [path for path in files if path.suffix.lower() in READERS]
    found = [path for path in readable if given.name in (path.name, path.stem)]
    if not found:
        raise Unreadable(_absence(given.name, files))
    if len(found) > 1:
        raise Unreadable(f"The table could be {listed([path.name for path in found])}. Name one with `file`.")
    if not found[0].resolve().is_relative_to(folder.resolve()):
        raise Unreadable("This is a link to a file outside the extract's folder. Copy the file in.")
    return found[0].relative_to(folder).as_posix()


def _absence(name: str, files: list[Path]) -> str:
    endings = ", ".join(READERS)
    near = [path for path in files if name.casefold() in (path.name.casefold(), path.stem.casefold())]
    if readable := [path.name for path in near if path.suffix.lower() in READERS]:
        return f"The extract has no such file. Did you mean `file: {readable[0]}`?"
    if near:
        return f"{near[0].name} is not in a format that can be read ({endings})."
    if Path(name).suffix.lower() in READERS:
        return "The extract has no such file."
    return f"The extract has no file of this name with a supported ending ({endings}). Add one, or name it with `file`."
