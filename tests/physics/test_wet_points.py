"""A point in the water is never NaN, and a point out of it always is."""

import numpy as np
import pytest
from matplotlib.path import Path

import wavetank
from scripts.examples.runs import case_file
from wavetank.setup.plan import make_plan
from wavetank.simulation.simulation import Simulation
from wavetank.solver.probes import PointTracker
from wavetank.studies.sampling import elevation

KINDS = "flat", "step", "polygon", "overhang", "plate", "corners", "smooth", "rise", "slide", "pit"
SHORES = "left shore", "right shore", "berm", "bowl"
LENGTH = 12


def random_bed(kind, rng):
    a, b, c = (round(float(each), 3) for each in np.exp(rng.uniform(np.log(0.15), np.log(1.5), 3)))
    x, low = round(rng.uniform(4, 7), 3), min(a, b) / 2
    rise = f"rise: {{side: left, height: {a * rng.uniform(-0.5, 0.5)}, duration: 0.5}}"
    slide = f"min({a + 1}, {low} + 0.4 * abs(x - 1)) - {low / 2} * exp(-4 * (x - {x} - t)^2)"
    return {
        "flat": f"flat, depth: {a}",
        "step": f"step, position: {x}, depths: [{a}, {b}]",
        "polygon": f"polygon, points: [[3, {a}], [{x}, {b}], [{x}, {c}], [9, {a}]]",
        "overhang": f"polygon, points: [[{x}, {a}], [{x - a}, {low}], [9, {low}], [9, {a}]]",
        "pit": f"polygon, points: [[{x}, {low}], [{x}, 2], [{x + c}, 2], [{x + c}, {low}]]",
        "plate": f"polygon, points: [[{x}, {a}], [{x}, {low}], [{x}, {a}]]",
        "corners": f"corners, depth: {a}, angles: [60, -60, -60, 60], positions: [0, .3, 2, 2.3]",
        "smooth": f"smooth, depth: '{a} + {b} * sin(pi * x / 6)^4'",
        "rise": f"step, position: {x}, depths: [{a}, {b}], {rise}",
        "slide": f"smooth, depth: '{slide}'",
        "left shore": f"polygon, points: [[0, -0.3], [{x}, {a}]]",
        "right shore": f"polygon, points: [[{x + 3}, {a}], [12, -0.3]]",
        "berm": f"polygon, points: [[{x}, {a}], [9, -0.03], [10, -0.02], [12, -0.3]]",
        "bowl": f"smooth, depth: '{a} - {a + 0.3} * (x / 6 - 1)^2'",
    }[kind]


def random_case(kind, rng, is_shaken=False, cutoff="null"):
    bed, waves = (
        random_bed(kind, rng),
        "initial: {kind: profile, elevation: 0.04 * cos(pi * x / 3)}",
    )
    surroundings = [("walls", waves)]
    if is_shaken:
        shake = "{kind: regular, period: 1.5, amplitude: 0.02, ramp: 0.01}"
        bed += f", motion: {{sway: {shake}, heave: {shake}}}"
    elif kind not in ("rise", "slide", "left shore", "bowl"):
        motion = "motion: {kind: regular, period: 1.5, paddle_amplitude: 0.02, ramp: 0.1}"
        surroundings += [
            ("walls", f"wavemaker: {{kind: {paddle}, {motion}}}")
            for paddle in ("piston", "flap, hinge_depth: 0.14")
        ]
    if not is_shaken and kind not in ("step", "rise", "slide", *SHORES):
        surroundings.append(("periodic", waves))
    ends, waves = surroundings[rng.integers(len(surroundings))]
    return f"""
        geometry: {{length: {LENGTH}, start: 0, ends: {ends}, kind: {bed}}}
        {waves}
        time: {{duration: 1}}
        numerics: {{modes: 96, tolerance: 1e-4, cutoff_depth: {cutoff}}}
    """


def mistaken_points(snapshot, rng, count=300):
    """Points that were made from places in the water, and some that were drawn from all around."""
    flow, length = snapshot.flow, snapshot.flow.tank.length
    heights = rng.choice([0, 1e-3, 1 - 1e-6, *rng.uniform(size=9)], count)
    along = rng.choice([0, length, *rng.uniform(0, length, count // 2)], count)
    made = flow.at(along + 1j * flow.depth * (heights - 1) * (1 - 1e-6))
    mesh = flow.mesh(np.linspace(0, 1, 33), 1001)
    rim = flow.at(np.concatenate([mesh[0], mesh[:, -1], mesh[-1, ::-1], mesh[::-1, 0]])).z
    drawn = rng.uniform(0.2, LENGTH - 0.2, count) + 1j * rng.uniform(rim.imag.min(), 0.2, count)
    drawn = drawn[np.abs(drawn[:, None] - rim).min(axis=1) > 0.03]
    for low, high in filter(None, (end.span for end in snapshot.model.ends)):  # of the shallows
        drawn = drawn[(drawn.real < low) | (drawn.real > high)]
    solid = np.append(snapshot.model.bed_outline(flow.pose.t), [LENGTH - 9j, -9j])

    def inside(loop):
        return Path(np.c_[loop.real, loop.imag]).contains_points(np.c_[drawn.real, drawn.imag])

    known = inside(rim) != inside(solid)  # the rim cuts across the bed's corners
    points = np.concatenate([made.z, drawn[known], drawn.real + 1j])
    is_wet = np.concatenate([np.ones(count), inside(rim)[known], np.zeros(drawn.size)])
    found = PointTracker(snapshot, points).read()
    wrong = np.isfinite(found.pressure) != is_wet
    wrong[:count] |= np.abs(found.potential[:count] - made.potential) > 1e-5
    return points[wrong]


def mistaken_at_shores(snapshot, rng, count=200):
    """Points from the wall to beyond the water's edge: in the bed, on it, in water and in air."""
    flow, wrong = snapshot.flow, []
    bed = snapshot.model.bed_outline(snapshot.t)
    for along, end in zip((0, flow.tank.length), snapshot.model.ends, strict=True):
        if (edge := end.edge(snapshot.equations)) is not None or end.span:
            if end.span:
                x = rng.uniform(*end.span, count)
            else:
                contact = flow.at(np.array([complex(along)])).z[0]
                x = (contact + rng.uniform(0.001, 1.3, count) * (edge - contact)).real
            floor = np.interp(x, bed.real, bed.imag)
            depth = elevation(snapshot, x) - floor
            height = rng.choice([-0.05, 0, 0.999, 1.001, *rng.uniform(0, 1.3, 8)], count)
            points = x + 1j * (floor + height * np.where(depth > 1e-9, depth, 0.01))
            is_wet = (depth > 1e-9) & (height >= 0) & (height < 1)
            found = np.isfinite(PointTracker(snapshot, points).read()[:4])
            assert is_wet.any()
            wrong += points[(found != is_wet).any(axis=0)].tolist()
    return wrong


@pytest.mark.parametrize(
    ("kind", "seed", "is_shaken", "cutoff"),
    [
        *((kind, 0, False, "null") for kind in KINDS + SHORES),
        *((kind, 0, False, 0.01) for kind in SHORES),
        *(("overhang", 8, False, "null"), ("polygon", 1, True, "null"), ("bowl", 1, True, "null")),
    ],
)
def test_over_any_bed_a_point_reads_a_number_if_and_only_if_it_is_wet(
    kind, seed, is_shaken, cutoff, write_case
):
    rng = np.random.default_rng([seed, (KINDS + SHORES).index(kind)])
    case = random_case(kind, rng, is_shaken, cutoff)
    simulation = Simulation(make_plan(wavetank.load_case(write_case(case))))
    for _ in range(6):
        simulation.adjust()
        simulation.step()
    assert not mistaken_points(simulation.now, rng).tolist(), case
    assert not mistaken_at_shores(simulation.now, rng), case


def test_probes_over_a_moving_bed_far_from_level_are_found_at_once(simulate):
    result = simulate("""
        geometry: {kind: smooth, length: 60, depth: "2 - 1.8 * cos(pi * x / 60) - 1e-5 * t^2"}
        time: {duration: 0.01}
        numerics: {modes: 32}
        output: {probes: {points: [[7, -0.1], [22, -0.5], [40, -2]]}, diagnostics: {interval: 1},
                 surface: false, field: false}
    """)
    assert result["probes"]["pressure"][0] == pytest.approx([981, 4905, 19620], rel=0.01)


def test_points_are_found_inside_an_overturning_crest():
    case = wavetank.load_case(case_file("overturning"), ["numerics.tolerance=1e-4"])
    simulation = Simulation(make_plan(case))
    while simulation.now.least_cosine > -0.7:
        simulation.adjust()
        simulation.step()
    flow = simulation.now.flow
    points = flow.at(flow.mesh(np.array([0.99, 0.999, 0.9999]), 600)).z.ravel()
    assert np.isfinite(PointTracker(simulation.now, points).read().pressure).all()
