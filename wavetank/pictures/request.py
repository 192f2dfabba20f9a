"""What the user asked a picture to show."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from wavetank.analysis.reports.gauge_source import Selection, spread
from wavetank.errors import InputError

Stretch = tuple[float, float]

MOST_CURVES = 12


class PictureRequest(NamedTuple):
    """What is unset takes its default."""

    selection: Selection = Selection()
    times: Sequence[float] = ()
    x: Stretch | None = None
    y: Stretch | None = None
    measured: Sequence[Path] = ()
    columns: Sequence[int | str] = ()
    members: Sequence[str] = ()
    """Probes by number, or parts by name."""


def few(flag: str, asked: Sequence[int], count: int, usual: int) -> list[int]:
    """The indices that were asked for, or else a few that span them all."""
    if len(asked) > MOST_CURVES:
        raise InputError(f"{flag} names {len(asked)}, and a picture holds {MOST_CURVES}.")
    return list(asked) or spread(count, usual)
