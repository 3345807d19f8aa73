"""What goes into a regression and what comes out, the same for every model."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from analyses.methods.links import Link

Floats = NDArray[np.float64]
Codes = NDArray[np.intp]


class NotEstimable(Exception):
    """The data cannot support this estimate. The message is the reason, worded to follow a colon in a report."""


@dataclass(frozen=True)
class Observations:
    """Complete rows. The design has full rank, and its first column is the intercept."""

    y: Floats
    """For a time to event, 1 where the event happened and 0 where the time is censored."""
    design: Floats
    cluster: Codes | None = None
    """Asks for a sandwich variance. Numbered from 0, with no gaps. Each outer random group lies within one cluster."""
    random: tuple[Codes, ...] = ()
    """The groups that have random intercepts, outer first. Each is numbered like `cluster`, has two or more groups, and
    has each of them within one group of the one before."""
    time: Floats | None = None
    """A count's exposure, or the time to an event or censoring. Always positive."""


@dataclass(frozen=True)
class Fit:
    coefficients: Floats
    """One for each column of the design. A model with no intercept gives it as 0, with no variance."""
    covariance: Floats
    """The one to report: a sandwich where the method or the clustering calls for it. Its rows and columns are the
    coefficients and then the `sds`; those of a standard deviation that is treated as known hold zeros."""
    model_covariance: Floats
    """From the likelihood alone. Unlike a sandwich, it grows without limit when a coefficient does."""
    link: Link
    df: float = math.inf
    sds: tuple[float, ...] = ()
    """Of each random intercept, outer first."""
    offsets: Floats | float = 0.0
    """The predicted random effect in each row's linear predictor."""
    log_likelihood: float = math.nan
    ancillary: dict[str, float] = field(default_factory=dict)
    """A linear model's `residual_sd`, a negative binomial's `dispersion`, a Weibull's `shape`."""


def inverse(information: Floats) -> Floats:
    """Scaled first, because a separated term leaves its row many orders of magnitude smaller than the rest."""
    diagonal = np.diag(information)
    if np.all(np.isfinite(information)) and np.all(diagonal > 0):
        scale = np.outer(diagonal, diagonal) ** -0.5
        try:
            root = np.linalg.inv(np.linalg.cholesky(information * scale))
        except np.linalg.LinAlgError:
            pass
        else:
            return np.asarray(root.T @ root * scale)
    raise NotEstimable("the data do not determine all of the model's terms")


def sandwich(bread: Floats, scores: Floats, cluster: Codes | None) -> Floats:
    """HC0 from each row's score or, with clusters, from each cluster's, times G/(G-1)."""
    correction = 1.0
    if cluster is not None:
        count = int(cluster.max()) + 1
        if count < 2:
            raise NotEstimable("a cluster-robust variance needs more than one cluster")
        scores = np.column_stack([np.bincount(cluster, column) for column in scores.T])
        correction = count / (count - 1)
    influence = scores @ bread
    return np.asarray(influence.T @ influence * correction)
