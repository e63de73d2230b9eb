"""Teaches Numba vectors, matrices and records: no reference counts, no shapes, quick to compile."""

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

from frigeos.kernels.access import BareAccess, CheckedAccess
from frigeos.kernels.checking import CHECKED
from frigeos.kernels.memory import WIDTH, Record, kind_of

_DOUBLE, _INTEGER = ir.DoubleType(), ir.IntType(64)
_POINTER = _DOUBLE.as_pointer()
_access = CheckedAccess() if CHECKED else BareAccess()


class ArrayType(types.Type):
    def __init__(self, name: str, element: Any) -> None:
        self.element = element
        super().__init__(f"frigeos.{name}")


class RecordType(types.Type):
    def __init__(self, record: type[Record]) -> None:
        self.record = record
        super().__init__(f"{record.__module__}.{record.__name__}")

    @property
    def key(self) -> Any:
        return self.record  # not its name, which a notebook may give to another layout

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, RecordType) and issubclass(self.record, other.record) else None


@lower_cast(RecordType, RecordType)
def _as_base(context: Any, builder: Any, own: RecordType, base: RecordType, record: Any) -> Any:
    return record


register_model(RecordType)(lambda manager, record: models.PrimitiveModel(manager, record, _POINTER))
register_model(ArrayType)(lambda manager, array: _access.model(manager, array, array.element))

VECTOR, MATRIX = ArrayType("Vector", types.float64), ArrayType("Matrix", types.float64)
_TYPES = {
    float: types.float64,
    int: types.int64,
    None: types.void,
    "vector": VECTOR,
    "matrix": MATRIX,
    "codes": ArrayType("Codes", types.int8),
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


def _block(builder: Any, kind: Any, pointer: Any, slot_count: int) -> Any:
    """The vector, matrix or record that fills these slots."""
    if isinstance(kind, RecordType):
        return pointer
    return _access.array(builder, pointer, _INTEGER(slot_count // WIDTH if kind == MATRIX else slot_count))


@lower_getattr_generic(RecordType)
def _read_field(context: Any, builder: Any, owner: RecordType, record: Any, name: str) -> Any:
    field = owner.record.layout[name]
    pointer = _field_pointer(builder, record, field)
    if field.is_reference:
        return builder.load(builder.bitcast(pointer, _POINTER.as_pointer()))
    if field.kind in (float, int):
        return builder.load(pointer)
    return _block(builder, numba_type(field.kind), pointer, field.size)


@lower_setattr_generic(RecordType)
def _write_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    field = signature.args[0].record.layout[name]
    value = context.cast(builder, args[1], signature.args[1], numba_type(field.kind))
    builder.store(value, _field_pointer(builder, args[0], field))


_CELL = types.UniTuple(types.int64, 2)


def _index_type(array: Any, index: Any) -> Any:
    if not isinstance(array, ArrayType):
        return None
    if isinstance(index, types.Integer):
        return types.int64
    return _CELL if array == MATRIX else None


@infer_global(operator.getitem)
class _Read(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        array, index = args[0], _index_type(*args)
        if index is None:
            return None
        return (VECTOR if array == MATRIX and index != _CELL else array.element)(array, index)


@infer_global(operator.setitem)
class _Write(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        array, index = args[0], _index_type(*args[:2])
        if index is None or (array == MATRIX and index != _CELL):
            return None
        return types.void(array, index, array.element)


def _row(context: Any, builder: Any, matrix: Any, row: Any) -> Any:
    first = _access.checked_pointer(context, builder, matrix, row, "row")
    return _block(builder, VECTOR, builder.gep(first, [builder.mul(row, _INTEGER(WIDTH))], inbounds=True), WIDTH)


def _element_pointer(context: Any, builder: Any, kind: ArrayType, array: Any, index: Any) -> Any:
    if kind != MATRIX:
        return builder.gep(_access.checked_pointer(context, builder, array, index, "index"), [index])
    row, column = cgutils.unpack_tuple(builder, index)
    first = _access.checked_pointer(context, builder, _row(context, builder, array, row), column, "column")
    return builder.gep(first, [column], inbounds=True)


@lower_builtin(operator.getitem, ArrayType, types.int64)
@lower_builtin(operator.getitem, ArrayType, _CELL)
def _read(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    if signature.return_type == VECTOR:
        return _row(context, builder, *args)
    return builder.load(_element_pointer(context, builder, signature.args[0], *args))


@lower_builtin(operator.setitem, ArrayType, types.int64, types.Number)
@lower_builtin(operator.setitem, ArrayType, _CELL, types.Number)
def _write(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[2], _element_pointer(context, builder, signature.args[0], *args[:2]))
    return context.get_dummy_value()


@cache
def stack_allocator(result: Any, slot_count: int) -> Any:
    """A compiled function that returns uninitialized memory in its caller's frame."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _block(builder, result, _access.allocate(builder, slot_count), slot_count)

    return intrinsic(lambda context: (result(), generate))


@cache
def external_call(symbol: str, signature: Any) -> Any:
    """A compiled function that calls machine code by its symbol, without taking in a copy of that code."""

    @lower_builtin(symbol, *signature.args)
    def generate(context: Any, builder: Any, own: Any, args: Any) -> Any:
        function = cgutils.get_or_insert_function(builder.module, _access.function_type(context, own), symbol)
        function.attributes.add("nounwind")
        return _access.call(context, builder, function, own, args)

    return types.Function(type("Call", (ConcreteTemplate,), {"key": symbol, "cases": [signature]}))


@cache
def indirect_call(name: str, signature: Any) -> Any:
    """A compiled function that calls the code whose address is in this field of its first argument."""
    key = f"{signature.args[0]}.{name}"

    @lower_builtin(key, *signature.args)
    def generate(context: Any, builder: Any, own: Any, args: Any) -> Any:
        address = builder.load(_field_pointer(builder, args[0], own.args[0].record.layout[name]))
        function = builder.inttoptr(address, _access.function_type(context, own).as_pointer())
        return _access.call(context, builder, function, own, args)

    return types.Function(type("Call", (ConcreteTemplate,), {"key": key, "cases": [signature]}))


_intrinsic: Any = intrinsic  # callers do not pass the first argument, which Numba's own annotation does not say


@_intrinsic
def offset(context: Any, values: Any, start: Any) -> Any:
    return VECTOR(VECTOR, types.int64), lambda context, builder, _, args: _access.tail(context, builder, *args)


@_intrinsic
def to_bits(context: Any, value: Any) -> Any:
    return types.int64(types.float64), lambda _, builder, __, args: builder.bitcast(args[0], _INTEGER)


@_intrinsic
def from_bits(context: Any, bits: Any) -> Any:
    return types.float64(types.int64), lambda _, builder, __, args: builder.bitcast(args[0], _DOUBLE)
