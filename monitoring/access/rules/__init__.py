"""May this person do this? Views, actions and tasks all ask here, and only roles in the trial count.

Each rule has a raising form, `rule.require(...)`, and a boolean built on it, `rule.allows(...)`.
"""

# ruff: noqa: F403
from monitoring.access.rules.archive import *
from monitoring.access.rules.audit import *
from monitoring.access.rules.blind import *
from monitoring.access.rules.data import *
from monitoring.access.rules.meetings import *
from monitoring.access.rules.people import *
from monitoring.access.rules.reports import *
from monitoring.access.rules.rule import *
from monitoring.access.rules.tokens import *
