"""Every kind of output, under the name that a plan gives it."""

from analyses.outputs.binary import Binary
from analyses.outputs.consort import Consort
from analyses.outputs.kind import Kind
from analyses.outputs.recruitment import Recruitment
from analyses.outputs.summary import Summary

KINDS: dict[str, type[Kind]] = {
    "binary": Binary,
    "consort": Consort,
    "recruitment": Recruitment,
    "summary": Summary,
}
