"""Chooses a table's columns by what its header says, and brings them to the units wanted."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from wavetank.errors import InputError
from wavetank.tables.headings import (
    Heading,
    is_unmistakable,
    length_unit_in_title,
    readings_of_tail,
    stated_units,
)
from wavetank.tables.input import Input
from wavetank.tables.quantities import COUNTS, Quantity
from wavetank.tables.table import Table, to_numbers
from wavetank.tables.units import Dimension, factor, parse_unit
from wavetank.wording import counted, show

_LARGEST = 1e15
_DOUBTFUL_TAILS = ("in", "min", "m", "v", "h")


class Columns:
    """One reading of a table, with what the user should be told of it. Columns count from 1."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.notes: list[str] = []
        self.warnings = list(table.warnings)

    def choose(
        self, quantities: Sequence[Quantity], given: Sequence[int | str] | None = None
    ) -> list[int]:
        """The columns that are given, or else those that the header names, or else the first."""
        if given:
            numbers = list(map(self.table.find, given))
            if len(set(numbers)) < len(numbers):
                raise self.refusal("columns names one column twice. Choose different ones.")
            if any(isinstance(a, int) and a != b for a, b in zip(given, numbers, strict=True)):
                self.notes.append(f"{self.table.name}: the columns' numbers count blank ones too.")
            return numbers
        self._check_shape(quantities)
        everything = range(1, self.table.width + 1)
        if not self.table.names:
            return list(everything[: len(quantities)])
        chosen: dict[Quantity, int] = {}
        for quantity in quantities:
            named = [n for n in everything if quantity.is_named_by(self.table.heading(n))]
            if named := [number for number in named if number not in chosen.values()]:
                chosen[quantity] = named[0]
        free = [n for n in everything if n not in chosen.values() and not self.counts_rows(n)]
        for quantity in quantities:
            if quantity not in chosen:
                chosen[quantity] = self._unnamed(quantity, free, quantities)
        numbers = [chosen[quantity] for quantity in quantities]
        if numbers != list(everything[: len(numbers)]):
            self._tell_of_choice(quantities, numbers, passed_over=free)
        return numbers

    def counts_rows(self, number: int) -> bool:
        heading = self.table.heading(number)
        if not self.table.names or heading.unit or (heading.words and not COUNTS.fit(heading)):
            return False
        first = to_numbers("\n".join(row[number - 1] for row in self.table.sample[:2]))
        if not (np.diff(first) >= 1).all():  # so that only a likely column is read whole
            return False
        try:
            steps = np.diff(self.table.select([number]).values[:, 0])
        except InputError:
            return False
        stride = max(round(steps[0]), 1) if steps.size and heading.words else 1
        return bool(np.all(steps == stride))

    def unit(self, number: int, *wanted: str) -> str | None:
        """The unit that a column states. The tail of a name counts only if it can be nothing else.

        So `x_mm` is in millimetres, but `eta_in` is not in inches, nor `eta_rad` in radians.
        """
        heading = self.table.heading(number)
        if heading.unit:
            first, *others = stated_units(heading.text) or [heading.unit]
            if clash := [other for other in others if factor(other, first) != 1]:
                raise self.refusal(f"{show(heading.text)} gives {first} and {clash[0]}. Keep one.")
            return heading.unit
        if not (heading.tail and is_unmistakable(heading.tail)):
            return self._unit_beside(number) or self._unit_of_group(number, wanted)
        for reading in readings_of_tail(heading.tail):
            if any(factor(reading, unit) for unit in wanted):
                return reading
        return heading.tail if "/" in heading.tail or _is_uncalibrated(heading.tail) else None

    def scale(
        self, number: int, quantity: Quantity, declared: str | None = None, turn: float = math.tau
    ) -> float:
        """What brings a column to the quantity's unit. `declared` is the case's `unit`."""
        heading, stated = self.table.heading(number), self.unit(number, quantity.unit)
        if stated is None:
            self._doubt(heading, declared or quantity.unit, is_declared=bool(declared))
            return factor(declared or quantity.unit, quantity.unit, turn) or math.nan
        if not heading.unit and (group := self.table.group(number)).unit == stated:
            heading = group
        if declared and not math.isclose(factor(stated, declared) or 0, 1):
            raise self.refusal(
                f"the header {show(heading.text)} gives {stated}, but unit is {declared}. "
                "Remove unit, or correct the one that is wrong."
            )
        if (scale := factor(stated, quantity.unit, turn)) is None:
            raise self.refusal(_explain_unit(heading, stated, quantity))
        if scale != 1:
            converted = f"{self.name(number)} is converted to {quantity.unit}"
            self.notes.append(f"{self.table.name}: {converted}.")
        return scale

    def take(self, numbers: Sequence[int], scales: Sequence[float]) -> Input:
        selected = self.table.select(numbers, self._length(numbers))
        with np.errstate(over="ignore"):
            values = selected.values * np.array(scales)
        if (huge := np.argwhere(np.abs(values) > _LARGEST)).size:
            row, slot = huge[0]
            raise InputError(
                f"{selected.place(row)}: {selected.values[row, slot]:g} is too large to be "
                "measured. If it marks a missing value, fill that in."
            )
        values.flags.writeable = False
        return Input(selected.name, values, selected.lines, (*self.notes,), (*self.warnings,))

    def name(self, number: int) -> str:
        text = self.table.heading(number).text
        return show(text) if text else f"column {self.table.label(number)}"

    def refusal(self, message: str) -> InputError:
        return InputError(f"{self.table.name}: {message}")

    def _unit_beside(self, number: int) -> str | None:
        """Some loggers write the unit after every value, in a column of its own."""
        sample = self.table.sample
        cells = {cell for row in (sample[0], sample[-1]) for cell in row[number : number + 1]}
        is_so_headed = (
            not self.table.names or "unit" in "".join(self.table.names[number : number + 1]).lower()
        )
        return cells.pop() if is_so_headed and len(cells) == 1 and parse_unit(*cells) else None

    def _unit_of_group(self, number: int, wanted: Sequence[str]) -> str | None:
        """A heading may seem to reach further than was meant, so its unit must suit the column."""
        unit = self.table.group(number).unit or ""
        suits = any(factor(unit, each) for each in wanted) or _is_uncalibrated(unit)
        return unit if suits else None

    def _length(self, numbers: Sequence[int]) -> int:
        """Columns may be shorter than the table. One empty cell at the end is just missing."""
        lengths = self.table.lengths(numbers)
        length, is_even = min(lengths), len(numbers) > 1 and min(lengths) == max(lengths)
        if not length or (not is_even and length + 1 >= len(self.table)):
            return len(self.table)
        if not is_even:
            self.warnings.append(
                f"{self.table.name}:{self.table.lines[length - 1]}: "
                f"{self.name(numbers[lengths.index(length)])} ends here, so the rows below are "
                "passed over."
            )
        return length

    def _check_shape(self, quantities: Sequence[Quantity]) -> None:
        table = self.table
        if table.width < len(quantities):
            raise InputError(
                f"{table.name} has {counted(table.width, 'column')}. "
                f"Give it {len(quantities)}: {_listed(quantities)}."
            )
        if not table.names and 1 < len(table) <= len(quantities) < table.width:
            raise InputError(
                f"{table.name} has {len(table)} rows of {table.width} numbers, so it may lie on "
                "its side. Put each point on a row of its own, or choose with columns."
            )

    def _unnamed(self, quantity: Quantity, free: list[int], wanted: Sequence[Quantity]) -> int:
        """Takes the first free column, unless its name says that it holds something else."""
        if free and not quantity.is_denied_by(self.table.heading(free[0])):
            return free.pop(0)
        counters = [n for n in range(1, self.table.width + 1) if self.counts_rows(n)]
        found = show(self.table.heading([*free, *counters, 1][0]).text)
        problem = f"{found} only counts the rows" if counters and not free else f"not {found}"
        step = {"time": "interval", "x": "spacing"}.get(quantity.name)
        raise self.refusal(
            f"by the header, no column holds {quantity.name}; {problem}. Choose with columns: "
            f"[{_listed(wanted)}], by name or by number from 1"
            + (f", or give the {step} between rows." if step else ".")
        )

    def _tell_of_choice(
        self, quantities: Sequence[Quantity], numbers: list[int], passed_over: list[int]
    ) -> None:
        pairs = zip(quantities, map(self.table.heading, numbers), strict=True)
        taken = ", ".join(f"{quantity.name} from {show(found.text)}" for quantity, found in pairs)
        message = f"{self.table.name}: by the header, the table gives {taken}."
        rivals = [
            heading
            for number, quantity in enumerate(quantities, 1)
            if number in passed_over
            and not quantity.is_denied_by(heading := self.table.heading(number))
            and heading.words not in (["x"], ["y"])
        ]
        if rivals:
            self.warnings.append(f"{message} If {show(rivals[0].text)} is meant, give columns.")
        else:
            self.notes.append(message)

    @cached_property
    def _titles_with_units(self) -> list[tuple[str, str]]:
        stated = {self.table.heading(n + 1).unit for n in range(self.table.width)}
        found = ((title, length_unit_in_title(title, stated)) for title in self.table.titles)
        return [(title, unit) for title, unit in found if unit]

    def _doubt(self, heading: Heading, assumed: str, is_declared: bool) -> None:
        """Warns where a unit is hinted at, but not stated."""
        tail = heading.tail or ""
        is_possible = factor(tail, assumed) not in (None, 1) or _is_uncalibrated(tail)
        if tail.lower() in _DOUBTFUL_TAILS and is_possible:
            self.warnings.append(
                f"{self.table.name}: {show(heading.text)} is read in {assumed}. If {tail} is its "
                f"unit, write it in brackets: {heading.name} ({tail})."
            )
        for title, unit in () if is_declared else self._titles_with_units:
            if factor(unit, assumed) not in (None, 1):
                warning = (
                    f"{self.table.name} is read in {assumed}, but a title says {show(title)}. "
                    f"If that is the columns' unit, put ({unit}) after their names."
                )
                self.warnings += [warning] * (warning not in self.warnings)


def _is_uncalibrated(unit: str) -> bool:
    known = parse_unit(unit)
    return known is not None and known.dimension == Dimension(reading=1)


def _listed(quantities: Sequence[Quantity]) -> str:
    return ", ".join(quantity.name for quantity in quantities)


def _explain_unit(heading: Heading, stated: str, quantity: Quantity) -> str:
    found = f"the header {show(heading.text)} gives {stated}"
    if parse_unit(stated) is None:
        return (
            f"{found}, which is not a known unit. Convert the column to {quantity.unit}, or if "
            "that is no unit, take it out of the header."
        )
    remedy = "Calibrate it" if _is_uncalibrated(stated) else "Convert it"
    return (
        f"{found}, which is no unit of {quantity.name}. {remedy} to {quantity.unit}, or choose "
        "other columns."
    )
