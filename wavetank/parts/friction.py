"""Friction on the bed and the side walls, as a force on the flow along the surface.

With T = ∂Φ/∂ξ on the surface, the bed has T·sech kD, and a stress ρτ there takes as much energy as

    T_t = −τ·k / sinh kD

Laminar layers have τ = √(νω/2)·u on the bed, and likewise on side walls a width B apart. With the
water's own viscosity, they damp a wave at Hunt's (1952) rate,

    γ = √(νω/2)·(k / sinh 2kh + 1/B) + 2νk²

Each mode has the same kD over any bed, so ω and k are a weight in the mode times a power of the
local depth. Drag has τ = c_f·u|u|. Friction is weak, so it is found once a step and held. That
would be unstable for a mode that it stops within a few steps, so the laminar rate is capped there.
"""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.case.schema import Settings
from wavetank.compiled.jit import kernel, like, load, scaled, squared
from wavetank.maps.base import F_Z, W_Z
from wavetank.parts.base.part import Exclusion, Part, Site, Trait, not_in_hos
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import DISSIPATED, Account, Component, Saved, Term
from wavetank.solver.datum import datum_of
from wavetank.solver.equations import Equations
from wavetank.solver.modes import TWIDDLE, K
from wavetank.solver.nodes import SIDE, depth_at, flow_at
from wavetank.solver.physics import Fluid
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.current import CURRENT
from wavetank.spectral.grid import Grid, aligned, inverse_plan, plan
from wavetank.waves.theory import Water

BY_FRICTION = Account("dissipated_friction", "energy taken by friction")

_WATER_VISCOSITY = 1e-6  # m²/s, at 20 °C
_MOST_PER_STEP = 0.25  # the laminar rate of φ, times the step; the held parabola is stable to 6/11
_THICK_LAYER = 0.2  # of the depth. Boundary-layer theory is out by about the same fraction
_ON_BED, _BED_LAYER, _SIDE_LAYERS, _BULK, _TO_SURFACE = range(5)  # weights, and the fields of four
_ALONG, _OUTFLOW, _SPEED, _STRETCH = range(4)
_STRESS, _FORCE = range(2)
_FOUND, _BEFORE, _LAST_GAIN, _HELD, _CHANGE = range(5)


class Friction(Part):
    def __init__(self, settings: Settings) -> None:
        self._keys = settings.damping.friction

    def exclusions(self) -> Iterator[Exclusion]:
        if self._keys.is_on:
            yield not_in_hos("damping.friction", "friction")

    def fill_in(self, settings: Settings) -> Settings:
        if not self._keys.width or self._keys.viscosity is not None:
            return settings
        friction = settings.damping.friction.but(viscosity=_WATER_VISCOSITY)
        return settings.but(damping=settings.damping.but(friction=friction))

    def review(self, site: Site, plan: Plan) -> None:
        keys = plan.case.settings.damping.friction
        viscosity, half_width = keys.viscosity or 0.0, (keys.width or math.inf) / 2
        for waves in plan.sources:
            layer = math.sqrt(viscosity * waves.period / math.pi)  # √(2ν/ω)
            if layer > _THICK_LAYER * (room := min(waves.water.depth, half_width)):
                site.findings.warn(
                    "damping.friction.viscosity",
                    f"{viscosity:g} m²/s makes a boundary layer {layer:.2g} m thick, with only "
                    f"{room:.2g} m of water beside it. The theory needs a thin layer, so the "
                    "damping will be far out. Check the units: water has 1e-6.",
                )
                return

    def components(self, plan: Plan) -> Iterator[Component]:
        if (keys := plan.case.settings.damping.friction).is_on:
            losses = keys.viscosity or 0.0, keys.width or math.inf, keys.drag or 0.0
            carried = Trait.TRANSLATING in plan.traits
            yield BoundaryFriction(plan.grid, plan.tank.depth, plan.fluid, *losses, carried)


class BoundaryFriction(Term):
    name, accounts, is_pressure = "friction", (DISSIPATED, BY_FRICTION), False

    def __init__(
        self,
        grid: Grid,
        depth: float,
        fluid: Fluid,
        viscosity: float,
        width: float,
        drag: float,
        carried: bool,
    ) -> None:
        """If `carried`, the bed and the side walls move with the left wall."""
        self._drag, self._carried, count = drag, carried, grid.size // 2 + 1
        k = np.arange(count) * grid.k[1]
        layer = np.sqrt(viscosity / 2 * Water(depth, fluid.gravity, fluid.tension).frequency(k))
        sech = 2 * np.exp(-k * depth) / (1 + np.exp(-2 * k * depth))
        to_surface = np.append(1 / depth, (k * sech)[1:] / np.tanh(k[1:] * depth))
        weights = sech, layer * sech, 2 * layer / width, 4 * viscosity * k**2, to_surface
        self._weights = np.array(weights) / grid.size

        self._flow, self._filtered, self._forces = (aligned((n, grid.size)) for n in (4, 4, 2))
        self._spectra = [aligned((n, count), complex) for n in (3, 4, 2)]
        self._transform_flow = plan(self._flow[:_STRETCH], self._spectra[0])
        self._transform_back = inverse_plan(self._spectra[1], self._filtered)
        self._transform_forces = plan(self._forces, self._spectra[2])
        along = grid.xi / grid.length
        self._ramps = np.fft.rfft(np.array([1 - along, along]) * grid.side)
        """The spectra of a speed that falls evenly from 1 at the left wall, and at the right."""

    def prepare(self, state: State) -> None:
        self._sources = np.zeros((5, state.vector.size))
        """Rates: as found now and a step ago, the gain in the step before that, as held, and the
        last change in what is held."""
        self._last_step = 0.0
        self._found, self.saved_numbers = state.over(self._sources[_FOUND]), 3 * state.vector.size

    def set_rates(self, equations: Equations, rates: State) -> None:
        _add(self._sources[_HELD], rates.vector)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations = now.equations
        grid, fluid, nodes = equations.grid, equations.fluid, equations.nodes
        depth, (flow, filtered, forces) = equations.tank.depth, self._spectra
        water = depth + equations.waves[0, 0].real
        floor_speed = equations.pose.left[1] if self._carried else 0.0
        shallowest = _sample(equations.fields, nodes, floor_speed, depth, self._flow)
        self._transform_flow()
        scale, step = water / shallowest, stepper.next_step
        at_walls = _at_walls(nodes, floor_speed, *equations.tank.moving_walls)
        _filter(flow, self._weights, self._ramps, at_walls, scale, step, filtered)
        self._transform_back()
        stretch = self._flow[_STRETCH]
        _find_forces(self._filtered, stretch, nodes, depth, water, self._drag, self._forces)
        self._transform_forces()
        found = self._found
        datum = 0.0 if grid.periodic else datum_of(now.model)
        gain, slowing = _gather(forces, flow, self._weights, equations.modes, datum, found.waves)
        if grid.periodic:
            found.extras[CURRENT][0] = slowing
            gain += fluid.current * water * slowing
        return -fluid.density * grid.length * gain

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        """Hold the source's mean over the next step, from a parabola through its last values."""
        step, last, earlier = stepper.next_step, stepper.t - stepper.previous_t, self._last_step
        lead = min(step / 2 / last, 1.0) if last else 0.0
        bend = ratio = 0.0
        if step < 2 * last < 4 * earlier:
            bend, ratio = step * (step / 3 + last / 2) / (last * (last + earlier)), last / earlier
        _hold(self._sources, lead, bend, ratio)
        self._last_step = last
        stepper.add_to_rates(self._sources[_CHANGE])

    def save(self) -> Saved:
        sources = self._sources[_BEFORE : _HELD + 1].copy()
        return {"sources": sources, "last_step": np.array(self._last_step)}

    def restore(self, saved: Saved) -> None:
        self._sources[_BEFORE : _HELD + 1] = saved["sources"]
        self._last_step = float(saved["last_step"])


@kernel
def _add(source: Reals, rates: Reals) -> None:
    for j in range(rates.size):
        rates[j] += source[j]


@kernel
def _hold(sources: Reals, lead: float, bend: float, ratio: float) -> None:
    for j in range(sources.shape[1]):
        gain = sources[_FOUND, j] - sources[_BEFORE, j]
        held = sources[_FOUND, j] + lead * gain + bend * (gain - ratio * sources[_LAST_GAIN, j])
        sources[_LAST_GAIN, j] = gain
        sources[_CHANGE, j] = held - sources[_HELD, j]
        sources[_BEFORE, j], sources[_HELD, j] = sources[_FOUND, j], held


@kernel
def _sample(
    fields: Complexes, nodes: Reals, floor_speed: float, depth: float, flow: Reals
) -> float:
    """T and the speed are odd about the walls, and the outflow even. Gives the least depth."""
    shallowest = math.inf
    for j in range(flow.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        flow[_ALONG, j] = (potential_zeta.real - floor_speed * z_xi.real) * nodes[SIDE, j]
        flow[_OUTFLOW, j] = -potential_zeta.imag
        flow[_STRETCH, j] = math.sqrt(squared(z_xi))
        flow[_SPEED, j] = flow[_ALONG, j] / flow[_STRETCH, j]
        here = depth_at(nodes, depth, j)
        shallowest = here if here < shallowest else shallowest
    return shallowest


@kernel
def _at_walls(nodes: Reals, floor_speed: float, left: bool, right: bool) -> tuple[float, float]:
    """The speed along the surface that each wall's motion imposes."""
    on_left = nodes[W_Z, -2] / abs(load(nodes, F_Z, -2)) - floor_speed
    on_right = nodes[W_Z, -1] / abs(load(nodes, F_Z, -1)) - floor_speed
    return on_left if left else 0.0, on_right if right else 0.0


@kernel
def _filter(
    flow: Complexes,
    weights: Reals,
    ramps: Complexes,
    at_walls: tuple[float, float],
    scale: float,
    step: float,
    filtered: Complexes,
) -> None:
    """`scale` is the greatest of those in `_find_forces`.

    The water's own viscosity acts on the speed, since on T it would feed the ripples that a current
    sweeps back. The speed and its image differ at a moving wall, but that jump is no shear.
    """
    size, root = 2 * (flow.shape[1] - 1), math.sqrt(math.sqrt(scale))
    for m in range(flow.shape[1]):
        on_bed = size * weights[_BED_LAYER, m] * weights[_TO_SURFACE, m] * scale
        rate = size * ((on_bed + weights[_SIDE_LAYERS, m]) * root + weights[_BULK, m] * scale**2)
        kept = _MOST_PER_STEP / max(rate * step, _MOST_PER_STEP)
        filtered[_ON_BED, m] = scaled(flow[_ALONG, m], weights[_ON_BED, m])
        for row in (_BED_LAYER, _SIDE_LAYERS):
            filtered[row, m] = scaled(flow[_ALONG, m], kept * weights[row, m])
        jumps = scaled(ramps[0, m], at_walls[0]) + scaled(ramps[1, m], at_walls[1])
        filtered[_BULK, m] = scaled(flow[_SPEED, m] - jumps, kept * weights[_BULK, m])


@kernel
def _find_forces(
    filtered: Reals,
    stretch: Reals,
    nodes: Reals,
    depth: float,
    water: float,
    drag: float,
    forces: Reals,
) -> None:
    """The weights are for a strip of still water. `water` is its depth now."""
    for j in range(forces.shape[1]):
        scale = water / depth_at(nodes, depth, j)  # of wavenumbers and velocities
        root_frequency_ratio = math.sqrt(math.sqrt(scale * water / depth))
        speed = filtered[_ON_BED, j] * scale
        stress = filtered[_BED_LAYER, j] * scale * root_frequency_ratio + drag * speed * abs(speed)
        forces[_STRESS, j] = stress * (depth / water)
        within = filtered[_BULK, j] * stretch[j] * scale**2
        forces[_FORCE, j] = filtered[_SIDE_LAYERS, j] * root_frequency_ratio + within


@kernel
def _gather(
    forces: Complexes,
    flow: Complexes,
    weights: Reals,
    table: Reals,
    datum: float,
    rates: Coefficients,
) -> tuple[float, float]:
    """Integrate T_t for φ_t, which is zero at the datum. Gives mean φ_t·outflow, and mean T_t."""
    normalisation, offset, gain = 1 / (flow.shape[1] - 1), 0.0, 0.0
    for m in range(1, min(rates.shape[1], flow.shape[1] - 1)):
        turn = load(table, TWIDDLE, m)
        slowing = scaled(forces[_STRESS, m], 2 * weights[_TO_SURFACE, m])
        slowing += scaled(forces[_FORCE, m], normalisation)
        rate = like(rates, (1j * slowing * turn).conjugate()) / table[K, m]
        rates[1, m], offset = rate, offset - rate.real * (1 - 2 * datum * (m & 1))
        gain += (rate * flow[_OUTFLOW, m] * turn).real * normalisation / 2
    rates[1, 0] = offset
    mean = (
        forces[_STRESS, 0].real * weights[_TO_SURFACE, 0]
        + forces[_FORCE, 0].real * normalisation / 2
    )
    return gain + offset * flow[_OUTFLOW, 0].real * normalisation / 2, -mean
