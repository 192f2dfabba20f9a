"""The paper's two maps for a piston on a level bed."""

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, scaled, store
from wavetank.maps.base import F_T, F_Z, W_T, W_Z, F, Z
from wavetank.maps.ends.paddle import PaddleMap


class ContractingPiston(PaddleMap):
    """The tank shrinks and swells about the foot of the far wall, which stays still."""

    def evaluate(self, t: float, points: Reals) -> None:
        _contract(points, self.start, self.length, self.depth, *self.motion(t))

    def potential(self, t: float, where: Complexes) -> Reals:
        position, speed, _ = self.motion(t)
        share = 1 - (where + 1j * self.depth) / self.length
        return -(self.length - position) * speed / 2 * (share**2).real

    def basin_area(self, t: float) -> float:
        return (self.length - self.motion(t)[0]) * self.depth


class TranslatingPiston(PaddleMap):
    """The whole tank slides, so the far wall makes waves too."""

    moving_walls = (True, True)

    def evaluate(self, t: float, points: Reals) -> None:
        _translate(points, self.start, *self.motion(t))

    def potential(self, t: float, where: Complexes) -> Reals:
        return self.motion(t)[1] * where.real


@kernel
def _contract(
    points: Reals,
    start: float,
    length: float,
    depth: float,
    position: float,
    speed: float,
    acceleration: float,
) -> None:
    scale = 1 - position / length
    surge = -(scale * acceleration * length - speed**2) / 2
    for j in range(points.shape[1]):
        where = load(points, Z, j)
        share = complex(1 - where.real / length, -(where.imag + depth) / length)
        store(points, F, j, start + where + scaled(share, position))
        store(points, F_Z, j, complex(scale))
        store(points, F_T, j, scaled(share, speed))
        store(points, W_Z, j, scaled(share, scale * speed))
        points[W_T, j] = surge * (share * share).real


@kernel
def _translate(
    points: Reals, start: float, position: float, speed: float, acceleration: float
) -> None:
    for j in range(points.shape[1]):
        store(points, F, j, start + position + load(points, Z, j))
        store(points, F_Z, j, 1 + 0j)
        store(points, F_T, j, complex(speed))
        store(points, W_Z, j, complex(speed))
        points[W_T, j] = acceleration * points[Z, j]
