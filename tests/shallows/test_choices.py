"""What the shallows choose, refuse and warn of."""

import pytest

import wavetank
from wavetank.setup.plan import make_plan

DIKE = """
    geometry: {kind: polygon, length: 40, points: [[20, 2], [32, -1], [34, -1], [40, 1]]}
    wavemaker: {kind: piston, motion: {kind: regular, period: 3, height: 0.4}}
    time: {duration: 12}
    output: {field: false, surface: false}
"""


def plan_of(write_case, text, *overrides):
    return make_plan(wavetank.load_case(write_case(text), list(overrides)))


@pytest.mark.parametrize(
    ("override", "key", "words"),
    [
        ("geometry.outfall=true", "geometry.outfall", "ends under water"),
        ("geometry.level_behind=1.2", "geometry.level_behind", "above the crest at x = 34 m"),
        ("numerics.handover_depth=0.1", "numerics.handover_depth", "too shallow for the troughs"),
        ("numerics.handover_depth=2.5", "numerics.handover_depth", "deeper than any of the bed"),
        ("numerics.cell_size=1e-7", "numerics.cell_size", "the limit is 50,000"),
        ("numerics.cutoff_depth=0.05", "numerics.cutoff_depth", "water on both sides"),
        ("output.overtopping.x=[33, 10]", "output.overtopping.x.1", "seaward of the handover"),
        ("output.overtopping.x=[41]", "output.overtopping.x.0", "outside the tank"),
        ("geometry.points=[[0, -1], [9, 2]]", "wavemaker", "would stand on dry land"),
    ],
)
def test_bad_input_names_its_key(cli, write_case, override, key, words):
    outcome = cli("check", write_case(DIKE), "--set", override)
    assert outcome.code == 2
    assert key in outcome.err
    assert words in outcome.err


def test_a_handover_is_refused_where_the_waves_are_short(write_case):
    with pytest.raises(wavetank.InputError, match="too deep for the shallows"):
        plan_of(write_case, DIKE, "wavemaker.motion.period=2", "numerics.handover_depth=2")


def test_check_says_where_the_handover_lies(cli, write_case):
    out = cli("check", write_case(DIKE), "--set", "numerics.handover_depth=1").out
    assert "handover at x = 24 m, 1 m deep" in out
    assert "overtopping is measured at x = 34 m" in out


def test_the_defaults_scale_with_the_tank(write_case):
    large = [
        "geometry={kind: polygon, length: 4000, points: [[2000, 200], [3200, -100]]}",
        "wavemaker.motion={kind: regular, period: 30, height: 40}",
    ]
    small, large = (plan_of(write_case, DIKE, *each).case.settings.numerics for each in ([], large))
    assert large.handover_depth == pytest.approx(100 * small.handover_depth)
    assert large.cell_size == pytest.approx(100 * small.cell_size)


def test_the_sea_is_where_the_waves_start(write_case):
    text = """
        geometry: {kind: polygon, length: 60, points: [[30, 1], [34, -1], [38, 1]]}
        initial: {kind: solitary, height: 0.1, position: 50, direction: left}
        time: {duration: 1}
    """
    assert plan_of(write_case, text).description.bed.wet_span == (36, 60)
    assert plan_of(write_case, text, "initial=null").description.bed.wet_span == (0, 32)


@pytest.mark.parametrize(
    ("override", "reason"),
    [
        ("geometry.motion.sway={kind: regular, period: 3, amplitude: 0.01}", "a shaken tank"),
        ("geometry.points=[[5, 1], [11, -0.5], [10.8, -1], [12, -1]]", "an overhang"),
    ],
)
def test_what_the_shallows_cannot_hold_keeps_the_wedge(write_case, override, reason):
    text = """
        geometry: {kind: polygon, length: 12, points: [[5, 1], [12, -0.75]]}
        time: {duration: 1}
    """
    plan = plan_of(write_case, text, override)
    assert plan.case.settings.numerics.cutoff_depth
    assert any(reason in note and "wedge" in note for note in plan.notes)


def test_troughs_near_the_bed_get_a_warning_and_a_remedy(simulate):
    text = """
        geometry: {kind: polygon, length: 26, points: [[20, 2], [26, -1]]}
        wavemaker: {kind: piston, motion: {kind: regular, period: 4, height: 0.3}}
        time: {duration: 22}
        output: {field: false, surface: false}
    """
    assert not any("troughs" in text for text in simulate(text).warnings)
    warnings = simulate(text, "numerics.handover_depth=0.72").warnings
    assert any("troughs neared the bed" in w and "numerics.handover_depth" in w for w in warnings)


def test_water_that_meets_the_tanks_end_gets_a_warning(simulate):
    result = simulate(
        DIKE,
        "geometry={kind: polygon, length: 29, points: [[20, 2], [29, -0.25]]}",
        "time.duration=18",
    )
    assert any("geometry.outfall" in text for text in result.warnings)
    assert result["shoreline"]["y"].max() > 0.25


def test_converge_refines_the_cells_too(write_case):
    from wavetank.simulation.search import replanned

    plan = plan_of(write_case, DIKE)
    before, after = (
        p.case.settings.numerics for p in (plan, replanned(plan, 2 * plan.grid.modes, 1e-5))
    )
    assert after.cell_size == pytest.approx(before.cell_size / 2, rel=0.01)
    assert after.handover_depth == before.handover_depth


def test_a_face_at_the_tanks_end_is_a_wall_unless_it_is_an_outfall(write_case):
    face = "geometry={kind: polygon, length: 20, points: [[10, 2], [20, 1], [20, -0.3]]}"
    closed, brink = (
        plan_of(write_case, DIKE, face, f"geometry.outfall={on}") for on in (False, True)
    )
    assert not closed.description.handovers
    assert any("geometry.outfall" in note for note in closed.notes)
    assert brink.description.handovers
    assert any("discharge over the wall at x = 20 m" in text for text in brink.warnings)
