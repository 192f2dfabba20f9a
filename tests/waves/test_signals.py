"""Measured paddle signals, against the formulas that they were sampled from."""

import numpy as np
import pytest

from wavetank import InputError, load_case
from wavetank.case.dump import dump_settings
from wavetank.case.load import case_from_text, read_case
from wavetank.parts.paddle.part import Paddle
from wavetank.setup.plan import verify

CASE = """
geometry: {kind: flat, length: 20, depth: 0.6}
wavemaker: {kind: piston, motion: {kind: signal, file: signal.txt}}
time: {duration: 300}
"""


@pytest.fixture
def saved(tmp_path):
    def save(values, interval, header=""):
        times = interval * np.arange(values.size)
        np.savetxt(tmp_path / "signal.txt", np.column_stack([times, values]), "%.7f", header=header)
        (tmp_path / "case.yaml").write_text(CASE)
        return tmp_path / "case.yaml"

    return save


def burst(amplitude, period, interval):
    phase = np.arange(0, 10, interval / period)
    fade = np.sin(np.pi / 4 * np.minimum(2, np.minimum(phase, 10 - phase))) ** 2
    return amplitude * fade * np.sin(2 * np.pi * phase)


@pytest.mark.parametrize(("amplitude", "period", "interval"), [(0.02, 1, 0.025), (0.1, 2, 0.004)])
@pytest.mark.parametrize("rests", [(0, 20), (30, 200), (0, 60, 0)])
def test_rounding_is_removed_whatever_rests_surround_it(saved, amplitude, period, interval, rests):
    move = burst(amplitude, period, interval).round(3)
    parts = [part for rest in rests for part in (np.zeros(round(rest / interval)), move)][:-1]
    paddle = verify(load_case(saved(np.concatenate(parts), interval))).part(Paddle).design
    exact = amplitude * (2 * np.pi / period) ** 2
    assert paddle.extremes.acceleration == pytest.approx(exact, rel=0.06)


def test_a_start_from_rest_is_followed_and_a_moving_one_is_faded(saved):
    t = np.arange(0, 10, 0.01)
    motion = (
        verify(load_case(saved(0.03 * (np.cos(5 * t) - 1), 0.01))).part(Paddle).design.drive.motion
    )
    exact = 0.03 * np.array([np.cos(5 * t) - 1, -5 * np.sin(5 * t), -25 * np.cos(5 * t)])
    error = np.abs(motion.sample(t[:500]) - exact[:, :500]).max(axis=1)
    assert (error < 0.02 * np.abs(exact).max(axis=1)).all()
    moving = verify(load_case(saved(0.03 * (np.cos(5 * t + 0.2) - np.cos(0.2)), 0.01)))
    assert moving.part(Paddle).design.settings.motion.ramp > 3


def test_a_velocity_is_integrated(saved):
    t = np.arange(0, 20, 0.1)
    path = saved(10 * np.sin(5 * t), 0.1, "time velocity(cm/s)")
    motion = (
        verify(load_case(path, ["wavemaker.motion.quantity=velocity"]))
        .part(Paddle)
        .design.drive.motion
    )
    assert motion.sample(t[:150])[0] == pytest.approx(0.02 * (1 - np.cos(5 * t[:150])), abs=5e-5)


def test_steep_signals(saved):
    """In 0.6 m of water a 1.5 s wave is 1.2 times the stroke high, and breaks at 0.38 m."""
    gentle, steep = (verify(load_case(saved(burst(a, 1.5, 0.05), 0.05))) for a in (0.13, 0.19))
    assert not any("too steep" in warning for warning in gentle.site.findings.warnings)
    assert any("too steep" in warning for warning in steep.site.findings.warnings)
    path = saved(burst(0.35, 1.5, 0.05), 0.05)
    with pytest.raises(InputError, match="too steep"):
        load_case(path)
    case = read_case(path)
    stored = case_from_text(dump_settings(case.settings), case.inputs, "old.h5")
    assert any("too steep" in warning for warning in verify(stored).site.findings.warnings)
