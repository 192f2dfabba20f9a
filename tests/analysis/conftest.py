from contextlib import nullcontext

import pytest

import wavetank
from wavetank.errors import RunError

CASES = {
    "piston": """
title: "Costs $5 \\\\ or $\\\\frac{6"
geometry: {kind: flat, length: 10, depth: 0.5}
wavemaker: {kind: piston, motion: {kind: regular, period: 1, height: 0.03}}
damping: {beach: {start: 6, end: 10}}
time: {duration: 32}
numerics: {modes: 256, tolerance: 1e-5}
output:
  gauges: {x: [3, 3.15, 3.4], interval: 0.025}
  probes: {points: [[3, -0.2], [3, 0.005]]}
  surface: {interval: 0.5}
  field: false
""",
    "overhang": """
geometry: {kind: polygon, length: 8, points: [[5, 1], [4, 0.5], [6, 0.5]]}
wavemaker: {kind: flap, hinge_depth: 0.7, motion: {kind: regular, period: 1.2, height: 0.04}}
time: {duration: 4}
numerics: {modes: 96, tolerance: 1.0e-6}
output: {gauges: {x: [2], interval: 0.05}, surface: {interval: 0.5}, field: false}
""",
    "rise": """
geometry:
  {kind: step, length: 8, position: 2, depths: [1, 1], rise: {side: left, height: 0.1, duration: 1}}
time: {duration: 2}
output: {gauges: {x: [3], interval: 0.05}, surface: {interval: 0.5}, field: false}
""",
    "shaken": """
geometry: {kind: smooth, length: 8, depth: "1 - 0.1 * exp(-(x - 4)^2) * min(t, 0.7)"}
time: {duration: 1.7}
output: {gauges: {x: [3], interval: 0.05}, surface: {interval: 0.5}, field: false}
""",
    "hos": """
geometry: {kind: flat, length: 4, depth: 1, ends: periodic}
initial: {kind: steady, height: 0.1, wavelength: 4}
time: {duration: 2}
numerics: {model: hos, modes: 32}
output: {gauges: {x: [3], interval: 0.05}, surface: {interval: 0.5}, field: false}
""",
    "overturned": """
geometry: {kind: flat, length: 6.3, depth: 3, ends: periodic}
initial: {kind: linear, height: 1.1, wavelength: 6.3}
damping: {breaking: stop}
numerics: {modes: 512}
time: {duration: 2}
output: {gauges: {x: [1, 2, 4]}, surface: {interval: 0.02}, field: false}
""",
    "still": """
geometry: {kind: corners, length: 8, depth: 1, angles: [90, -90], positions: [0, 1]}
time: {duration: 1}
output: {gauges: {x: [1, 1.2, 1.5], interval: 5}, surface: {interval: 5}, field: false}
""",
    "bare": """
geometry: {kind: flat, length: 8, depth: 1}
initial: {kind: solitary, height: 0.2, position: 4}
time: {duration: 0.5}
output: {surface: false, field: false}
""",
    "sea": """
geometry: {kind: flat, length: 8, depth: 0.5}
wavemaker: {kind: piston, motion: {kind: irregular, peak_period: 1.2, significant_height: 0.01}}
damping: {beach: {start: 4, end: 8}}
time: {duration: 160}
numerics: {modes: 64, tolerance: 1e-4}
output: {gauges: {x: [2, 2.2, 2.5]}, field: false}
""",
}


@pytest.fixture(scope="session")
def simulate(tmp_path_factory):
    """Runs a named case, or a case's text, once. Gives the result's path, beside case.yaml."""
    paths = {}

    def run(case, *overrides):
        if (key := (case, *overrides)) not in paths:
            folder = tmp_path_factory.mktemp("run")
            (folder / "case.yaml").write_text(CASES.get(case, case))
            paths[key] = folder / "result.h5"
            stops = pytest.raises(RunError, match=r"overturned|step collapsed")
            with stops if case == "overturned" else nullcontext():
                wavetank.run(wavetank.load_case(folder / "case.yaml", overrides), paths[key])
        return paths[key]

    return run
