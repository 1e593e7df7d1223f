"""A numba type for a named tuple that is passed as one pointer.

Numba passes a tuple of arrays as some hundred separate arguments, which makes every helper slow
to compile and to call. The tuple is unpacked once, on the stack of the call from Python.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any):
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference):
        layout = manager.lookup(reference.target).get_value_type()
        super().__init__(manager, reference, layout.as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


def _load(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    # Nothing writes the tuple during the call, so LLVM may keep its fields in registers.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field


def _unpack(reference: Reference, value: Any, call: Any) -> Any:
    native = call.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(call.builder, native.value)
    return NativeValue(pointer, native.is_error, native.cleanup)


register_model(Reference)(_Pointer)
infer_getattr(_Fields)
lower_getattr_generic(Reference)(_load)
unbox(Reference)(_unpack)
