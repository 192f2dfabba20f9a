"""Gauss rules for integrands that are singular at, or close to, the end of their interval."""

import math
from functools import lru_cache

import numpy as np

from wavetank.arrays import Indices, Reals

NODES = 8  # good to 1e-12 on a panel as far from a singularity as it is long


def gauss_rules(exponents: Reals) -> tuple[Reals, Reals]:
    """Rows of nodes and weights on (0, 1), for t^exponent times a smooth function.

    SciPy's `roots_jacobi` makes one rule at a time, and its import would add 0.3 s to a run.
    """
    n, exponent = np.arange(1, NODES), exponents[:, None]
    s = 2 * n + exponent
    jacobi = np.zeros((exponents.size, NODES, NODES))
    jacobi[:, 0, 0] = exponents / (exponents + 2)
    jacobi[:, n, n] = exponent**2 / (s * (s + 2))
    jacobi[:, n, n - 1] = 2 * n * (n + exponent) / (s * np.sqrt(s**2 - 1))
    roots, vectors = np.linalg.eigh(jacobi)  # Golub and Welsch
    nodes = (1 + roots) / 2
    return nodes, vectors[:, 0] ** 2 / ((exponent + 1) * nodes**exponent)


@lru_cache(maxsize=4096)
def gauss_rule(exponent: float = 0.0) -> tuple[Reals, Reals]:
    nodes, weights = gauss_rules(np.array([exponent]))
    return nodes[0], weights[0]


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


def graded_rules(
    lengths: Reals, clearances: Reals, end_rules: tuple[Reals, Reals]
) -> tuple[Indices, Reals, Reals]:
    """`graded_rule` for many intervals at once: each node's interval, its place and its weight."""
    first = np.minimum(lengths, clearances)
    doublings = np.ceil(np.log2(lengths / first)).astype(int)
    owners = np.repeat(np.arange(lengths.size), doublings + 1)
    ranks = np.arange(owners.size) - np.searchsorted(owners, owners)
    growth = ((lengths / first) ** (1 / np.maximum(doublings, 1)))[owners]
    ends = first[owners] * growth**ranks
    starts = np.where(ranks, ends / growth, 0.0)
    nodes, weights = (np.tile(part, (owners.size, 1)) for part in gauss_rule())
    nodes[ranks == 0], weights[ranks == 0] = end_rules
    widths = (ends - starts)[:, None]
    places = starts[:, None] + widths * nodes
    return np.repeat(owners, NODES), places.ravel(), (widths * weights).ravel()
