import tracemalloc
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import Oracle, contracting_piston, flat_bed
from wavetank import load_case
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.tank import Tank
from wavetank.parts.beach.term import Beaches
from wavetank.parts.paddle.end import PaddleEnd
from wavetank.parts.paddle.piston_map import LevelPiston
from wavetank.parts.tension import Tension
from wavetank.setup.assembly import assemble
from wavetank.setup.instruments import instruments_of
from wavetank.setup.plan import make_plan
from wavetank.simulation.recorder import Recorder
from wavetank.simulation.simulation import Simulation
from wavetank.solver.components import End
from wavetank.solver.equations import Equations
from wavetank.solver.model import Model
from wavetank.solver.physics import Fluid
from wavetank.solver.terms.modal import ModalDamping, ModalProfile
from wavetank.spectral.grid import Grid
from wavetank.waves.beaches import BeachProfile, BeachRamp
from wavetank.waves.motion import Sinusoid
from wavetank.waves.paddles import PistonFace


def random_state(grid, seed, size):
    random = np.random.default_rng(seed)
    state = random.normal(size=(2, grid.modes, 2)) @ [1, 1j] / (1 + np.arange(grid.modes)) ** 2.5
    state[:, 0] = state[:, 0].real
    return size * (state if grid.periodic else state.real.copy())


def assert_rates_equal(model, oracle, waves):
    rates = model.new_state()
    Equations(model)(0.7, model.new_state().with_waves(waves), rates)
    expected = oracle.to_series(oracle(0.7, oracle.from_series(waves)))
    assert np.abs(rates.waves - expected).max() < 1e-11 * np.abs(expected).max()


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
    tank, formulas, left = Tank(FlatBed(0.0, length, depth, periodic)), flat_bed, End("left")
    if ends == "piston":
        tank, formulas = (
            Tank(tank.bed, LevelPiston(depth)),
            contracting_piston(length, depth, motion),
        )
        left = PaddleEnd("left", PistonFace(), motion, depth)
    grid, current = Grid(length, modes, periodic, padding), 0.4 * periodic
    beach = BeachProfile([BeachRamp(2.0, 9.0, 1.0)], wavenumber=0.5)
    modal = ModalDamping(ModalProfile(grid.k_max, rate=3.0, taper=0.9), grid)
    terms = [modal, Beaches(beach, grid.xi), Tension(grid)]
    model = Model(tank, grid, Fluid(9.81, 1000.0, tension, current), left, End("right"), terms)
    oracle = Oracle(
        *(formulas, length, depth, modes, grid.size, periodic, ends == "piston"),
        *(9.81, tension, current, 3.0, 0.9, beach.strength, 0.5),
    )
    assert_rates_equal(model, oracle, random_state(grid, seed, 0.05))


FLAP = "{kind: flap, hinge_depth: 0.8, motion: {kind: regular, period: 2, height: 0.1, ramp: 0}}"


@pytest.mark.parametrize(
    "changes",
    [
        ["geometry={kind: step, length: 10, position: 4, depths: [1, 0.4]}", f"wavemaker={FLAP}"],
        ["geometry.ends=periodic", "physics.current=0.4"],
        ["geometry.depth=1 - 0.3*exp(-(x - 5 - t)^2)"],
    ],
    ids=["flap and step", "current over ripples", "slide"],
)
def test_it_equals_the_oracle_where_the_map_stretches_and_turns(write_case, changes):
    path = write_case("""
        geometry: {kind: smooth, length: 10, depth: 1 - 0.3*sin(0.6*pi*x)}
        damping: {beach: {start: 6, end: 10}, absorbing_walls: none}
        numerics: {modes: 48}
        time: {duration: 1}
    """)
    plan = make_plan(load_case(path, changes))
    model, tank, grid = assemble(plan), plan.tank, plan.grid
    pose, beach = model.pose(0.7, model.new_state()), model.find(Beaches)[0].profile
    assert np.ptp(np.angle(tank.at(pose, grid.xi - 0.1j).slope)) > 0.01
    oracle = Oracle(
        *(lambda t, where: tank.at(pose, where), tank.length, tank.depth, 48, grid.size),
        *(tank.periodic, bool(plan.case.settings.wavemaker), 9.81, 0.0, plan.fluid.current),
        *(plan.modal.rate, plan.modal.taper),
        *(lambda xi: beach.strength(tank.bed.rest_places(0.0, xi)), beach.wavenumber),
    )
    assert_rates_equal(model, oracle, random_state(grid, 1, 0.05))


@pytest.mark.parametrize("paddle", ["piston", "flap, hinge_depth: 0.8"])
def test_whole_steps_allocate_no_arrays(write_case, paddle):
    """Their budgets, gauges, loads and adjustments are included, and those of every eighth."""
    path = write_case(f"""
        physics: {{surface_tension: 0.07}}
        geometry: {{kind: step, length: 20, position: 9, depths: [1, 0.6]}}
        wavemaker: {{kind: {paddle}, motion: {{kind: regular, period: 1.5, height: 0.01}}}}
        damping: {{beach: {{start: 15, end: 20}}}}
        numerics: {{modes: 4096}}
        time: {{duration: 1}}
        output: {{gauges: {{x: [3, 12]}}}}
    """)
    simulation = Simulation(make_plan(load_case(path)))
    instruments = list(instruments_of(simulation.plan, simulation.model))
    recorder = Recorder(simulation, instruments, SimpleNamespace(counts=Counter()))

    def take_steps(count):
        for _ in range(count):
            simulation.adjust()
            simulation.step()
            recorder.sample()
            recorder.record_events()

    take_steps(9)
    tracemalloc.start()
    take_steps(17)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < simulation.stepper.state.waves[0].nbytes / 4
