"""The sections that may name a data file. Only a case that does so loads the readers of tables."""

from typing import Any, NamedTuple

from wavetank.case.geometry import Polygon, Smooth
from wavetank.case.initial import Profile
from wavetank.case.spectrum import Spectral
from wavetank.case.wavemaker import Components, TimeSeries
from wavetank.errors import InputError
from wavetank.tables.input import Input

FileUser = Polygon | Smooth | Profile | Spectral | Components | TimeSeries


class Surroundings(NamedTuple):
    """What the reading of a table needs to know of the rest of the case."""

    start: float
    is_flap: bool


class MislabelledError(InputError):
    """A table whose header belies its use. Its numbers can still be checked for that use."""

    def __init__(self, message: str, table: Input) -> None:
        super().__init__(message)
        self.table = table

    def __reduce__(self) -> tuple[Any, ...]:
        return MislabelledError, (str(self), self.table)
