"""Against measurements and another code. These skip when the data is absent."""

import numpy as np
import pytest

from scripts.validation import cases
from tests.measures import elevation


@pytest.mark.parametrize(("name", "tolerance"), [("piston", 0.015), ("flap", 0.04)])
def test_regular_waves_agree_with_hos_nwt(reference, tmp_path, name, tolerance):
    assert cases.peer(reference, tmp_path, name).relative_rms.max() < tolerance


def test_a_sea_has_the_height_that_hos_nwt_finds(reference, tmp_path):
    comparison = cases.peer(reference, tmp_path, "irregular", "time.duration=60")
    assert comparison.size_ratio == pytest.approx(1, abs=0.03)


def test_marins_focused_group(reference, tmp_path):
    comparison = cases.marin_focused(reference, tmp_path)
    assert comparison.correlation[1:].min() >= 0.96
    assert comparison.size_ratio == pytest.approx(1, abs=0.1)
    assert comparison.ours.max() == pytest.approx(comparison.theirs.max(), rel=0.1)


def test_marins_irregular_sea_from_a_flap(reference, tmp_path):
    """The correlation falls to 0.955 as the grid is refined."""
    comparison = cases.marin_flap(reference, tmp_path)
    assert comparison.correlation.min() >= 0.95
    assert comparison.size_ratio == pytest.approx(1, abs=0.03)


def test_dingemans_bar(reference, tmp_path):
    computed, measured = cases.dingemans(reference, tmp_path).harmonics(2.857, 4)
    assert np.sqrt(np.mean((computed - measured) ** 2)) < 0.0011


def test_the_composite_beach_runs_from_its_paddle_file_as_saved(reference, simulate):
    result = simulate(f"""
        geometry:
          kind: polygon
          length: 23.23
          start: 0
          points: [[15.04, 0.218], [19.40, 0.1357], [22.33, 0.1162], [23.23, 0.047]]
        wavemaker:
          kind: piston
          motion: {{kind: signal, file: {reference}/lab/composite_beach/fdbk3abc.txt, unit: cm}}
        time: {{duration: 24}}
        output: {{gauges: {{x: [12.64, 22.8]}}, field: false}}
    """)
    assert result["gauges"]["time"][0] == pytest.approx(258, abs=0.1)
    assert result["wavemaker"]["position"][0] == pytest.approx(-0.1451, abs=2e-4)
    assert np.abs(result["surface"]["y"][0]).max() < 1e-9
    assert 0.006 < elevation(result)[:, 0].max() < 0.013
