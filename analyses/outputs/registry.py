"""Every kind of output, under the name that a plan gives it."""

from analyses.outputs.kind import Kind

KINDS: dict[str, type[Kind]] = {}
