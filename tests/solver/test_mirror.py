"""A tank and its mirror image give the same records, loads and budgets."""

import numpy as np
import pytest

import wavetank

LENGTH, DEPTH = 6, 0.4
FLAT, BEACH = [[0, DEPTH], [LENGTH, DEPTH]], [[3.5, DEPTH], [LENGTH, -0.3]]
BAR = [[3.5, DEPTH], [4.2, 0.12], [4.6, 0.12], [5, 0.3]]
CREST = [[3.5, DEPTH], [4.8, -0.02], [4.9, -0.02], [5.4, 0.2]]
# The bed, the walls that absorb, the height of a hump, and the cut-off of a wedge. Humps over 0.5 m
# break.
TANKS = [
    (FLAT, [], 0.55, None),
    (BAR, ["right"], 0.2, None),
    (FLAT, ["left", "right"], 0.55, None),
    (BEACH, ["left"], 0.15, 0.03),
    (CREST, ["right"], 0.2, None),
]


def random_case(seed, mirrored):
    def x(along):
        return LENGTH - along if mirrored else along

    def side(name):
        return {"left": "right", "right": "left"}[name] if mirrored else name

    bed, open_ends, height, cutoff = TANKS[seed % len(TANKS)]
    draw = np.random.default_rng(seed).uniform
    walls = ["left"] if bed is BEACH else ["left", "right"]
    parts = [{"name": wall, "wall": side(wall)} for wall in walls]
    parts.append({"name": "bed", "x": sorted([x(1), x(4.4)])})
    absorbing = "both" if open_ends[1:] else side(open_ends[0]) if open_ends else "none"
    hump = f"{height * draw(1, 1.1)} * exp(-8 * (x - {x(draw(2, 2.8))})^2)"
    friction = {"width": draw(0.1, 0.5), "drag": draw(0, 0.03)}
    points = sorted([x(along), depth] for along, depth in bed)
    return {
        "geometry": {"kind": "polygon", "length": LENGTH, "points": points},
        "initial": {"kind": "profile", "elevation": hump},
        "damping": {"friction": friction, "absorbing_walls": absorbing},
        "numerics": {"modes": 128, "cutoff_depth": cutoff},
        "time": {"duration": 1.6},
        "output": {
            "gauges": {"x": [x(0), x(2), x(4.4)], "interval": 0.1},
            "probes": {"points": [[x(0), -0.2], [x(4.4), -0.08]]},
            "loads": {"parts": parts},
            "diagnostics": {"interval": 0.4},
            "surface": False,
            "field": False,
        },
    }


@pytest.mark.parametrize("seed", range(len(TANKS)))
def test_a_mirror_image_has_the_same_records(seed):
    one, other = (wavetank.run(random_case(seed, mirrored)) for mirrored in (False, True))
    even = "gauges/elevation", "probes/pressure", "probes/v", "loads/force_y"
    even += tuple(
        name for name in ("shoreline/y", "overtopping/volume") if name.split("/")[0] in one
    )
    odd = "probes/u", "loads/force_x", "loads/moment"
    for name in even + odd:
        mirrored = -other[name] if name in odd else other[name]
        assert one[name] == pytest.approx(mirrored, abs=1e-5 * np.ptp(one[name])), name
    budget, mirrored = one["diagnostics"], other["diagnostics"]
    for name in budget:
        assert budget[name] == pytest.approx(mirrored[name], abs=1e-6 * budget["energy"][0]), name
    assert one["breaking"].n_frames == other["breaking"].n_frames
    assert one["breaking"].n_frames or TANKS[seed % len(TANKS)][2] < 0.5
