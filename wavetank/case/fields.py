"""The value types that cases are made of, and the rules that every section shares."""

import ast
import inspect
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

MAX_POINTS = 5_000
MAX_MAGNITUDE = 1e12

Number = Annotated[
    float, Field(strict=True, allow_inf_nan=False, ge=-MAX_MAGNITUDE, le=MAX_MAGNITUDE)
]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=MAX_MAGNITUDE)]
NotNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_MAGNITUDE)]
Count = Annotated[int, Field(strict=True, ge=1)]
Pair = tuple[Number, Number]
Points = Annotated[tuple[Pair, ...], Field(min_length=1, max_length=MAX_POINTS)]
FileName = Annotated[str, Field(min_length=1)]
Column = Count | str
FormulaText = str | Number
Columns = Annotated[tuple[Column, ...], Field(min_length=1, max_length=2)]
Direction = Literal["right", "left"]


class Section(BaseModel):
    """A mapping in a case. Attribute docstrings become the descriptions in the JSON Schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    @cache
    def meanings(cls) -> dict[str, str]:
        """Each key's docstring. Pydantic can find them too, but only by slowing every start."""
        found = {}
        for ancestor in reversed(cls.__mro__):
            if issubclass(ancestor, Section):
                definition = ast.parse(inspect.getsource(ancestor)).body[0]
                assert isinstance(definition, ast.ClassDef)
                for pair in pairwise(definition.body):
                    match pair:
                        case ast.AnnAssign(ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                            found[key] = " ".join(text.split())
        return found

    def but(self, **changes: Any) -> Any:
        """A copy with some keys changed."""
        return self.model_copy(update=changes)

    def require_columns(self, step: str, most: int = 2) -> None:
        """Checks `columns` against the key, interval or spacing, that stands in for the first."""
        keys, first = vars(self), "time" if step == "interval" else "x"
        if keys[step] is None:
            if len(keys["columns"] or "..") < 2:
                raise ValueError(f"columns names only one. Add that of {first}, or give {step}.")
        elif keys["file"] is None:
            raise ValueError(f"{step} is for a table with no column of {first}. Give its file.")
        elif len(keys["columns"] or "") == most:
            raise ValueError(f"{step} and a column of {first} are both given. Keep one.")

    def require_one_of(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if not given:
            raise ValueError(f"give one of {' or '.join(keys)}.")
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} are both given. Keep one.")
