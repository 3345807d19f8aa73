"""The roles that a person can hold in a trial."""

from django.db import models


class Role(models.TextChoices):
    COORDINATOR = "coordinator", "Coordinator"
    TRIAL_STATISTICIAN = "trial-statistician", "Trial statistician"
    TMG_MEMBER = "tmg-member", "TMG member"
    TSC_MEMBER = "tsc-member", "TSC member"
    INDEPENDENT_STATISTICIAN = "independent-statistician", "Independent statistician"
    DMC_CHAIR = "dmc-chair", "DMC chair"
    DMC_MEMBER = "dmc-member", "DMC member"

    @property
    def is_closed(self) -> bool:
        """Whether its holder sees results by arm. Every other role is blinded."""
        return self in CLOSED_ROLES

    @property
    def duties(self) -> str:
        return _DUTIES[self]


CLOSED_ROLES = frozenset({Role.INDEPENDENT_STATISTICIAN, Role.DMC_CHAIR, Role.DMC_MEMBER})
STATISTICIANS = frozenset({Role.TRIAL_STATISTICIAN, Role.INDEPENDENT_STATISTICIAN})

_DUTIES = {
    Role.COORDINATOR: "Invites people, arranges meetings and reads released open reports.",
    Role.TRIAL_STATISTICIAN: "Uploads plans and extracts; runs open and dummy reports; releases open ones.",
    Role.TMG_MEMBER: "Reads released open reports for the Trial Management Group.",
    Role.TSC_MEMBER: "Reads released open reports for the Trial Steering Committee.",
    Role.INDEPENDENT_STATISTICIAN: "Uploads plans, extracts and the allocation; releases open and closed reports.",
    Role.DMC_CHAIR: "Reads released open and closed reports; records recommendations; decides on the code.",
    Role.DMC_MEMBER: "Reads released open and closed reports for the Data Monitoring Committee.",
}
