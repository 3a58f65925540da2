"""Named arrays and constants that a kernel receives as one pointer.

Numba passes a tuple of arrays word by word, some 200 words for a day and its tours, on every call between kernels.
A bundle is a frozen dataclass whose fields a kernel reads through a block of addresses. In a kernel:

- an `int`, `float` or `bool` field is a constant, and a bundle field is that bundle;
- an array of one or two dimensions takes whole-number indices from 0, and `len`: no slices, no negative indices;
- a record array without dimensions is that one record, which is how kernels keep counters.
"""

import dataclasses
import functools
from typing import Any

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox

from solver.kernels.table import TableType

Table = Any  # a NumPy array, often of records, whose fields a kernel reads as attributes

_CONSTANTS = {int: types.int64, float: types.float64, bool: types.boolean}
_WORD = ir.IntType(64)
_WORDS_A_FIELD = 3  # address or value, rows, columns


def record_type(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


class BundleType(types.Type):
    def __init__(self, name: str, members: tuple[tuple[str, Any], ...]) -> None:
        self.members = members
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self.name, self.members


@dataclasses.dataclass(frozen=True, eq=False)
class Bundle:
    def __post_init__(self) -> None:
        fields = dataclasses.fields(self)
        words = np.zeros((len(fields), _WORDS_A_FIELD), np.int64)
        members = tuple(
            (field.name, _describe(getattr(self, field.name), field.type, row))
            for field, row in zip(fields, words, strict=True)
        )
        vars(self).update(
            _words=words, _address=words.ctypes.data, _numba_type_=_bundle_type(type(self).__name__, members)
        )


@functools.cache
def _bundle_type(name: str, members: tuple[tuple[str, Any], ...]) -> BundleType:
    return BundleType(name, members)


@functools.cache
def _array_type(dtype: np.dtype[Any], dimensions: int) -> Any:
    """Numba takes longer to work out a record's type than a small kernel takes to run."""
    return TableType(from_dtype(dtype), dimensions) if dimensions else from_dtype(dtype)


def _describe(value: Any, annotation: Any, words: Table) -> Any:
    """Fills a field's words, and returns its type in kernels."""
    if annotation in _CONSTANTS:
        words.view(np.float64 if annotation is float else np.int64)[0] = value
        return _CONSTANTS[annotation]
    if isinstance(value, Bundle):
        words[0] = vars(value)["_address"]
        return vars(value)["_numba_type_"]
    if not value.flags.c_contiguous:
        raise ValueError("A bundle's arrays must be contiguous.")
    words[: 1 + value.ndim] = value.ctypes.data, *value.shape
    return _array_type(value.dtype, value.ndim)


@register_model(BundleType)
class _BundleModel(models.PrimitiveModel):
    def __init__(self, manager: Any, bundle: BundleType) -> None:
        super().__init__(manager, bundle, _WORD.as_pointer())


@unbox(BundleType)
def _unbox(bundle: BundleType, instance: Any, unboxer: Any) -> Any:
    address = unboxer.pyapi.object_getattr_string(instance, "_address")
    pointer = unboxer.pyapi.long_as_voidptr(address)
    unboxer.pyapi.decref(address)
    return NativeValue(unboxer.builder.bitcast(pointer, _WORD.as_pointer()))


@infer_getattr
class _Fields(AttributeTemplate):
    key = BundleType

    def generic_resolve(self, bundle: BundleType, name: str) -> Any:
        return dict(bundle.members).get(name)


@lower_getattr_generic(BundleType)
def _read_field(context: Any, builder: Any, bundle: BundleType, pointer: Any, name: str) -> Any:
    position = [member for member, _ in bundle.members].index(name)
    member = bundle.members[position][1]

    def word(offset: int, kind: Any) -> Any:
        address = builder.gep(pointer, [_WORD(position * _WORDS_A_FIELD + offset)], inbounds=True)
        value = builder.load(builder.bitcast(address, kind.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # lets LLVM keep it in a register
        return value

    if member == types.boolean:
        return builder.icmp_signed("!=", word(0, _WORD), _WORD(0))
    if not isinstance(member, TableType):
        return word(0, context.get_value_type(member))
    table = cgutils.create_struct_proxy(member)(context, builder)
    table.data, table.rows, table.columns = word(0, cgutils.voidptr_t), word(1, _WORD), word(2, _WORD)
    return table._getvalue()
