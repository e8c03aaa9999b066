"""Yards as plain objects, in the shape of a yard file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias, TypedDict

from . import _native
from ._errors import InputError
from ._train import Train
from ._values import (
    File,
    as_list,
    as_text,
    is_file,
    load,
    optional_real,
    optional_whole,
    refuse,
    whole,
)


class Track(TypedDict, total=False):
    """A track of a `Yard`. Without a name it goes by its number, from 1."""

    name: str | int
    capacity: int
    length: float


class Outbound(TypedDict, total=False):
    """An outbound train. It takes `order` in that order, and `destinations` anywhere."""

    name: str | int
    order: Iterable[Hashable]
    destinations: Iterable[Hashable]


class Yard(TypedDict, total=False):
    """A yard as a dict with the keys of its file. Without `outbound`, all cars leave as one."""

    format: int
    track: Iterable[Track]
    outbound: Iterable[Outbound]


AnyYard: TypeAlias = File | Yard | Mapping[str, Any]


def as_yard(
    train: Train, tracks: int | None, yard: AnyYard | None, has_limits: bool
) -> _native.Yard | None:
    """The yard of a call, if it gives one. `has_limits` is whether it limits all tracks too."""
    if yard is None:
        return None if tracks is None else _native.Yard.with_tracks(whole("tracks", tracks, 1))
    if tracks is not None or has_limits:
        raise InputError("give yard in place of tracks, track_capacity and track_length")
    if is_file(yard):
        return _native.Yard.read(load("yard", yard, _native.MAX_FILE_BYTES))
    entries = _table("yard", yard, Yard)
    if entries.get("format", 1) != 1:
        raise refuse("yard: format", "1", entries["format"])

    def each(key: str) -> list[tuple[str, object]]:
        items = as_list(f"yard: {key}", "a list of dicts", entries.get(key, []))
        return [(f"yard: {key} {number}", item) for number, item in enumerate(items, 1)]

    return _native.Yard.from_values(
        [_track(*entry) for entry in each("track")],
        [_outbound(train, *entry) for entry in each("outbound")],
    )


def _table(place: str, value: object, shape: type) -> dict[str, Any]:
    """The entries of a dict with the keys of `shape`. One that is None is not given."""
    keys = ", ".join(shape.__annotations__)
    if not isinstance(value, Mapping):
        raise refuse(place, f"a dict with any of the keys {keys}", value)
    for key in value:
        if key not in shape.__annotations__:
            raise refuse(place, f"one of the keys {keys}", key)
    return {key: item for key, item in value.items() if item is not None}


def _name(entries: dict[str, Any]) -> str | None:
    return as_text(entries["name"]) if "name" in entries else None


def _track(place: str, value: object) -> tuple[str | None, int | None, float | None]:
    entries = _table(place, value, Track)
    return (
        _name(entries),
        optional_whole(f"{place}: capacity", entries.get("capacity"), 1),
        optional_real(f"{place}: length", entries.get("length")),
    )


def _outbound(train: Train, place: str, value: object) -> tuple[str | None, list[str], list[str]]:
    entries = _table(place, value, Outbound)
    anywhere = entries.get("destinations", [])
    return (
        _name(entries),
        train._spell(f"{place}: order", entries.get("order", [])),
        # Their order means nothing, so a set will do.
        train._spell(
            f"{place}: destinations",
            sorted(anywhere, key=as_text) if isinstance(anywhere, set | frozenset) else anywhere,
        ),
    )
