"""Who enters a model, and with what covariates and groupings."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.estimation.design import Term, level_term, number_term
from analyses.estimation.response import Response
from analyses.extract.dataset import Mask
from analyses.extract.sample import Sample
from analyses.methods.fit import Codes, Floats, NotEstimable, Observations
from analyses.plan.models import Model, Rung
from analyses.plan.variables import ID


@dataclass(frozen=True)
class Frame:
    response: Response
    model: Model
    rung: Rung
    kept: Mask
    left_out: dict[str, int]
    """How many, for each reason."""
    leaves_out_more: bool
    """Whether the model's own needs, such as its covariates, leave out anyone else."""

    @classmethod
    def of(cls, response: Response, model: Model, rung: Rung, gaps: dict[str, Mask]) -> "Frame":
        """`gaps` are the caller's own reasons to leave rows out."""
        sample = response.sample
        covariates = rung.covariates if model.missing_covariates == "exclude" else []
        gaps = response.gaps | gaps
        given = set(gaps)
        for column in filter(None, [*covariates, *rung.random, model.cluster]):
            gaps[f"{sample.variable(column).label} missing"] = sample.absent(column)
        if response.time is not None and rung.method != "cox":
            gaps["no exposure" if response.family == "count" else "a time of zero"] = response.time <= 0
        kept, left_out = np.ones(len(sample), dtype=bool), {}
        for reason, gap in gaps.items():
            if count := int((kept & gap).sum()):
                left_out[reason] = count
            kept &= ~gap
        return cls(response, model, rung, kept, left_out, bool(left_out.keys() - given))

    @cached_property
    def sample(self) -> Sample:
        return self.response.sample.keep(self.kept)

    @property
    def y(self) -> Floats:
        return self.response.values[self.kept]

    @property
    def random(self) -> list[str]:
        """The columns with random intercepts, outer first."""
        repeated = self.response.visits is not None and ID not in self.rung.random
        return [*map(str, self.rung.random), *[ID] * repeated]

    def label(self, column: str) -> str:
        return label_of(self.response.sample, column)

    def term(self, column: str) -> Term:
        sample = self.sample
        if sample.variable(column).type == "number":
            return number_term(self.label(column), sample.numbers(column))
        return level_term(self.label(column), sample.levels(column))

    def observations(self, design: Floats) -> Observations:
        time = None if self.response.time is None else self.response.time[self.kept]
        random = self._groupings()
        return Observations(self.y, design, self._cluster(random), random, time)

    def _groupings(self) -> tuple[Codes, ...]:
        """An inner group is taken within its outer one, so that two sites may each have a surgeon 1."""
        found: list[Codes] = []
        outer = np.zeros(len(self.y), dtype=np.intp)
        for column in self.random:
            own = self.sample.levels(column).codes
            codes = _numbered(outer * (own.max() + 1) + own)
            if codes.max() == outer.max():
                where = " within each outer group" if found else ""
                raise NotEstimable(f"{self.label(column)} has only one level{where}, so cannot be a random effect")
            found.append(outer := codes)
        return tuple(found)

    def _cluster(self, random: tuple[Codes, ...]) -> Codes | None:
        """Clusters that lie within random groups are covered by a sandwich over those groups."""
        if not self.model.cluster:
            return None
        cluster = _numbered(self.sample.levels(self.model.cluster).codes)
        if not random or _nested(random[0], cluster):
            return cluster
        if _nested(cluster, random[0]):
            return random[0]
        raise NotEstimable("the clusters and the random effect's groups cut across each other")


def label_of(sample: Sample, column: str) -> str:
    return "participant" if column == ID else sample.variable(column).label


def _numbered(codes: Codes) -> Codes:
    return np.unique(codes, return_inverse=True)[1]


def _nested(inner: Codes, outer: Codes) -> bool:
    return len(np.unique(inner * (outer.max() + 1) + outer)) == int(inner.max()) + 1
