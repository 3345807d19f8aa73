"""From an extract to the text of a plan."""

import json
from pathlib import Path

from analyses.extract import files
from analyses.extract.cells import Unreadable
from analyses.problems import Fault, Problem


def draft_plan(folder: Path, arm: str | None = None, *, blinded: bool = False) -> str:
    try:
        sources = [each for each in files.sources(folder) if each.name.casefold() != "allocation"]
        if not sources:
            raise Unreadable("There is no table here.")
        source = min(sources, key=lambda each: each.name != "participants")
        first, *rest = filter(None, files.read(folder, source, None).headers)
    except (Unreadable, OSError) as fault:
        raise Fault([Problem(file="The extract", message=files.reason_for(fault))]) from None
    lines = ["format: 1", "trial: {title: Untitled trial}", "tables:", "  participants:"]
    lines += [f"    file: {json.dumps(source.file)}", f"    id: {json.dumps(first)}", "    columns:"]
    for number, header in enumerate(rest, 1):
        access = "sealed" if header == arm else "closed"
        lines.append(f"      column_{number}: {{source: {json.dumps(header)}, type: text, access: {access}}}")
    lines += ["sections:", "  - title: Participants", "    open: true", "    outputs:"]
    return "\n".join([*lines, "      - {id: flow, kind: consort, steps: [{id: randomised}]}", ""])
