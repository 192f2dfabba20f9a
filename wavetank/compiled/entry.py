"""Writes the entry point through which Python calls a compiled loop.

It is bound to a tuple: the function that takes the calls it does not suit, and then the `marks_of`
the arguments that it does. It needs only Python's C interface, and the layout of NumPy's arrays.
"""

from itertools import count
from typing import Any

from llvmlite import ir

from wavetank.compiled.arguments import LAYOUT_FLAGS, ArrayKind, Kind
from wavetank.compiled.machine import ENTRY

_INT, _SIZE, _DOUBLE = ir.IntType(32), ir.IntType(64), ir.DoubleType()
_OBJECT = ir.IntType(8).as_pointer()
_SIZES = _SIZE.as_pointer()
_HEAD = ir.ArrayType(_OBJECT, object.__basicsize__ // 8 - 1), _OBJECT
_ARRAY = ir.LiteralStructType([*_HEAD, _OBJECT, _INT, _SIZES, _SIZES, _OBJECT, _OBJECT, _INT])
_TYPE, _DATA, _DIMENSIONS, _SHAPE, _STRIDES, _BASE, _DTYPE, _FLAGS = range(1, 9)
_EQUAL = _INT(2)  # CPython's Py_EQ


def entry_module(compiled: Any, kinds: list[Kind]) -> ir.Module:
    """For numba's result of compiling a loop."""
    return _Writer(compiled.target_context).write(compiled.fndesc, kinds)


class _Writer:
    def __init__(self, context: Any) -> None:
        self._context, self._module = context, context.create_module(ENTRY)
        shape = ir.FunctionType(_OBJECT, [_OBJECT, _OBJECT.as_pointer(), _SIZE])
        self._function = ir.Function(self._module, shape, ENTRY)
        self._builder = ir.IRBuilder(self._function.append_basic_block())
        self._python = context.get_python_api(self._builder)
        self._unsuited, self._marks = self._function.append_basic_block(), count(1)

    def write(self, loop: Any, kinds: list[Kind]) -> ir.Module:
        builder, python, (bound, given, number) = self._builder, self._python, self._function.args
        self._require(number, _SIZE(len(kinds)))
        values = [
            self._read(builder.load(builder.gep(given, [_SIZE(place)])), *each)
            for place, each in enumerate(zip(kinds, loop.argtypes, strict=True))
        ]
        with builder.if_then(python.c_api_error(), likely=False):
            builder.ret(_OBJECT(None))
        declared = self._context.declare_function(self._module, loop)
        status, result = self._context.call_conv.call_function(
            builder, declared, loop.restype, loop.argtypes, values
        )
        with builder.if_then(status.is_error, likely=False):
            python.err_set_string("PyExc_RuntimeError", f"{loop.qualname} failed")
            builder.ret(_OBJECT(None))
        builder.ret(python.from_native_return(loop.restype, result, None))

        builder.position_at_end(self._unsuited)
        other = self._item(bound, 0)
        builder.ret(self._call("PyObject_Vectorcall", _OBJECT, other, given, number, _OBJECT(None)))
        return self._module

    def _read(self, value: Any, kind: Kind, numba_type: Any) -> Any:
        """An argument as numba holds it."""
        context, builder = self._context, self._builder
        self._require(self._field(value, _TYPE), self._next_mark())
        if isinstance(kind, ArrayKind):
            return self._read_array(value, kind, numba_type)
        if isinstance(kind, list):
            self._require(self._call("PyTuple_Size", _SIZE, value), _SIZE(len(kind)))
            parts = enumerate(zip(kind, numba_type, strict=True))
            items = [self._read(self._item(value, place), *each) for place, each in parts]
            return context.make_tuple(builder, numba_type, items)
        if kind is bool:
            return builder.trunc(self._call("PyObject_IsTrue", _INT, value), ir.IntType(1))
        if kind is int:
            return self._call("PyLong_AsLongLong", _SIZE, value)
        if kind is float:
            return self._call("PyFloat_AsDouble", _DOUBLE, value)
        number = context.make_complex(builder, numba_type)
        number.real = self._call("PyComplex_RealAsDouble", _DOUBLE, value)
        number.imag = self._call("PyComplex_ImagAsDouble", _DOUBLE, value)
        return number._getvalue()

    def _read_array(self, value: Any, kind: ArrayKind, numba_type: Any) -> Any:
        builder, dtypes = self._builder, (self._field(value, _DTYPE), self._next_mark())
        self._require(self._call("PyObject_RichCompareBool", _INT, *dtypes, _EQUAL), _INT(1))
        self._require(self._field(value, _DIMENSIONS), _INT(kind.dimensions))
        flags = builder.and_(self._field(value, _FLAGS), _INT(LAYOUT_FLAGS))
        self._require(flags, _INT(kind.flags))
        shape, strides = (
            [builder.load(builder.gep(row, [_SIZE(axis)])) for axis in range(kind.dimensions)]
            for row in (self._field(value, _SHAPE), self._field(value, _STRIDES))
        )
        array = self._context.make_array(numba_type)(self._context, builder)
        data = builder.bitcast(self._field(value, _DATA), array.data.type)
        self._context.populate_array(
            array,
            data=data,
            shape=shape,
            strides=strides,
            itemsize=kind.dtype.itemsize,
            meminfo=None,
        )
        return array._getvalue()

    def _require(self, value: Any, wanted: Any) -> None:
        builder, suited = self._builder, self._function.append_basic_block()
        builder.cbranch(builder.icmp_unsigned("==", value, wanted), suited, self._unsuited)
        builder.position_at_end(suited)

    def _field(self, value: Any, index: int) -> Any:
        """Of an array, or the type of any object."""
        fields = self._builder.bitcast(value, _ARRAY.as_pointer())
        return self._builder.load(self._builder.gep(fields, [_INT(0), _INT(index)]))

    def _next_mark(self) -> Any:
        return self._item(self._function.args[0], next(self._marks))

    def _item(self, items: Any, place: int) -> Any:
        return self._call("PyTuple_GetItem", _OBJECT, items, _SIZE(place))

    def _call(self, name: str, result: ir.Type, *arguments: Any) -> Any:
        if name not in self._module.globals:
            shape = ir.FunctionType(result, [each.type for each in arguments])
            ir.Function(self._module, shape, name)
        return self._builder.call(self._module.globals[name], arguments)
