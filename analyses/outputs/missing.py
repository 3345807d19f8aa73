"""How a binary outcome that is missing counts: the worst and best cases."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from analyses.blinding import View
from analyses.extract.sample import Sample
from analyses.methods.fit import Floats
from analyses.plan.schema import Output, Plan
from analyses.plan.source import Flaw
from analyses.problems import suggestion

Assumed = Literal["event", "non-event"]
Missing = Assumed | dict[str, Assumed] | None

_COUNTED = {"event": "an event", "non-event": "a non-event"}


def missing_flaws(missing: Missing, output: Output, plan: Plan) -> Iterator[Flaw]:
    if not isinstance(missing, dict):
        return
    if any(entry.output is output for entry in plan.entries(View.OPEN)):
        yield Flaw(("missing",), "The open report has no arms, so it cannot treat missing outcomes arm by arm.")
    arms = [arm for factor in plan.design.factors for arm in plan.arms(factor)]
    for arm in missing:
        if arms.count(arm) != 1:
            yield Flaw(("missing", arm), f"'{arm}' is not an arm of exactly one factor.{suggestion(arm, arms)}")


def filled(sample: Sample, name: str, missing: Missing) -> Floats:
    assumed = np.full(len(sample), {"event": 1.0, "non-event": 0.0}.get(str(missing), np.nan))
    if isinstance(missing, dict):
        for factor in sample.factors:
            for arm, mask in sample.arms(factor).masks().items():
                if arm in missing:
                    assumed[mask] = missing[arm] == "event"
    values = sample.numbers(name)
    return np.where(np.isnan(values), assumed, values)


def missing_rule(missing: Missing) -> str:
    if isinstance(missing, dict):
        rules = "; ".join(f"{_COUNTED[assumed]} in {arm}" for arm, assumed in missing.items())
        return f"A missing outcome counts as {rules}."
    return f"A missing outcome counts as {_COUNTED[missing]}." if missing else "A missing outcome is left out."
