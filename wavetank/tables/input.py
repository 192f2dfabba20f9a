"""What is taken from a data file."""

from dataclasses import dataclass, replace

import numpy as np

from wavetank.arrays import Reals


@dataclass(frozen=True)
class Input:
    """The columns that a case took from a data file, in the order of its `columns` key."""

    name: str
    values: Reals
    """Shape (rows, columns), in the units that the case's keys say. A result stores just these."""
    lines: np.ndarray | None = None
    """Each row's line in the file. Unknown for a table that comes from a result."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unit: str | None = None
    """That of the last column, where the file had to say it for the case."""
    as_written: Reals | None = None
    """The file's numbers with no heed to its header, if they differ. Early results hold those."""

    def rows(self, kept: slice | np.ndarray) -> "Input":
        lines = None if self.lines is None else self.lines[kept]
        return replace(self, values=self.values[kept], lines=lines)

    def place(self, row: int) -> str:
        """Where a row was written, as `bed.csv:12`."""
        return (
            f"{self.name}, row {row + 1}"
            if self.lines is None
            else f"{self.name}:{self.lines[row]}"
        )
