"""A paddle's motion and load."""

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument
from wavetank.parts.paddle.absorbing import AbsorbingPaddle
from wavetank.parts.paddle.end import PaddleEnd
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.snapshot import Snapshot
from wavetank.waves.paddles import FlapFace

_OF_ANY = along(
    "time",
    position=("m", "paddle position at still water level"),
    velocity=("m s-1", "paddle velocity at still water level"),
    force=("N m-1", "horizontal force, less that of still water"),
)
_OF_A_FLAP = along(
    "time",
    angle=("degree", "flap angle"),
    moment=("N m m-1", "moment about the hinge, less that of still water"),
)


class PaddleInstrument(TraceInstrument):
    """Its channels are the force and the moment, and then how far and fast the paddle yields."""

    def __init__(self, times: Schedule, paddle: PaddleEnd) -> None:
        self._paddle = paddle
        self._yielding = paddle if isinstance(paddle, AbsorbingPaddle) else None
        self.channels = 4 if self._yielding else 2
        self._flap = paddle.face if isinstance(paddle.face, FlapFace) else None
        self.group = Group("wavemaker", times, _OF_ANY | (_OF_A_FLAP if self._flap else {}))

    def sample(self, now: Snapshot, channels: Reals) -> None:
        channels[0] = self._paddle.force
        if self._flap:
            hinge, position = self._flap.hinge_depth, now.equations.pose.left[0]
            channels[1] = self._paddle.push * (hinge + position**2 / hinge)
        if self._yielding:
            channels[2], channels[3] = self._yielding.yielded(now)

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        position, velocity, _ = self._paddle.motion.sample(times)
        if self._yielding:
            position, velocity = position + channels[:, 2], velocity + channels[:, 3]
        rows = {"position": position, "velocity": velocity, "force": channels[:, 0]}
        if self._flap:
            rows |= {"angle": self._flap.angle(position), "moment": channels[:, 1]}
        return rows
