"""Each of these fails without its guard. The guards overlap, so some cases turn others down.

Those for sharp crests, jets and the lid are in `test_high_crests.py`, and that for the lid over
a beach is the wedge's test of Synolakis' law.
"""

import numpy as np

from tests.measures import elevation
from wavetank.results.summary import conservation


def beach(run, height, cutoff, modes, duration):
    """A solitary wave meets a slope of 1 in `run`."""
    return f"""
        geometry:
          kind: polygon
          length: {6 + 1.8 * run}
          points: [[6, 1], [{6 + 1.8 * run}, -0.8]]
        initial: {{kind: solitary, height: {height}, position: 5}}
        numerics: {{cutoff_depth: {cutoff}, modes: {modes}}}
        time: {{duration: {duration}}}
        output: {{surface: false, field: false, diagnostics: {{interval: 0.2}}}}
    """


def energy_error(result):
    return conservation(result["diagnostics"])["energy_error"]


def test_a_film_stays_on_a_bar_that_drains_to_both_sides(simulate):
    result = simulate("""
        geometry: {kind: smooth, length: 1, depth: 0.1 - 0.08*exp(-((x - 0.5)/0.12)^2)}
        initial: {kind: profile, elevation: -0.03*(1 - exp(-((x - 0.5)/0.25)^2))}
        numerics: {modes: 128}
        time: {duration: 1}
        output: {gauges: {x: [0.5]}, surface: false, field: false, diagnostics: {interval: 0.2}}
    """)
    assert 0.001 < 0.02 + elevation(result).min() < 0.004
    assert energy_error(result) < 0.005


def test_the_water_stays_in_contact_with_a_wedge_that_draws_back(simulate):
    assert energy_error(simulate(beach(2, 0.2, 0.03, 192, 3.5), "damping.breaking=stop")) < 0.01


def test_a_backwash_on_a_steep_slope_is_smoothed_behind_the_wedge(simulate):
    result = simulate(beach(1.2, 0.45, 0.08, 128, 3))
    assert result.status == "finished"
    on_a_wall = 2 * 0.45 + 0.45**2 / 2  # Su and Mirie (1980)
    assert on_a_wall < result["shoreline"]["y"].max() < 2 * on_a_wall


def test_modal_damping_keeps_up_with_a_swash(simulate):
    result = simulate(beach(2, 0.5, 0.02, 128, 3.5), "damping.modal.strength=0.01")
    assert energy_error(result) < 0.01


def test_the_volume_that_a_coarse_grid_loses_at_a_flap_is_put_back(simulate):
    diagnostics = simulate("""
        geometry: {kind: flat, length: 4, depth: 0.5}
        wavemaker: {kind: flap, hinge_depth: 0.4, motion: {kind: regular, period: 1, height: 0.1}}
        numerics: {modes: 48}
        time: {duration: 10}
        output: {surface: false, field: false, diagnostics: {interval: 0.5}}
    """)["diagnostics"]
    assert np.ptp(diagnostics["volume"]) < 0.3 * np.ptp(diagnostics["volume_added"])
