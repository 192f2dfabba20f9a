"""What is recorded never changes the run."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wavetank
from wavetank.results.reader import read_report

FLAT = {"kind": "flat", "length": 6, "depth": 0.4}
BAR = {"kind": "polygon", "length": 6, "points": [[2.5, 0.4], [3.5, 0.1], [4, 0.1], [4.6, 0.4]]}
BEACH = {"kind": "polygon", "length": 6, "points": [[3, 0.4], [6, -0.25]]}
CREST = BAR | {"points": [[3, 0.4], [4, -0.01], [4.1, -0.01], [4.4, 0.2]]}
WAVES = {"kind": "regular", "period": 1.2, "height": 0.08, "ramp": 0.5}
PISTON = {"kind": "piston", "motion": WAVES}
HUMP = {"kind": "profile", "elevation": "0.1 * exp(-4 * (x - 2.5)^2)"}
SWAY = {"sway": {"kind": "regular", "period": 2, "amplitude": 0.02, "ramp": 1}}
TANKS = {
    "translating piston": {"wavemaker": PISTON | {"map": "translating"}},
    "absorbing flap": {
        "wavemaker": {"kind": "flap", "hinge_depth": 0.4, "absorption": True, "motion": WAVES},
        "damping": {"absorbing_walls": "right", "beach": {"start": 4, "end": 6}},
    },
    "bar": {"geometry": BAR, "initial": HUMP, "damping": {"friction": {"width": 0.5}}},
    "breaking current": {
        "geometry": FLAT | {"ends": "periodic"},
        "physics": {"current": 0.1, "surface_tension": 0.07},
        "initial": {"kind": "linear", "height": 0.25, "wavelength": 2},
    },
    "shaken": {"geometry": FLAT | {"motion": SWAY}},
    "moving bed": {
        "geometry": {"kind": "smooth", "length": 6, "depth": "0.4 - 0.02*cos(x)*min(t, 0.2)"}
    },
    "hos": {"initial": HUMP, "numerics": {"model": "hos", "order": 2, "modes": 24}},
    "shallows": {"geometry": CREST, "initial": HUMP, "damping": {"absorbing_walls": "right"}},
    "wedge": {
        "geometry": BEACH,
        "wavemaker": PISTON | {"absorption": True},
        "initial": HUMP,
        "numerics": {"cutoff_depth": 0.02, "modes": 96},
    },
}
INTERVALS = st.floats(0.1, 0.9)
OUTPUTS = st.fixed_dictionaries(
    {
        "surface": st.fixed_dictionaries({"interval": INTERVALS}),
        "field": st.fixed_dictionaries({"interval": INTERVALS, "levels": st.integers(2, 5)}),
        "probes": st.builds(
            lambda x: {"points": [[x, -0.02]], "interval": 0.13}, st.floats(1, 4.5)
        ),
        "loads": st.just({"parts": [{"name": "bed", "x": [1, 5]}, {"name": "a", "wall": "left"}]}),
        "diagnostics": st.fixed_dictionaries({"interval": INTERVALS}),
    }
)


@pytest.mark.parametrize("tank", TANKS)
def test_records_change_neither_the_steps_nor_the_answer(tank):
    case = {"geometry": FLAT, "time": {"duration": 2}, "numerics": {"modes": 64}} | TANKS[tank]
    gauges = {"gauges": {"x": [1.5, 4.5], "interval": 0.05}}
    nothing = {"surface": False, "field": False, "diagnostics": {"interval": 2}}
    bare = wavetank.run(case | {"output": gauges | nothing})
    assert bare["gauges/elevation"].std() > 1e-4

    @settings(max_examples=2)
    @given(OUTPUTS)
    def compare(output):
        if "ends" in case["geometry"]:  # a periodic tank has no wall
            output = output | {"loads": {"parts": output["loads"]["parts"][:1]}}
        recorded = wavetank.run(case | {"output": gauges | output})
        assert read_report(recorded)["steps"] == read_report(bare)["steps"]
        assert np.array_equal(recorded["gauges/elevation"], bare["gauges/elevation"])

    compare()
