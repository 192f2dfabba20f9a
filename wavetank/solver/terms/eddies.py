"""An eddy viscosity ν along the surface, which conserves volume and horizontal momentum.

With θ the surface's angle, d the depth, s the arc length, and e = Φ_ss in a frame that moves with
the water nearby:

    flux = ν θ        rise = flux_s        push = ν e + ∫ (ν e y_s + flux u_s) / d ds

`rise` moves the surface along its normal, and `push` is the rate of the potential at a fixed point.
Neither changes in a moving frame. The integral is the head that a bore loses, which no local
pressure could take. The flux and ν e are found as they will be after one implicit step, so they can
be held through that step however large ν is.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, squared
from wavetank.maps.base import F
from wavetank.solver.components import Saved, Term
from wavetank.solver.datum import datum_of
from wavetank.solver.equations import Equations
from wavetank.solver.faces import ALONG_BED, ARC, DEPTH, LINK, TANGENT, WALL_SPEED, U, neighbour
from wavetank.solver.nodes import BERNOULLI, MU, XI, flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.current import CURRENT
from wavetank.spectral.grid import Grid

_VISCOSITY, _OWNER, _FLUX, _STRESS, _FACTOR, _ROWS = range(6)
_OUTFLOW, _PUSH = range(2)  # held on the nodes: the rise times |z_ξ|, and the push


class EddyConstants(NamedTuple):
    """Counts of nodes to each side. They are empirical, and keep the term stable."""

    frame_nodes: int = 6
    """Over which the water's mean velocity is taken."""
    fewest_nodes: int = 4
    """That a patch covers."""


EDDIES = EddyConstants()


class Patch(NamedTuple):
    node: int
    """Its middle, counted from the left."""
    half_width: float
    viscosity: float
    eddy: float
    """The size of its eddies. Thinner water has less viscosity, which then cannot drain it."""


class EddyTerm(Term):
    """A term that lays patches of viscosity between steps."""

    is_pressure = False

    def __init__(self, grid: Grid, film: float) -> None:
        """In water as thin as the `film`, θ is taken from the bed, or a slope would drain."""
        self._film, self.saved_numbers = film, 2 * grid.size + 16
        self._work, self._held = np.zeros((_ROWS, grid.size)), np.zeros((2, grid.size))
        self._acting, self._current_rate, self._first_power = False, 0.0, 0.0
        self.last_loss = 0.0

    def apply_patches(
        self, now: Snapshot, stepper: Stepper, patches: Sequence[Patch], film_scale: float = 1.0
    ) -> list[float]:
        """Hold these for the next step, and give each one's fraction of the loss.

        Where they overlap, the greatest viscosity counts. `film_scale` thickens the film for this
        step alone.
        """
        if not (patches or self._acting):
            return []
        self._acting, self._current_rate = bool(patches), 0.0
        losses = np.full(len(patches), 1e-300)
        if patches:
            equations, grid, profile, work = now.equations, now.model.grid, now.profile, self._work
            work[_VISCOSITY] = 0
            for number, patch in enumerate(patches):
                _lay_patch(profile, *patch, number, work)
            step, gravity = stepper.next_step, equations.fluid.gravity
            film = self._film * film_scale
            lost_head = _find_sources(
                profile, work, step, gravity, film, grid.order, losses, self._held
            )
            self._held[_OUTFLOW] *= 1 / grid.spacing
            if not grid.periodic and (datum := datum_of(now.model)):
                self._held[_PUSH] -= datum * lost_head
            self._current_rate = lost_head / grid.length if grid.periodic else 0.0
            self._first_power = self._power(equations)
        stepper.forcing_changed()
        return (losses / losses.sum()).tolist()

    def is_acting(self) -> bool:
        return self._acting

    def displace(self, equations: Equations) -> None:
        if self._acting:
            _add(equations.fields, self._held, self._current_rate, equations.nodes)

    def set_rates(self, equations: Equations, rates: State) -> None:
        if self._current_rate:
            rates.extras[CURRENT][0] += self._current_rate

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        """The sources change from step to step, so each step's loss is accumulated by itself."""
        if self._acting:
            power = (self._first_power + self._power(now.equations)) / 2
            self.last_loss = power * (stepper.t - stepper.previous_t)
            self.accumulated += self.last_loss
        return 0.0

    def _power(self, equations: Equations) -> float:
        grid, fluid, rate = equations.grid, equations.fluid, self._current_rate
        gain = _gain(equations.fields, equations.nodes, self._held, rate, fluid.gravity)
        if fluid.tension:
            gain += fluid.tension * _lengthening(equations, self._held[_OUTFLOW])
        carried = fluid.current * (equations.tank.depth + equations.waves[0, 0].real)
        return -fluid.density * (gain * grid.spacing + carried * rate * grid.length)

    def save(self) -> Saved:
        numbers = self._acting, self._current_rate, self._first_power
        return {"held": self._held.copy(), "numbers": np.array(numbers)}

    def restore(self, saved: Saved) -> None:
        """Format 1 held no sources."""
        self._held[:] = saved.get("held", 0.0)
        acting, self._current_rate, self._first_power = saved.get("numbers", np.zeros(3)).tolist()
        self._acting = bool(acting)


def _lengthening(equations: Equations, outflow: Reals) -> float:
    """Σ rise × curvature × |z_ξ|."""
    grid = equations.grid
    z_xi = np.gradient(equations.surface(), grid.spacing)
    curvature = np.gradient(np.unwrap(np.angle(z_xi)), grid.spacing) / np.abs(z_xi)
    return float(-outflow[grid.order] @ curvature)


@kernel
def _lay_patch(
    profile: Reals,
    middle: int,
    half_width: float,
    peak: float,
    eddy: float,
    owner: int,
    work: Reals,
) -> None:
    half_width = max(half_width, EDDIES.fewest_nodes * profile[ARC, middle])
    for way in (-1.0, 1.0):
        node, distance = middle, 0.0
        for _ in range(profile.shape[1] // 2):
            viscosity = peak * math.cos(math.pi / 2 * distance / half_width) ** 2
            viscosity *= min(profile[DEPTH, node] / eddy, 1.0) ** 2
            if viscosity > work[_VISCOSITY, node]:
                work[_VISCOSITY, node], work[_OWNER, node] = viscosity, owner
            node, link = neighbour(profile, node, way)
            distance += link
            if not link or distance >= half_width:
                break


@inline
def _frame(profile: Reals, i: int) -> complex:
    """The mean velocity around a node. Its own would be unstable at a kink, and a patch's wherever
    the water is sheared."""
    size, total = profile.shape[1], 0j
    for j in range(i - EDDIES.frame_nodes, i + EDDIES.frame_nodes + 1):
        if not 0 <= j < size:
            j = j % size if profile[LINK, size - 1] else -1 - j if j < 0 else 2 * size - 1 - j
        total += load(profile, U, j)
    return scaled(total, 1 / (2 * EDDIES.frame_nodes + 1))


@inline
def _along(profile: Reals, frame: complex, i: int) -> float:
    return ((load(profile, U, i) - frame) * load(profile, TANGENT, i).conjugate()).real


@inline
def _mirrored(profile: Reals, frame: complex, i: int) -> float:
    """The same at a node's image in its wall. A one-sided difference there would be unstable."""
    inward = load(profile, ALONG_BED, i).conjugate()
    wall = profile[WALL_SPEED, i] - (frame * inward).real
    return 2 * wall * (load(profile, TANGENT, i) * inward).real - _along(profile, frame, i)


@inline
def _stretching(profile: Reals, frame: complex, i: int) -> float:
    (before, behind), (after, ahead) = neighbour(profile, i, -1.0), neighbour(profile, i, 1.0)
    left = _along(profile, frame, before) if behind else _mirrored(profile, frame, i)
    right = _along(profile, frame, after) if ahead else _mirrored(profile, frame, i)
    return (right - left) / (behind + ahead + (0.0 if behind and ahead else profile[ARC, i]))


@inline
def _relax(profile: Reals, work: Reals, row: int, first: int, step: float, parity: float) -> None:
    """Solve r − step·ν·r_ss = the row, in place, with r even (1) or odd (−1) about a wall."""
    size = profile.shape[1]
    factor = value = 0.0
    for count in range(size):
        i = first + count - (size if first + count >= size else 0)
        if work[_VISCOSITY, i]:
            spread = step * work[_VISCOSITY, i] / profile[ARC, i]
            behind, ahead = neighbour(profile, i, -1.0)[1], profile[LINK, i]
            left, right = spread / behind if behind else 0.0, spread / ahead if ahead else 0.0
            wall = 0.0 if behind and ahead else (1 - parity) * spread / profile[ARC, i]
            pivot = 1 / (1 + left * (1 - factor) + right + wall)
            factor, value = right * pivot, (work[row, i] + left * value) * pivot
        else:
            factor = value = 0.0
        work[_FACTOR, i], work[row, i] = factor, value
    for count in range(size - 1, -1, -1):
        i = first + count - (size if first + count >= size else 0)
        work[row, i] = value = work[row, i] + work[_FACTOR, i] * value


@kernel
def _find_sources(
    profile: Reals,
    work: Reals,
    step: float,
    gravity: float,
    film: float,
    order: Indices,
    losses: Reals,
    held: Reals,
) -> float:
    """Gives the integral from one end to the other."""
    size, first = profile.shape[1], 0
    for i in range(size):
        viscosity = work[_VISCOSITY, i]
        if viscosity:
            tangent = load(profile, TANGENT, i)
            angle = math.atan2(tangent.imag, tangent.real)
            thinness = min(2 - profile[DEPTH, i] / film, 1.0)
            if thinness > 0:
                angle -= thinness * math.atan2(profile[ALONG_BED + 1, i], profile[ALONG_BED, i])
            stretching = _stretching(profile, _frame(profile, i), i)
            work[_FLUX, i], work[_STRESS, i] = viscosity * angle, viscosity * stretching
            losses[int(work[_OWNER, i])] += viscosity * gravity * angle**2 * profile[ARC, i]
        if profile[LINK, size - 1] and viscosity < work[_VISCOSITY, first]:
            first = i  # a periodic chain is cut where its viscosity is least
    _relax(profile, work, _FLUX, first, step, -1.0)
    _relax(profile, work, _STRESS, first, step, 1.0)

    head = 0.0
    for i in range(size):
        (before, behind), (after, ahead) = neighbour(profile, i, -1.0), neighbour(profile, i, 1.0)
        flux, stress, lost = work[_FLUX, i], work[_STRESS, i], 0.0
        if work[_VISCOSITY, i]:
            gain = profile[U, after if ahead else i] - profile[U, before if behind else i]
            force = stress * profile[TANGENT + 1, i] + flux * gain / (behind + ahead)
            lost = force * profile[ARC, i] / profile[DEPTH, i]
        entering = work[_FLUX, before] if behind else -flux
        held[_OUTFLOW, order[i]] = ((work[_FLUX, after] if ahead else -flux) - entering) / 2
        held[_PUSH, order[i]] = stress + head + lost / 2
        head += lost
    return head


@kernel
def _add(fields: Complexes, held: Reals, current_rate: float, nodes: Reals) -> None:
    for j in range(fields.shape[1]):
        nodes[MU, j] += held[_OUTFLOW, j] / squared(flow_at(fields, nodes, j)[0])
        nodes[BERNOULLI, j] += held[_PUSH, j] - current_rate * nodes[XI, j]


@kernel
def _gain(
    fields: Complexes, nodes: Reals, held: Reals, current_rate: float, gravity: float
) -> float:
    gain = 0.0
    for j in range(fields.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        head = squared(potential_zeta) / squared(z_xi) / 2 + gravity * nodes[F + 1, j]
        push = held[_PUSH, j] - current_rate * nodes[XI, j]
        gain += held[_OUTFLOW, j] * head - push * potential_zeta.imag
    return gain
