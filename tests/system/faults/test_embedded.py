"""With SQLite and two local workers."""
# ruff: noqa: F403

from tests.system.faults.scenarios.database import *
from tests.system.faults.scenarios.full_disk import *
from tests.system.faults.scenarios.presses import *
from tests.system.faults.scenarios.sharing import *
from tests.system.faults.scenarios.stopping import *
from tests.system.faults.scenarios.workers import *

SERVICES = []
