"""What a column can hold, and the words by which a header says so."""

from typing import NamedTuple

from wavetank.tables.headings import Heading


class Names(NamedTuple):
    """Words count anywhere in a heading. Symbols count only at its start, so `Case A` has none."""

    words: str
    symbols: str = ""

    def fit(self, heading: Heading) -> bool:
        found = heading.words
        if found and found[0] in self.symbols.split():
            # `x1` and `x2` are one of many, and most often gauges.
            return not (len(found) > 1 and found[1].isdigit())
        return not set(found).isdisjoint(self.words.split())

    def __or__(self, other: "Names") -> "Names":
        return Names(f"{self.words} {other.words}", f"{self.symbols} {other.symbols}")


class Quantity(NamedTuple):
    name: str
    unit: str
    """That in which it is wanted."""
    names: Names
    others: Names
    """A column of such a name holds something else, unless `names` fits it too."""
    never: Names = Names("")
    """These outweigh `names`, as in `paddle velocity`."""

    def is_named_by(self, heading: Heading) -> bool:
        return self.names.fit(heading) and not self.never.fit(heading)

    def is_denied_by(self, heading: Heading) -> bool:
        return self.never.fit(heading) or (self.others.fit(heading) and not self.names.fit(heading))


COUNTS = Names("index idx row sample samples scan frame unnamed point step count id", "i n no nr")
VELOCITIES = Names("velocity vel speed geschwindigkeit vitesse xdot dxdt", "u v vx")
HEIGHTS = Names("height heights", "h")
BED_LEVELS = Names("elevation elev height level altitude", "zb rl")
OMEGAS = Names("omega angular circular", "w ω")

_TIMES = Names("time zeit temps tiempo tid tijd", "t")
_PLACES = Names("distance chainage station", "x")
_DEPTHS = Names("depth tiefe wassertiefe profondeur", "h d")
_SURFACES = Names("elevation elev eta surface gauge gage probe wg wp", "η zeta ζ")
_POSITIONS = Names("position pos displacement disp stroke paddle piston flap angle", "x theta θ")
_FREQUENCIES = Names("frequency freq frequenz omega", "f ω")
_PERIODS = Names("period periods wavenumber wavelength")
_AMPLITUDES = Names("amplitude amplitudes amp ampl", "a")
_PHASES = Names("phase phases", "phi φ eps epsilon")
_DENSITIES = Names("density spectrum psd", "s e")
LOADS = Names("acceleration accel acc force torque pressure voltage temperature temp strain")
_DIRECTIONS = Names("direction dir heading")
BESIDE_GAUGES = Names(
    "position pos displacement disp angle wavemaker wm maker board actuator encoder lvdt demand "
    "command cmd feedback setpoint drive heave surge sway pitch roll yaw load moment "
    "press current adv emf flow discharge wind battery counter count index sample samples scan "
    "frame record packet trigger trig sync flag status quality marker event date timestamp clock "
    "remark remarks comment comments note notes kraft druck temperatur "
    "wellenmaschine wellenblatt paddel batteur golfschot pala fuerza presion pression kracht",
    "fx fy fz mx my mz",
)
"""What else a laboratory logs. A gauge may be so named too, as `Position 2`."""

TIME = Quantity("time", "s", _TIMES, _POSITIONS | _SURFACES | VELOCITIES | _FREQUENCIES)
X = Quantity("x", "m", _PLACES, Names("depth elevation eta time lon longitude lat latitude", "z"))
DEPTH = Quantity("depth", "m", _DEPTHS, Names("width slope time", "x"))
BED_LEVEL = Quantity("elevation", "m", BED_LEVELS | Names("", "z"), DEPTH.others)
ELEVATION = Quantity(
    "elevation",
    "m",
    _SURFACES,
    Names("paddle piston flap stroke potential depth"),
    VELOCITIES | LOADS,
)
POTENTIAL = Quantity("potential", "m²/s", Names("potential", "phi φ psi"), VELOCITIES | _DEPTHS)
POSITION = Quantity("position", "m", _POSITIONS, _SURFACES, VELOCITIES | LOADS)
VELOCITY = Quantity(
    "velocity", "m/s", VELOCITIES, _SURFACES | Names("position pos displacement"), LOADS
)
FREQUENCY = Quantity("frequency", "Hz", _FREQUENCIES, _PERIODS | _TIMES | _AMPLITUDES | _DENSITIES)
DENSITY = Quantity(
    "density",
    "m²/Hz",
    _DENSITIES,
    _PERIODS | _DIRECTIONS | Names("height", "hs"),
    Names("amplitude phase"),
)
AMPLITUDE = Quantity(
    "amplitude",
    "m",
    _AMPLITUDES,
    _PERIODS | _PHASES | _DIRECTIONS | Names("density psd"),
    Names("rms stroke paddle piston flap"),
)
PHASE = Quantity(
    "phase", "deg", _PHASES, _PERIODS | _DIRECTIONS | _AMPLITUDES | HEIGHTS, Names("pi π")
)
