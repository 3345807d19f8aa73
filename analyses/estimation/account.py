"""Says in words who was analysed, who was left out, and which method gave an effect."""

from analyses.display.numbers import numbers
from analyses.estimation.frame import Frame
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import FITTERS, SCALES
from analyses.plan.models import Rung
from analyses.plan.variables import PARTICIPANTS


def account(effect: Effect) -> str:
    tried = "; ".join(f"{_rung(rung, effect)} ({why})" for rung, why in effect.failures)
    if (frame := effect.frame) is None:
        alike = len({why for _, why in effect.failures}) == 1
        return f"Not estimable: {effect.reason}." if alike else f"Not estimable. Tried {tried}."
    words = _method(effect, frame)
    words = f"{words[0].upper()}{words[1:]}; {who(frame)}"
    if effect.fitted and (redundant := effect.fitted.design.redundant):
        words += f". Dropped as constant or collinear: {', '.join(redundant)}"
    return f"{words}. Tried first: {tried}." if tried else f"{words}."


def who(frame: Frame) -> str:
    rows = f"{len(frame.y):,} records of " if frame.sample.table != PARTICIPANTS else ""
    words = f"{rows}{len(frame.sample.people()):,}{' participants' * bool(rows)} analysed"
    reasons = " and ".join(f"{count:,} with {why}" for why, count in frame.left_out.items())
    return f"{words}, leaving out {reasons}" if reasons else words


def _method(effect: Effect, frame: Frame) -> str:
    method, fitted = FITTERS[frame.rung.method], effect.fitted
    words = [method.description]
    if frame.rung.method == "bootstrap":
        words.append(f"with {frame.response.bootstrap.draws:,} draws and seed {frame.response.bootstrap.seed}")
    if fitted and fitted.fit.link is not SCALES[effect.measure].link:
        words.append("standardised")
    if effect.adjusted_for:
        words.append(f"adjusted for {', '.join(effect.adjusted_for)}")
    if fitted and frame.random:
        sds = zip(frame.random, fitted.fit.sds, strict=True)
        groups = " and ".join(f"{frame.label(column)} (SD {numbers('{2g}', round(sd, 6))})" for column, sd in sds)
        words.append(f"with {method.random} for {groups}")
    elif frame.model.random:
        words.append("with no random effect")
    if fitted and frame.model.cluster:
        outer = fitted.observations.random and fitted.observations.cluster is fitted.observations.random[0]
        words.append(
            f"with variance robust to clustering by {frame.label(frame.random[0] if outer else frame.model.cluster)}"
        )
    return ", ".join(words)


def _rung(rung: Rung, effect: Effect) -> str:
    """Names its terms only where the rungs differ in them."""
    rungs = [each for each, _ in effect.failures] + ([effect.frame.rung] if effect.frame else [])
    words = FITTERS[rung.method].description
    if FITTERS[rung.method].random and any(each.random != rung.random for each in rungs):
        words += f", random {' and '.join(rung.random)}" if rung.random else ", no random effect"
    if any(each.covariates != rung.covariates for each in rungs):
        words += f", adjusted for {', '.join(rung.covariates)}" if rung.covariates else ", no covariates"
    return words
