"""Teaches Numba vectors, matrices and records as bare pointers: no reference counts, no shapes, quick to compile."""

import operator
from functools import cache
from typing import Any, get_args, get_origin

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    ConcreteTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from frigeos.kernels.memory import WIDTH, Record, kind_of

_DOUBLE, _INTEGER = ir.DoubleType(), ir.IntType(64)
_POINTER = _DOUBLE.as_pointer()


class MatrixType(types.Type):
    def __init__(self) -> None:
        super().__init__("frigeos.Matrix")


class RecordType(types.Type):
    def __init__(self, record: type[Record]) -> None:
        self.record = record
        super().__init__(f"{record.__module__}.{record.__name__}")

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, RecordType) and issubclass(self.record, other.record) else None


@lower_cast(RecordType, RecordType)
def _as_base(context: Any, builder: Any, own: RecordType, base: RecordType, record: Any) -> Any:
    return record


@register_model(MatrixType)
@register_model(RecordType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_type: Any) -> None:
        super().__init__(manager, front_type, _POINTER)


VECTOR = types.CPointer(types.float64)
MATRIX = MatrixType()
_TYPES = {
    float: types.float64,
    int: types.int64,
    None: types.void,
    "vector": VECTOR,
    "matrix": MATRIX,
    "codes": types.CPointer(types.int8),
}


def numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is tuple:
        return types.Tuple([numba_type(member) for member in get_args(annotation)])
    kind = kind_of(annotation)
    return _TYPES[kind] if kind in _TYPES else RecordType(kind)


@infer_getattr
class _RecordFields(AttributeTemplate):
    key = RecordType

    def generic_resolve(self, owner: RecordType, name: str) -> Any:  # type: ignore[override]
        field = owner.record.layout.get(name)
        return None if field is None else numba_type(field.kind)


def _field_pointer(builder: Any, record: Any, field: Any) -> Any:
    pointer = builder.gep(record, [_INTEGER(field.start)], inbounds=True)
    return builder.bitcast(pointer, _INTEGER.as_pointer()) if field.kind is int else pointer


@lower_getattr_generic(RecordType)
def _read_field(context: Any, builder: Any, owner: RecordType, record: Any, name: str) -> Any:
    field = owner.record.layout[name]
    pointer = _field_pointer(builder, record, field)
    if field.is_reference:
        return builder.load(builder.bitcast(pointer, _POINTER.as_pointer()))
    return builder.load(pointer) if field.kind in (float, int) else pointer


@lower_setattr_generic(RecordType)
def _write_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    field = signature.args[0].record.layout[name]
    value = context.cast(builder, args[1], signature.args[1], numba_type(field.kind))
    builder.store(value, _field_pointer(builder, args[0], field))


_CELL = types.UniTuple(types.int64, 2)


@infer_global(operator.getitem)
class _MatrixRead(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if args[0] != MATRIX:
            return None
        return VECTOR(MATRIX, types.int64) if isinstance(args[1], types.Integer) else types.float64(MATRIX, _CELL)


@infer_global(operator.setitem)
class _MatrixWrite(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return types.void(MATRIX, _CELL, types.float64) if args[0] == MATRIX else None


@lower_builtin(operator.getitem, MatrixType, types.Integer)
def _row(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.gep(args[0], [builder.mul(args[1], _INTEGER(WIDTH))], inbounds=True)


def _cell_pointer(builder: Any, matrix: Any, cell: Any) -> Any:
    row, column = cgutils.unpack_tuple(builder, cell)
    return builder.gep(_row(None, builder, None, (matrix, row)), [column], inbounds=True)


@lower_builtin(operator.getitem, MatrixType, _CELL)
def _read_cell(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(_cell_pointer(builder, *args))


@lower_builtin(operator.setitem, MatrixType, _CELL, types.float64)
def _write_cell(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[2], _cell_pointer(builder, *args[:2]))
    return context.get_dummy_value()


@cache
def stack_allocator(result: Any, slot_count: int) -> Any:
    """A compiled function that returns uninitialized memory in its caller's frame."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        with builder.goto_entry_block():
            return builder.alloca(_DOUBLE, size=slot_count)

    return intrinsic(lambda context: (result(), generate))


@cache
def external_call(symbol: str, signature: Any) -> Any:
    """A compiled function that calls machine code by its symbol, without taking in a copy of that code."""

    @lower_builtin(symbol, *signature.args)
    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        kind = ir.FunctionType(context.get_value_type(signature.return_type), [arg.type for arg in args])
        function = cgutils.get_or_insert_function(builder.module, kind, symbol)
        function.attributes.add("nounwind")
        return builder.call(function, args)

    return types.Function(type("Call", (ConcreteTemplate,), {"key": symbol, "cases": [signature]}))


@cache
def indirect_call(name: str, signature: Any) -> Any:
    """A compiled function that calls the code whose address is in this field of its first argument."""
    key = f"{signature.args[0]}.{name}"

    @lower_builtin(key, *signature.args)
    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        kind = ir.FunctionType(context.get_value_type(signature.return_type), [arg.type for arg in args])
        address = builder.load(_field_pointer(builder, args[0], signature.args[0].record.layout[name]))
        return builder.call(builder.inttoptr(address, kind.as_pointer()), args)

    return types.Function(type("Call", (ConcreteTemplate,), {"key": key, "cases": [signature]}))


_intrinsic: Any = intrinsic  # callers do not pass the first argument, which Numba's own annotation does not say


@_intrinsic
def offset(context: Any, values: Any, start: Any) -> Any:
    return VECTOR(VECTOR, types.int64), lambda _, builder, __, args: builder.gep(args[0], [args[1]], inbounds=True)


@_intrinsic
def to_bits(context: Any, value: Any) -> Any:
    return types.int64(types.float64), lambda _, builder, __, args: builder.bitcast(args[0], _INTEGER)


@_intrinsic
def from_bits(context: Any, bits: Any) -> Any:
    return types.float64(types.int64), lambda _, builder, __, args: builder.bitcast(args[0], _DOUBLE)
