"""Teaches numba the functions of `jit` and `lanes` that it cannot compile as they are written."""

import operator
from collections.abc import Mapping
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, overload, register_model, type_callable

from wavetank.compiled.jit import like, scaled, turned, unsigned
from wavetank.compiled.lanes import LANES, load_lanes, store_lanes

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("lanes")


_LANES = _LanesType()
_OPERANDS = (_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)


def install(options: Mapping[str, bool]) -> None:
    """`options` are for what numba must compile."""
    overload(turned, jit_options=options, strict=False)(_turned)
    overload(like, jit_options=options, strict=False)(_like)
    type_callable(unsigned)(lambda context: lambda index: types.uintp)
    lower_builtin(unsigned, types.Integer)(_unsigned)

    register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))
    type_callable(load_lanes)(lambda context: lambda row, first: _LANES)
    lower_builtin(load_lanes, types.Array, types.Integer)(_load)
    type_callable(store_lanes)(lambda context: lambda row, first, lanes: types.void)
    lower_builtin(store_lanes, types.Array, types.Integer, _LANES)(_store)
    for name in ("add", "sub", "mul"):
        type_callable(operation := getattr(operator, name))(lambda context: _arithmetic_type)
        for operands in _OPERANDS:
            lower_builtin(operation, *operands)(partial(_arithmetic, f"f{name}"))


def _turned(coefficient: Any, turn: Any) -> Any:
    if isinstance(coefficient, types.Complex):
        return lambda coefficient, turn: coefficient * turn
    return lambda coefficient, turn: scaled(turn, coefficient)


def _like(coefficients: Any, value: Any) -> Any:
    if isinstance(coefficients.dtype, types.Complex):
        return lambda coefficients, value: value
    return lambda coefficients, value: value.real


def _unsigned(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return context.cast(builder, values[0], signature.args[0], types.uintp)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _VECTOR.as_pointer())


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=8)


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


def _arithmetic_type(left: Any, right: Any) -> Any:
    return _LANES if (left, right) in _OPERANDS else None


def _arithmetic(instruction: str, context: Any, builder: Any, signature: Any, values: Any) -> Any:
    operands = (_as_vector(builder, value) for value in values)
    return getattr(builder, instruction)(*operands, flags=("contract",))


def _as_vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
