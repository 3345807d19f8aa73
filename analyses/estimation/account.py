"""Says in words who was analysed, who was left out, and which method gave an effect."""

from collections.abc import Sequence

from analyses.display.numbers import numbers
from analyses.estimation.frame import Frame, label_of
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import FITTERS, SCALES
from analyses.extract.sample import Sample
from analyses.plan.variables import PARTICIPANTS


def account(effect: Effect, sample: Sample, *, brief: bool = False) -> str:
    """`sample` gives the columns' labels. `brief` lets many estimates share a note: it leaves out the SDs of random
    effects, and the number analysed unless the model itself left some out.
    """
    tried = _tried(effect, sample)
    if (frame := effect.frame) is None:
        alike = len({why for _, why in effect.failures}) == 1
        return f"Not estimable: {effect.reason}." if alike else f"Not estimable. Tried {tried}."
    words = _method(effect, frame, sds=not brief)
    words = words[0].upper() + words[1:]
    if not brief or frame.leaves_out_more:
        words += f"; {who(frame)}"
    if effect.fitted and (redundant := effect.fitted.design.redundant):
        words += f". Dropped as constant or collinear: {', '.join(redundant)}"
    return f"{words}. Tried first: {tried}." if tried else f"{words}."


def notes_on(effects: Sequence[Effect], sample: Sample) -> list[str]:
    """A note for each effect of one table: brief ones, if that makes fewer."""
    full, brief = ([account(effect, sample, brief=short) for effect in effects] for short in (False, True))
    return brief if len(set(brief)) < len(set(full)) else full


def who(frame: Frame) -> str:
    rows = f"{len(frame.y):,} {rows_of(frame.sample)} of " if frame.sample.table != PARTICIPANTS else ""
    words = f"{rows}{len(frame.sample.people()):,}{' participants' * bool(rows)} analysed"
    reasons = " and ".join(f"{count:,} with {why}" for why, count in frame.left_out.items())
    return f"{words}, leaving out {reasons}" if reasons else words


def rows_of(sample: Sample) -> str:
    """What a table's rows are called in a sentence."""
    label = sample.data.plan.tables[sample.table].label or "records"
    return label[0].lower() + label[1:] if label[1:].islower() else label


def _method(effect: Effect, frame: Frame, *, sds: bool) -> str:
    method, fitted = FITTERS[frame.rung.method], effect.fitted
    words = [method.description]
    if frame.rung.method == "bootstrap":
        words.append(f"with {frame.response.bootstrap.draws:,} draws and seed {frame.response.bootstrap.seed}")
    if fitted and fitted.fit.link is not SCALES[effect.measure].link:
        words.append("standardised")
    if effect.adjusted_for:
        words.append(f"adjusted for {', '.join(effect.adjusted_for)}")
    if fitted and frame.random:
        groups = " and ".join(
            frame.label(column) + f" (SD {numbers('{2g}', round(sd, 6))})" * sds
            for column, sd in zip(frame.random, fitted.fit.sds, strict=True)
        )
        words.append(f"with {method.random} for {groups}")
    elif frame.model.random:
        words.append("with no random effect")
    if fitted and frame.model.cluster:
        outer = fitted.observations.random and fitted.observations.cluster is fitted.observations.random[0]
        words.append(
            f"with variance robust to clustering by {frame.label(frame.random[0] if outer else frame.model.cluster)}"
        )
    return ", ".join(words)


def _tried(effect: Effect, sample: Sample) -> str:
    """Names a rung's terms only where the rungs differ in them, and does not repeat a list of covariates."""
    rungs = [each for each, _ in effect.failures] + ([effect.frame.rung] if effect.frame else [])
    said = []
    for place, (rung, why) in enumerate(effect.failures):
        words = FITTERS[rung.method].description
        if FITTERS[rung.method].random and any(each.random != rung.random for each in rungs):
            random = " and ".join(label_of(sample, column) for column in rung.random)
            words += f", random {random}" if random else ", no random effect"
        if any(each.covariates != rung.covariates for each in rungs):
            again = place > 0 and rungs[place - 1].covariates == rung.covariates
            covariates = "the same" if again else ", ".join(label_of(sample, column) for column in rung.covariates)
            words += f", adjusted for {covariates}" if rung.covariates else ", no covariates"
        said.append(f"{words} ({why})")
    return "; ".join(said)
