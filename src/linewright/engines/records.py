"""NumPy records with named fields, which kernels read and write as `frames[depth].min_load`."""

import ctypes
from collections.abc import Iterator
from functools import cache
from typing import Any, ClassVar, Protocol, Self, TypeVar

import numpy as np

T = TypeVar("T")


class Records(Protocol[T]):
    """A record array. `Records[Records[T]]` has two dimensions. Assigning a record copies it."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> T: ...
    def __setitem__(self, index: int, record: T, /) -> None: ...
    def __iter__(self) -> Iterator[T]: ...
    def tolist(self) -> list[Any]: ...


class Struct:
    """A subclass declares a record's fields, as annotations of `int`, `float` or `bool`."""

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        cls.dtype = np.dtype(list(cls.__annotations__.items()), align=True)

    @classmethod
    def array(cls, *shape: int) -> Records[Any]:
        """Records of zeros, in memory that the system commits only as it is written."""
        return np.zeros(shape, cls.dtype).view(np.recarray)

    @classmethod
    def new(cls, **fields: float) -> Self:
        """A single record. The fields that are not given are zero."""
        record: Self = cls.array(1)[0]
        for name, value in fields.items():
            setattr(record, name, value)
        return record


def as_ctypes(value: Any) -> Any:
    """A kernel's argument, with each of its records as a ctypes view of the same memory.

    Plain Python takes 25 times as long to reach a record array's field through NumPy.
    """
    if isinstance(value, tuple):
        return type(value)(*map(as_ctypes, value))
    if isinstance(value, np.record):
        return as_ctypes(value.base)[0]
    if isinstance(value, np.recarray):
        kind = _structure(value.dtype)
        for length in reversed(value.shape):
            kind *= length
        return kind.from_buffer(value)
    return value


def as_views(value: Any) -> Any:
    """As `as_ctypes`, and with its other arrays as memory views, which plain Python reads faster.

    They suit only a kernel that takes no slices or rows, and needs no integer to wrap around.
    """
    if isinstance(value, tuple):
        return type(value)(*map(as_views, value))
    value = as_ctypes(value)
    return value.data if isinstance(value, np.ndarray) else value


@cache
def _structure(dtype: np.dtype[np.void]) -> Any:
    fields = [(name, np.ctypeslib.as_ctypes_type(dtype[name])) for name in dtype.names or ()]
    return type("Record", (ctypes.Structure,), {"_fields_": fields})
