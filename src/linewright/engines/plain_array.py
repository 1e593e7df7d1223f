"""A numba array that takes whole, non-negative indices only.

Numba's own indexing allows for slices and for counting from the end. Without them an access is
one address calculation, which is quicker to compile and to run.
"""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model


class PlainArray(types.Array):  # type: ignore[misc]
    def __init__(self, dtype: Any, ndim: int):
        super().__init__(dtype, ndim, "C", name=f"PlainArray({dtype}, {ndim})")

    def copy(self, dtype: Any = None, ndim: int | None = None, **_: Any) -> "PlainArray":
        return PlainArray(dtype or self.dtype, self.ndim if ndim is None else ndim)


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> tuple[Any, list[Any]]:
    """Where the indexed element or row starts, and the shape of what is there."""
    model = context.data_model_manager[kinds[0]]
    shape = cgutils.unpack_tuple(builder, model.get(builder, values[0], "shape"))
    indices = [(kinds[1], values[1])]
    if isinstance(kinds[1], types.BaseTuple):
        indices = list(zip(kinds[1], cgutils.unpack_tuple(builder, values[1]), strict=True))
    offset, *others = [context.cast(builder, value, kind, types.intp) for kind, value in indices]
    for axis, extent in enumerate(shape[1:]):
        offset = builder.mul(offset, extent, flags=["nsw"])
        if axis < len(others):
            offset = builder.add(offset, others[axis], flags=["nsw"])
    data = model.get(builder, values[0], "data")
    return builder.gep(data, [offset], inbounds=True), shape[len(indices) :]


def _get(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, shape = _address(context, builder, signature.args, values)
    if not shape:
        return context.unpack_value(builder, signature.return_type, address)
    model = context.data_model_manager[signature.return_type]
    row = model.set(builder, model.get_value_type()(None), address, "data")
    strides = context.data_model_manager[signature.args[0]].get(builder, values[0], "strides")
    kept = cgutils.unpack_tuple(builder, strides)[-len(shape) :]
    row = model.set(builder, row, cgutils.pack_array(builder, kept), "strides")
    return model.set(builder, row, cgutils.pack_array(builder, shape), "shape")


def _set(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, shape = _address(context, builder, signature.args, values)
    assert not shape, "kernels assign one element at a time"
    element = signature.args[0].dtype
    value = context.cast(builder, values[2], signature.args[2], element)
    context.pack_value(builder, element, value, address)
    return context.get_dummy_value()


register_model(PlainArray)(models.ArrayModel)
for _index in (types.Integer, types.BaseTuple):
    lower_builtin(operator.getitem, PlainArray, _index)(_get)
    lower_builtin(operator.setitem, PlainArray, _index, types.Any)(_set)
