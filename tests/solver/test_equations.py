import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import Oracle, contracting_piston, flat_bed
from wavetank import load_case
from wavetank.maps.ends.piston import ContractingPiston
from wavetank.maps.fixed.flat import FlatBed
from wavetank.setup.plan import make_plan
from wavetank.simulation.simulation import Simulation
from wavetank.solver.equations import Equations
from wavetank.solver.physics import Fluid, Losses
from wavetank.spectral.grid import Grid
from wavetank.waves.motion import Sinusoid


def random_state(grid, seed, size):
    random = np.random.default_rng(seed)
    state = random.normal(size=(2, grid.modes, 2)) @ [1, 1j] / (1 + np.arange(grid.modes)) ** 2.5
    state[:, 0] = state[:, 0].real
    return size * (state if grid.periodic else state.real.copy())


@pytest.mark.parametrize("ends", ["periodic", "walls", "piston"])
@given(
    seed=st.integers(0, 1000),
    modes=st.sampled_from([8, 21, 64, 300]),
    padding=st.sampled_from([1, 1.5, 4.5]),
    depth=st.sampled_from([0.3, 2.0, 40.0]),
    tension=st.sampled_from([0.0, 0.02]),
)
def test_the_fast_path_equals_the_oracle(ends, seed, modes, padding, depth, tension):
    length, periodic, motion = 10.0, ends == "periodic", Sinusoid(0.2, 1.3)
    tank, formulas = FlatBed(0.0, length, depth, periodic), flat_bed
    if ends == "piston":
        tank, formulas = ContractingPiston(tank, motion), contracting_piston(length, depth, motion)
    grid, current = Grid(length, modes, periodic, padding), 0.4 * periodic
    losses = Losses(
        lambda x: (x / length) ** 2, beach_wavenumber=0.5, modal_rate=3.0, modal_taper=0.9
    )
    equations = Equations(tank, grid, Fluid(9.81, 1000.0, tension, current), losses)
    oracle = Oracle(
        *(formulas, length, depth, modes, grid.size, periodic, ends == "piston"),
        *(9.81, tension, current, 3.0, 0.9, losses.beach, 0.5),
    )
    state, rates = random_state(grid, seed, 0.05), equations.new_state()

    equations(0.7, state, rates)

    expected = oracle.to_series(oracle(0.7, oracle.from_series(state)))
    assert np.abs(rates - expected).max() < 1e-11 * np.abs(expected).max()


@pytest.mark.parametrize("paddle", ["piston", "flap, hinge_depth: 0.8"])
def test_a_step_allocates_no_arrays(write_case, paddle):
    path = write_case(f"""
        geometry: {{kind: step, length: 20, position: 9, depths: [1, 0.6]}}
        wavemaker: {{kind: {paddle}, motion: {{kind: regular, period: 1.5, height: 0.01}}}}
        numerics: {{modes: 2048}}
        time: {{duration: 1}}
    """)
    stepper = Simulation(make_plan(load_case(path))).stepper
    stepper.advance()
    tracemalloc.start()
    for _ in range(5):
        stepper.advance()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < stepper.state[0].nbytes / 4
