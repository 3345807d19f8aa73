"""With PostgreSQL, Redis and two Celery workers."""

from tests.system import services
from tests.system.faults.scenarios.database import *  # noqa: F403
from tests.system.faults.scenarios.full_disk import *  # noqa: F403
from tests.system.faults.scenarios.presses import *  # noqa: F403

SERVICES = [services.postgres, services.redis]
