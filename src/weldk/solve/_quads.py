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

_DOUBLES = ir.VectorType(ir.DoubleType(), 4)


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


def _loading(kind: Any, count: int) -> Any:
    def build(context: Any, builder: Any, array: Any, index: Any) -> Any:
        start = builder.gep(context.make_array(kind)(context, builder, array).data, [index])
        address = builder.bitcast(start, ir.VectorType(context.get_value_type(kind.dtype), count).as_pointer())
        value = _shuffled(builder, builder.load(address, align=4), [0, 1, 2, 3])
        return value if kind.dtype == types.float64 else builder.fpext(value, _DOUBLES)

    return _operation(_QUAD, build, kind, types.int64) if kind.layout == "C" else None


def _sum_of_three(_: Any, builder: Any, value: Any) -> Any:
    x, y, z = (builder.extract_element(value, ir.IntType(32)(lane)) for lane in range(3))
    return builder.fadd(builder.fadd(x, y), z)


four = intrinsic(lambda _, array, index: _loading(array, 4))
three = intrinsic(lambda _, array, index: _loading(array, 3))  # and a zero
zeros = intrinsic(lambda _: _operation(_QUAD, lambda *_: ir.Constant(_DOUBLES, None)))
total = intrinsic(lambda _, value: _operation(types.float64, _sum_of_three, _QUAD))


def _define(name: str, *operators: Any) -> None:
    def build(_: Any, builder: Any, one: Any, other: Any) -> Any:
        return getattr(builder, name)(one, other, flags=("contract",))

    for function in operators:
        type_callable(function)(lambda _: lambda one, other: _QUAD if one == other == _QUAD else None)
        lower_builtin(function, _QuadType, _QuadType)(_operation(_QUAD, build)[1])


_define("fadd", operator.add, operator.iadd)
_define("fmul", operator.mul)
