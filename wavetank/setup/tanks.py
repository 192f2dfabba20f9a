"""Gives a bed's map its two ends."""

from wavetank.case.schema import Damping
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.maps.ends.opening import Opening
from wavetank.maps.ends.shore import RidingWall
from wavetank.maps.fixed.shored import ShoredBed
from wavetank.maps.tank import Tank
from wavetank.setup import wavemakers
from wavetank.setup.wavemakers import Paddle


def tank_of(bed: BedMap, paddle: Paddle | None, damping: Damping) -> Tank:
    left, right = (Opening() if damping.absorbs(side) else EndMap() for side in ("left", "right"))
    if isinstance(bed, ShoredBed):
        left, right = (
            RidingWall(ramp, track) if ramp and track else end
            for end, ramp, track in zip((left, right), bed.ramps, bed.tracks, strict=True)
        )
    if paddle:
        left = wavemakers.build(paddle, bed)
        right = left if paddle.translates else right
    return Tank(bed, left, right)
