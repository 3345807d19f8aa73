"""What goes into a regression and what comes out, the same for every model."""

import math
from dataclasses import dataclass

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
    design: Floats
    cluster: Codes | None = None
    """Numbered from 0, with no gaps."""


@dataclass(frozen=True)
class Fit:
    coefficients: Floats
    covariance: Floats
    """The one to report: a sandwich where the method or the clustering calls for it."""
    model_covariance: Floats
    """From the likelihood alone. Unlike a sandwich, it grows without limit when a coefficient does."""
    link: Link
    df: float = math.inf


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
