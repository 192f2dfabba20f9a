"""Every kind of part. Their terms act in this order, and the first source of waves is the chief."""

from wavetank.parts.absorption.walls import AbsorbingWalls
from wavetank.parts.base.part import Part
from wavetank.parts.beach.part import DampingBeaches
from wavetank.parts.breaking.part import WaveBreaking
from wavetank.parts.friction import Friction
from wavetank.parts.guards.contact import ContactGuard
from wavetank.parts.guards.film import FilmGuard
from wavetank.parts.guards.lid import LidGuard
from wavetank.parts.hybrid import HybridModel
from wavetank.parts.initial_waves.part import InitialWaves
from wavetank.parts.moving_bed.part import MovingBed
from wavetank.parts.paddle.part import Paddle
from wavetank.parts.shaking import Shaking
from wavetank.parts.shallows.part import Shallows
from wavetank.parts.tension import SurfaceTension
from wavetank.parts.wedge.part import Wedge

PARTS: tuple[type[Part], ...] = (
    LidGuard,
    Paddle,
    InitialWaves,
    DampingBeaches,
    AbsorbingWalls,
    Shaking,
    SurfaceTension,
    Friction,
    FilmGuard,
    WaveBreaking,
    ContactGuard,
    Wedge,
    Shallows,
    MovingBed,
    HybridModel,
)
