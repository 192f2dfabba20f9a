"""Gauss rules for integrands that are singular at, or close to, the end of their interval."""

import math
from functools import lru_cache

import numpy as np

from wavetank.arrays import Reals

NODES = 8  # good to 1e-12 on a panel as far from a singularity as it is long


@lru_cache(maxsize=4096)
def gauss_rule(exponent: float = 0.0) -> tuple[Reals, Reals]:
    """Nodes and weights on (0, 1) for an integrand that is t^exponent times a smooth function."""
    n = np.arange(1, NODES)
    s = 2 * n + exponent
    diagonal = np.concatenate([[exponent / (exponent + 2)], exponent**2 / (s * (s + 2))])
    below = 2 * n * (n + exponent) / (s * np.sqrt(s**2 - 1))
    roots, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(below, -1))  # Golub and Welsch
    nodes = (1 + roots) / 2
    return nodes, vectors[0] ** 2 / ((exponent + 1) * nodes**exponent)


def graded_rule(length: float, clearance: float, exponent: float = 0.0) -> tuple[Reals, Reals]:
    """Nodes and weights on (0, length), in panels that double away from 0.

    The integrand goes as t^exponent at 0, and its next singularity is `clearance` away.
    """
    first = min(length, clearance)
    nodes, weights = gauss_rule(exponent)
    panels = math.ceil(math.log2(length / first))
    edges = first * (length / first) ** (np.arange(panels + 1) / max(panels, 1))
    widths = np.diff(edges)[:, None]
    plain_nodes, plain_weights = gauss_rule()
    return (
        np.append(first * nodes, edges[:-1, None] + widths * plain_nodes),
        np.append(first * weights, widths * plain_weights),
    )
