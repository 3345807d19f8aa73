"""The words in which tests/monitoring/routes says who may use each route."""

from dataclasses import dataclass, field, replace

COORDINATOR = {"coordinator"}
TRIAL_STATISTICIAN = {"trial_statistician"}
INDEPENDENT = {"independent_statistician"}
STATISTICIANS = TRIAL_STATISTICIAN | INDEPENDENT
CLOSED = INDEPENDENT | {"dmc_chair", "dmc_member"}
BLINDED = COORDINATOR | TRIAL_STATISTICIAN | {"tmg_member", "tsc_member"}
MEMBERS = CLOSED | BLINDED
SIGNED_IN = MEMBERS | {"outsider", "other_trial", "superuser"}
EVERYONE = SIGNED_IN | {"signed_out"}
NO_ONE = set()

NO_TOKEN = 401
PAGE, ACCEPTED, DONE, FORBIDDEN, HIDDEN, WRONG_METHOD, SIGN_IN = 200, 202, 302, 403, 404, 405, "sign in"

# The states of a trial. In all but the second, its DMC reads unblinded reports.
STATES = RUNNING, RUNNING_CODED, LOCKED, UNBLINDED = "running", "running coded", "locked", "unblinded"


@dataclass
class Answer:
    """Those `allowed` get `get` and `post`; others who `know` of the subject are forbidden; the rest get a 404.

    It holds in every state, unless `when` or `only` says otherwise:

        Answer("report", "closed_final", CLOSED).when(UNBLINDED, allowed=MEMBERS, unblinds=True).only(LOCKED, UNBLINDED)
    """

    route: str
    subject: str | None
    allowed: set
    know: set = frozenset()
    get: int = PAGE
    post: int = WRONG_METHOD
    public: bool = False
    unblinds: bool = False
    """Whether the page may show closed things to blinded roles. It counts only after final unblinding."""
    reads_plan: bool = False
    """Whether the page shows the plan to the trial statistician."""
    states: tuple = STATES
    differences: dict = field(default_factory=dict)

    def when(self, *states, **changes):
        changed = {state: self.differences.get(state, {}) | changes for state in states}
        return replace(self, differences=self.differences | changed)

    def only(self, *states):
        return replace(self, states=states)

    def in_state(self, state):
        return replace(self, **self.differences.get(state, {}))

    def expected(self, who, method):
        status = getattr(self, method)
        if who == "signed_out" and not self.public:
            return SIGN_IN
        if status == WRONG_METHOD or who in self.allowed:
            return status
        return FORBIDDEN if who in self.know else HIDDEN


FORM = {"post": PAGE}  # An empty form comes back with its errors.
ACTION = {"get": WRONG_METHOD, "post": DONE}
