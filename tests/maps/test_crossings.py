import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from wavetank.maps.crossings import first_crossed, self_crossing


def meet(a, b, c, d):
    """By solving a + s(b − a) = c + t(d − c)."""
    matrix = [[(b - a).real, (c - d).real], [(b - a).imag, (c - d).imag]]
    shares = np.linalg.solve(matrix, [(c - a).real, (c - a).imag])
    return bool(((shares > 0) & (shares < 1)).all())


@given(st.integers(0, 2**32), st.integers(2, 40), st.floats(0, 2))
def test_the_first_crossing_is_that_of_trying_every_pair(seed, count, drift):
    line = np.cumsum(np.random.default_rng(seed).normal(size=(count, 2)) @ [1, 1j] + drift)
    pairs = ((i, j) for j in range(count - 1) for i in range(j - 1))
    crossings = ((i, j) for i, j in pairs if meet(*line[i : i + 2], *line[j : j + 2]))
    assert self_crossing(line) == next(crossings, None)


def test_passing_through_a_vertex_is_a_crossing_and_ending_on_a_side_is_not():
    line, tails = np.array([0, 1, 2 + 0j]), np.array([1 + 1j, 0.5 + 1j, 3 + 0j])
    heads = np.array([1 - 1j, 0.5, 4])
    assert (first_crossed(line, tails, heads) >= 0).tolist() == [True, False, False]
