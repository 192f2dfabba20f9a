"""The reach alone, behind a handover that is shut, against exact solutions of its equations."""

import numpy as np
import pytest
from scipy.optimize import brentq

import wavetank
from tests.measures import G
from wavetank.parts.shallows import tables
from wavetank.setup.assembly import assemble
from wavetank.setup.plan import make_plan


class Alone:
    """It starts at x = 0 in 1 m of water, and its bed goes on through these points."""

    def __init__(self, points, cell_size, **geometry):
        points = [[0, 1], [1e-3, 1 - 1e-9], *points]
        geometry |= {"kind": "polygon", "start": -5, "length": points[-1][0] + 5, "points": points}
        case = {
            "geometry": geometry,
            "damping": {"friction": {"drag": 0}},
            "numerics": {"handover_depth": 1, "cell_size": cell_size},
            "time": {"duration": 1},
        }
        self.reach = assemble(make_plan(wavetank.load_case(case))).right.reach
        self.carried, self.cells = self.reach.at_rest(), self.reach.cells
        self.water, self.x = self.reach.water(self.carried), self.cells.middles
        self.depths = self.water[tables.DEPTH, self.reach.own]

    def march(self, duration, discharge=0.0):
        ledger = self.reach.ledger(self.carried)
        for _ in range(count := round(duration / 0.05)):
            volume, level = ledger[tables.RECEIVED], self.cells.floors[0] + self.depths[0]
            inflow = duration / count, volume + discharge * duration / count, discharge, level
            assert self.reach.march(self.carried, inflow, duration / count)


LEVEL = [[60, 1 - 1e-9], [60, -3], [60.5, -3]]


def serre_error(cell_size):
    tank, height = Alone(LEVEL, cell_size), 0.2
    speed, k = np.sqrt(G * (1 + height)), np.sqrt(0.75 * height / (1 + height))

    def depth(x):
        return 1 + height / np.cosh(k * (x - 22)) ** 2

    def flow(x):
        return speed * (1 - 1 / depth(x))

    wet, faces = tank.x < 60, tank.cells.faces
    tank.depths[wet] = depth(tank.x[wet])
    tank.water[tables.SPEED, 2:-1] = flow(faces[1:]) * (faces[1:] < 59)
    tank.water[tables.RISING, tank.reach.own] = (
        -tank.depths * np.diff(flow(faces)) / np.diff(faces) / 2
    )
    tank.march(5.0)
    return np.abs(tank.depths - depth(tank.x - 5 * speed))[wet].max() / height


def test_serres_solitary_wave_keeps_its_shape_and_converges():
    coarse, fine = serre_error(0.2), serre_error(0.0592)  # cells of 0.255 m and of half that
    assert fine < 0.005
    assert coarse / fine > 2


def test_a_bore_has_the_speed_and_the_height_of_stokers_dam_break():
    tank = Alone([[1, 0.1], [40, 0.1], [40, -3], [41, -3]], 0.01)
    tank.depths[tank.x < 20] += 0.4
    tank.march(4.0)

    def mismatch(d):
        behind = 2 * np.sqrt(G * 0.5) - 2 * np.sqrt(G * d)
        return behind - (d - 0.1) * np.sqrt(G * (d + 0.1) / (2 * d * 0.1))

    depth = brentq(mismatch, 0.1, 0.5)
    travel = 4 * np.sqrt(G * depth * (depth + 0.1) / (2 * 0.1))
    front = tank.x[tank.depths > (depth + 0.1) / 2].max()
    assert front - 20 == pytest.approx(travel, rel=0.02)
    assert np.interp(front - 1, tank.x, tank.depths) == pytest.approx(depth, rel=0.03)


@pytest.mark.parametrize(
    ("crest", "coefficient"),
    [
        ([[1, 1 - 1e-9], [3, 0], [5, 0]], 1.0),  # critical flow, with no loss
        ([[3, 1 - 1e-9], [3, 0], [5, 0]], 0.848),  # a square edge, as in ISO 3846
        ([[3, 1 - 1e-9], [3, 0]], (0.602 + 0.083 * 0.2) * np.sqrt(3)),  # sharp, as Rehbock found
    ],
)
def test_a_crest_passes_the_discharge_of_a_weir(crest, coefficient):
    tank = Alone(crest, 0.02, outfall=True)
    tank.reach.bed[tables.INLET] = 0
    discharge = coefficient * (2 / 3) ** 1.5 * np.sqrt(G * 0.2**3)
    tank.depths[tank.x < 3] += 0.2
    tank.march(40.0, discharge)
    heads = []
    for _ in range(50):
        tank.march(0.1, discharge)
        heads.append(np.interp(0.9, tank.x, tank.depths) - 1)
    assert np.mean(heads) == pytest.approx(0.2, rel=0.06)
