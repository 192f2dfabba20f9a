"""The shapes of paddle. A paddle's position is that of its face at still water level."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavetank.waves.theory import Water


class PaddleFace(ABC):
    """The methods take numbers or arrays."""

    @property
    @abstractmethod
    def lean(self) -> float:
        """The face's dx/dy, for each metre of position."""

    @abstractmethod
    def foot(self, depth: float) -> float:
        """How far down the face moves, in water of this depth."""

    def shape(self, y: Any) -> Any:
        """How far the face moves at a height, for each metre of position."""
        return np.maximum(1 + self.lean * y, 0)

    def gain(self, omega: Any, water: Water) -> Any:
        """Biésel's wave amplitude over the amplitude of the position."""
        k = water.wavenumber(omega)
        return self._sweep(k, water.depth) * water.phase_speed(k) / water.group_speed(k)

    def overlap(self, k: Any, depth: float) -> Any:
        """∫ shape·cosh k(y + h) dy / cosh kh. An evanescent mode's k is imaginary."""
        return self._sweep(k, depth) / k

    @abstractmethod
    def _sweep(self, k: Any, depth: float) -> Any:
        """k times the overlap."""


@dataclass(frozen=True)
class PistonFace(PaddleFace):
    @property
    def lean(self) -> float:
        return 0.0

    def foot(self, depth: float) -> float:
        return depth

    def _sweep(self, k: Any, depth: float) -> Any:
        return np.tanh(k * depth)


@dataclass(frozen=True)
class FlapFace(PaddleFace):
    hinge_depth: float

    @property
    def lean(self) -> float:
        return 1 / self.hinge_depth

    def foot(self, depth: float) -> float:
        return min(self.hinge_depth, depth)

    def _sweep(self, k: Any, depth: float) -> Any:
        kh, kd = k * depth, k * self.foot(depth)
        # (cosh kh − cosh k(h − d)) / cosh kh, without overflow
        drop = np.expm1(-kd) * np.expm1(kd - 2 * kh) / (1 + np.exp(-2 * kh))
        return np.tanh(kh) - drop * self.lean / k

    def angle(self, position: Any) -> Any:
        """In degrees."""
        return np.degrees(np.arctan(position / self.hinge_depth))

    def position(self, angle: Any) -> Any:
        return self.hinge_depth * np.tan(np.radians(angle))
