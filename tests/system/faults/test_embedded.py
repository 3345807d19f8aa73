"""With SQLite and the local worker."""

from tests.system.faults.scenarios.database import *  # noqa: F403
from tests.system.faults.scenarios.full_disk import *  # noqa: F403
from tests.system.faults.scenarios.presses import *  # noqa: F403

SERVICES = []
