"""Four doubles in one register, for kernels.

Left to itself the compiler takes a 3 × 3 block one number at a time, or vectorises across blocks with gathers, which
is slower still. LLVM lowers these to whatever the processor has. An index counts through an array's memory.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from weldk.core.kernel import helper

_DOUBLES = ir.VectorType(ir.DoubleType(), 4)
_TRIPLE = types.UniTuple(types.float64, 3)


class _QuadType(types.Type):  # type: ignore[misc]
    pass


_QUAD = _QuadType("quad")
register_model(_QuadType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))


def _operation(result: Any, build: Callable[..., Any], *kinds: Any) -> Any:
    return result(*kinds), lambda context, builder, _, values: build(context, builder, *values)


def _shuffled(builder: Any, value: Any, lanes: list[int]) -> Any:
    """A lane beyond its own is zero."""
    order = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)
    return builder.shuffle_vector(value, ir.Constant(value.type, None), order)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any, count: int) -> Any:
    start = builder.gep(context.make_array(kind)(context, builder, array).data, [index])
    return builder.bitcast(start, ir.VectorType(context.get_value_type(kind.dtype), count).as_pointer())


def _loading(kind: Any, count: int) -> Any:
    def build(context: Any, builder: Any, array: Any, index: Any) -> Any:
        value = builder.load(_address(context, builder, kind, array, index, count), align=4)
        value = _shuffled(builder, value, [0, 1, 2, 3])
        return value if kind.dtype == types.float64 else builder.fpext(value, _DOUBLES)

    return _operation(_QUAD, build, kind, types.int64) if kind.layout == "C" else None


def _storing(kind: Any) -> Any:
    def build(context: Any, builder: Any, array: Any, index: Any, value: Any) -> Any:
        builder.store(_shuffled(builder, value, [0, 1, 2]), _address(context, builder, kind, array, index, 3), align=8)
        return context.get_dummy_value()

    is_fit = kind.layout == "C" and kind.dtype == types.float64
    return _operation(types.none, build, kind, types.int64, _QUAD) if is_fit else None


def _prefetching(kind: Any) -> Any:
    def build(context: Any, builder: Any, array: Any, index: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        number = ir.IntType(32)
        signature = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        address = builder.bitcast(_address(context, builder, kind, array, index, 1), pointer)
        to_read_data_soon = number(0), number(3), number(1)
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", [pointer], signature), [address, *to_read_data_soon]
        )
        return context.get_dummy_value()

    return _operation(types.none, build, kind, types.int64)


def _pack(_: Any, builder: Any, x: Any, y: Any, z: Any) -> Any:
    value = ir.Constant(_DOUBLES, None)
    for lane, number in enumerate((x, y, z, z)):
        value = builder.insert_element(value, number, ir.IntType(32)(lane))
    return value


def _unpack(context: Any, builder: Any, value: Any) -> Any:
    numbers = [builder.extract_element(value, ir.IntType(32)(lane)) for lane in range(3)]
    return context.make_tuple(builder, _TRIPLE, numbers)


four = intrinsic(lambda _, array, index: _loading(array, 4))
three = intrinsic(lambda _, array, index: _loading(array, 3))  # and a zero
store_three = intrinsic(lambda _, array, index, value: _storing(array))
prefetch = intrinsic(lambda _, array, index: _prefetching(array))  # only a hint, so any index is safe
zeros = intrinsic(lambda _: _operation(_QUAD, lambda *_: ir.Constant(_DOUBLES, None)))
packed = intrinsic(lambda _, x, y, z: _operation(_QUAD, _pack, *_TRIPLE))
unpacked = intrinsic(lambda _, value: _operation(_TRIPLE, _unpack, _QUAD))


@helper
def spread(number: float) -> Any:
    return packed(number, number, number)


@helper
def total(value: Any) -> float:
    """Of the first three."""
    x, y, z = unpacked(value)
    return float(x + y + z)


def _define(name: str, *operators: Any) -> None:
    def build(_: Any, builder: Any, one: Any, other: Any) -> Any:
        return getattr(builder, name)(one, other, flags=("contract",))

    for function in operators:
        type_callable(function)(lambda _: lambda one, other: _QUAD if one == other == _QUAD else None)
        lower_builtin(function, _QuadType, _QuadType)(_operation(_QUAD, build)[1])


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul)
