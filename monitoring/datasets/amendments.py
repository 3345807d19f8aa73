"""What each amendment changed, why, and whether its author could have seen unblinded data."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.audit.trail import has_seen_unblinded
from monitoring.datasets.models import PlanVersion, Sight

CONTEXT_LINES = 3


def sight_of(author: User, trial: Trial) -> str:
    if trial.unblinded_at:
        return Sight.FINAL_UNBLINDING
    if Membership.objects.ever_held().closed().filter(trial=trial, user=author).exists():
        return Sight.CLOSED_ROLE
    return Sight.EXPOSURE if has_seen_unblinded(author, trial) else ""


@dataclass(frozen=True)
class Amendment:
    """A version as one person may know it."""

    version: PlanVersion
    reason: str
    reason_is_closed: bool
    sight: Sight | None
    whole: bool
    """Whether nothing is kept from this reader, so that no `sight` means none."""

    @property
    def shows_closed(self) -> bool:
        return self.sight is Sight.EXPOSURE or bool(self.reason and self.reason_is_closed)


def as_known_to(user: User, trial: Trial, versions: list[PlanVersion]) -> list[Amendment]:
    """An unblinded author's reason may give results away. A blinded author's exposure tells what their upload held."""
    whole = rules.see_closed_history.allows(user, trial)
    known = []
    for version in versions:
        sight = Sight(version.author_sight) if version.author_sight else None
        closed = sight is Sight.CLOSED_ROLE and not trial.unblinded_at
        reason = version.reason if whole or not closed else ""
        known.append(Amendment(version, reason, closed, sight if whole or sight is not Sight.EXPOSURE else None, whole))
    return known


@dataclass(frozen=True)
class Line:
    change: str
    """`removed`, `added`, or nothing."""
    before: int | None
    after: int | None
    text: str


@dataclass(frozen=True)
class Passage:
    place: str
    """The entries of the plan that its first change lies within."""
    lines: list[Line]


def difference(earlier: str, later: str) -> list[Passage]:
    old, new = earlier.splitlines(), later.splitlines()
    passages = []
    for group in SequenceMatcher(None, old, new, autojunk=False).get_grouped_opcodes(CONTEXT_LINES):
        lines = []
        for kind, i, i_end, j, j_end in group:
            if kind == "equal":
                lines += [Line("", i + step + 1, j + step + 1, old[i + step]) for step in range(i_end - i)]
            else:
                lines += [Line("removed", at + 1, None, old[at]) for at in range(i, i_end)]
                lines += [Line("added", None, at + 1, new[at]) for at in range(j, j_end)]
        first = next(line for line in lines if line.change)
        within = _enclosing(old[: first.before] if first.before else new[: first.after])
        passages.append(Passage(" / ".join(reversed(list(within))), lines))
    return passages


def _enclosing(lines: list[str]) -> Iterator[str]:
    """The lines that the last one is indented under, innermost first."""
    depth = _indent(lines[-1])
    for line in reversed(lines):
        if _indent(line) < depth and line.strip() and not line.lstrip().startswith("#"):
            depth = _indent(line)
            yield line.strip().removeprefix("- ").removesuffix(":")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
