"""A number type for compiled loops that holds eight doubles, in the processor's vector registers.

The compiler vectorises only innermost loops, so it cannot do this itself for a recurrence that runs
inside a loop over points.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from wavetank.compiled.jit import INLINED

LANES = 8
Lanes = Any

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, kind: Any, row: Any, first: Any) -> Any:
    data = context.make_array(kind)(context, builder, row).data
    return builder.bitcast(builder.gep(data, [first]), _VECTOR.as_pointer())


@intrinsic
def load_lanes(typing: Any, row: Any, first: Any) -> Any:
    """row[first : first + LANES], which must exist, from a contiguous row."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, row, *values), align=8)

    return _LANES(row, types.intp), generate


@intrinsic
def store_lanes(typing: Any, row: Any, first: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, row, *values[:2]), align=8)

    return types.void(row, types.intp, _LANES), generate


def _as_vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _define(operation: Any, instruction: str) -> None:
    @intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            operands = (_as_vector(builder, value) for value in values)
            return getattr(builder, instruction)(*operands, flags=("contract",))

        return _LANES(left, right), generate

    @overload(operation, jit_options=INLINED, strict=False)
    def choose(left: Any, right: Any) -> Any:
        if _LANES in (left, right) and {left, right} <= {_LANES, types.float64}:
            return lambda left, right: apply(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
