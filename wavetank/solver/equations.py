"""The right-hand side of the double conformal map (Akselsen 2025).

`tests/oracle.py` has the same equations in plain NumPy.
"""

from wavetank.arrays import Complexes
from wavetank.maps.base import F, complex_row
from wavetank.solver import modes, nodes
from wavetank.solver.components import overrides
from wavetank.solver.model import Model
from wavetank.solver.state import State
from wavetank.spectral.grid import aligned, plan


class Equations:
    """Gives the rates of a state. After each call, the attributes describe that state."""

    def __init__(self, model: Model, only_pressures: bool = False) -> None:
        terms = [term for term in model.terms if term.is_pressure or not only_pressures]
        self.model, self.tank, self.grid, self.fluid = model, model.tank, model.grid, model.fluid
        grid, size = model.grid, model.grid.size
        self.modes = modes.mode_table(grid, model.terms)
        self.evaluations = 0
        self._whole = model.new_state().waves
        self.nodes = aligned((nodes.ROWS, size + nodes.SPARE_COLUMNS))
        self.nodes[nodes.XI, :size], self.nodes[nodes.SIDE, :size] = grid.xi, grid.side
        self._displacing = [term for term in terms if overrides(term, "displace")]
        self._pressing = [term for term in terms if overrides(term, "press")]
        self._responds = overrides(model.left, "respond"), overrides(model.right, "respond")
        self._rating = [p for p in (model.left, model.right, *terms) if overrides(p, "set_rates")]

        self.fields = aligned((4, size), complex)
        self._spectra = aligned((3, size), complex)
        # Later transforms borrow the first ones' buffers, to stay within the processor's cache.
        self._first, self._second, _ = self._spectra
        self._mu_spectrum = self._second[: size // 2 + 1]
        self._mu = aligned(grid.all_k.size, grid.dtype)
        self._transform_state = plan(self._spectra, self.fields[: nodes.Q])
        self._transform_mu = plan(self.nodes[nodes.MU, :size], self._mu_spectrum)
        self._transform_drift = plan(self._first, self.fields[nodes.Q])
        self._transform_rates = plan(self._first, self._second)

    def __call__(self, t: float, state: State, rates: State) -> None:
        self.evaluations += 1
        tank, fluid, still_water = self.model.conditions(state)
        self.tank, self.fluid, table, fields = tank, fluid, self.nodes, self.fields
        self.pose, self.state, self.rates = self.model.pose(t, state), state, rates

        # f, f_ζ and w_ζ on the surface, and the prescribed map there.
        self.waves = state.waves if still_water is None else self._whole
        if still_water is not None:
            modes.add_still_water(state.waves, still_water, self.waves)
        modes.spread_state(self.waves, tank.depth, fluid.current, self.modes, self._spectra)
        self._transform_state()
        nodes.place(fields, tank.length, table)
        tank.evaluate(self.pose, table)
        left = self.model.left.respond(self) if self._responds[0] else 0.0
        right = self.model.right.respond(self) if self._responds[1] else 0.0
        if left or right:
            tank.accelerate(self.pose, left, right, table)

        # The normal speed μ, and Bernoulli's terms.
        nodes.surface_flow(fields, fluid.gravity, *tank.moving_walls, table)
        for term in self._displacing:
            term.displace(self)

        # q = f_t / f_ζ, the analytic function whose imaginary part is μ.
        self._transform_mu()
        modes.spread_drift(self._mu_spectrum, self._mu, self.modes, self._first)
        self._transform_drift()
        for term in self._pressing:
            term.press(self)

        # η_t and φ_t, and the rates of the extras.
        nodes.surface_rates(fields, table, tank.periodic, self._first)
        self._transform_rates()
        modes.gather_rates(self._second, state.waves, self.modes, rates.waves)
        for part in self._rating:
            part.set_rates(self, rates)

    def transforms(self) -> None:
        """Only the FFTs of one call, as a yardstick for its cost."""
        self._transform_state()
        self._transform_mu()
        self._transform_drift()
        self._transform_rates()

    def on_nodes(self, row: int) -> Complexes:
        """One of the map's complex quantities, in the grid's order."""
        return complex_row(self.nodes[:, : self.grid.size], row)

    def surface(self) -> Complexes:
        """z at the nodes, from left to right."""
        return self.on_nodes(F)[self.grid.order]
