"""From the caller's objects to plain values, without importing numpy, pandas or polars."""

import io
import itertools
import operator
import os
import reprlib
import struct
from collections.abc import Iterable, Mapping, Set
from typing import IO, Any, TypeAlias

from ._errors import InputError

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
"""A path, or a file that is open."""

MOST_ITEMS = 1_000_000
"""The cars of the longest train. It keeps an endless iterator from filling the memory."""

LARGEST = 2**64 - 1


def refuse(place: str, wanted: str, value: object) -> InputError:
    return InputError(f"{place}: expected {wanted}, not {reprlib.repr(value)}")


def car_at(index: int) -> str:
    """Cars count from 1, as in every output, and the caller's list counts from 0."""
    return f"car {index + 1} (index {index})"


def whole(place: str, value: Any, least: int = 0) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool) or number < least:
        raise refuse(place, f"a whole number from {least} up", value)
    if number > LARGEST:
        raise refuse(place, "a number below 2**64", value)
    return number


def optional_whole(place: str, value: object, least: int = 0) -> int | None:
    return None if value is None else whole(place, value, least)


def real(place: str, value: Any) -> float:
    try:
        if not isinstance(value, bool):
            return _as_typed(float(value))
    except (TypeError, ValueError, OverflowError):
        pass
    raise refuse(place, "a number", value)


def _as_typed(number: float) -> float:
    """26.7 for the 26.700000762939453 that a float32 makes of it, and any other number as it is."""
    if number.is_integer() or not abs(number) < LARGEST:
        return number
    short = float(f"{number:.7g}")
    return short if struct.unpack("f", struct.pack("f", short))[0] == number else number


def optional_real(place: str, value: object) -> float | None:
    return None if value is None else real(place, value)


def is_missing(value: Any) -> bool:
    """Whether it is None, or a NaN, NaT or NA of any library: none of those equals itself."""
    try:
        return value is None or not value == value  # noqa: SIM201
    except (TypeError, ArithmeticError):
        return True


def is_sequence(value: object) -> bool:
    """Whether it is a row of items in a definite order."""
    is_other = isinstance(value, str | bytes | bytearray | Set | Mapping | io.IOBase)
    return isinstance(value, Iterable) and not is_other and getattr(value, "shape", None) != ()


def as_list(place: str, wanted: str, values: Any) -> list[Any]:
    """The items of an iterable, an array or a column, as Python's own types where they have one."""
    if not is_sequence(values):
        raise refuse(place, wanted, values)
    if len(shape := getattr(values, "shape", ())) > 1:
        raise InputError(f"{place}: expected one column, not a table of the shape {tuple(shape)}")
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(values, method):
            values = getattr(values, method)()
            break
    items = list(itertools.islice(values, MOST_ITEMS + 1))
    if len(items) > MOST_ITEMS:
        raise InputError(f"{place}: a train has at most {MOST_ITEMS:,} cars")
    return items


def one_a_car(place: str, values: object) -> list[Any]:
    """As `as_list`, with no value missing."""
    items = as_list(place, "a value for each car", values)
    for index, item in enumerate(items):
        if not is_sequence(item) and is_missing(item):
            raise InputError(f"{place}: {car_at(index)} has none, but {item!r}")
    return items


def check_indexes(**columns: object) -> None:
    """Columns are paired by position, so those that are pandas' Series must have one index."""
    indexes = {name: getattr(column, "index", None) for name, column in columns.items()}
    found: list[tuple[str, Any]] = [it for it in indexes.items() if hasattr(it[1], "equals")]
    for name, index in found[1:]:
        if not index.equals(found[0][1]):
            raise InputError(
                f"{name}: its index differs from that of {found[0][0]}; align them with "
                "reindex(), or give to_numpy() to pair them by position"
            )


def as_text(value: object) -> str:
    """How a label or a name is written. A gap makes pandas turn 7 into 7.0, which stays "7"."""
    if type(value) is str and value.isascii():
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or hasattr(value, "read")


def load(place: str, file: Any, limit: int | None = None) -> tuple[str, bytes]:
    """The name and the bytes of `file`. Reading ends just past `limit`, to show an excess."""
    if not is_file(file):
        raise refuse(place, "a path or an open file", file)
    size = -1 if limit is None else limit + 1
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return as_text(os.fspath(file)), opened.read(size)
    name, content = getattr(file, "name", None), file.read(size)
    name = as_text(name) if isinstance(name, str) else place
    return name, content.encode() if isinstance(content, str) else bytes(content)
