"""Yards as plain objects, in the shape of a yard file."""

import json
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, TypeAlias, TypedDict

from . import _native
from ._errors import InputError
from ._train import Train
from ._values import File, as_list, as_text, is_file, is_missing, load, real, refuse, whole


class Track(TypedDict, total=False):
    """A track of a `Yard`. Without a name it goes by its number, from 1."""

    name: str | int
    capacity: int
    length: float
    closed: bool
    seconds: float


class Outbound(TypedDict, total=False):
    """An outbound train. It takes `order` in that order, and `destinations` anywhere.

    `first` leads it and `last` ends it. It may end on up to `tracks` tracks, and only `on` those
    named. It takes at most `max_cars` cars.
    """

    name: str | int
    order: Iterable[Hashable]
    destinations: Iterable[Hashable]
    first: Iterable[Hashable]
    last: Iterable[Hashable]
    tracks: int
    on: Iterable[str | int]
    max_cars: int


class Stay(TypedDict, total=False):
    """The cars that stay: `destinations` loose, `together` as blocks, and perhaps all `others`."""

    destinations: Iterable[Hashable]
    together: Iterable[Hashable]
    others: bool


class Lead(TypedDict, total=False):
    """What the engine of a flat yard can draw out. A `through` yard has a second lead."""

    capacity: int
    length: float
    through: bool


class Time(TypedDict, total=False):
    """The seconds in a flat yard for each `move`, each `car` carried, and each track passed."""

    move: float
    car: float
    ladder: float


class Yard(TypedDict, total=False):
    """A yard as a dict with the keys of its file. Without `outbound`, all cars leave as one."""

    format: int
    track: Iterable[Track]
    outbound: Iterable[Outbound]
    stay: Stay
    lead: Lead
    time: Time
    pulls: int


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
    return _native.Yard.from_json(json.dumps(_table(train, "yard", yard, Yard)))


_TABLES = {"track": Track, "outbound": Outbound, "stay": Stay, "lead": Lead, "time": Time}

_LONGEST = 1e9
"""The greatest length that the planner holds exactly."""


def _table(train: Train, place: str, value: object, shape: type) -> dict[str, Any]:
    """A dict with the keys of `shape`, as JSON has it. None, or a frame's NaN, is not given."""
    keys = ", ".join(shape.__annotations__)
    if not isinstance(value, Mapping):
        raise refuse(place, f"a dict with any of the keys {keys}", value)
    for key in value:
        if key not in shape.__annotations__:
            raise refuse(place, f"one of the keys {keys}", key)
    return {
        key: _value(train, f"{place}: {key}", key, item)
        for key, item in value.items()
        if isinstance(item, Iterable) or not is_missing(item)
    }


def _value(train: Train, place: str, key: str, value: Any) -> Any:
    # The order of these means nothing, so a set will do.
    if key in ("destinations", "together", "on") and isinstance(value, Set):
        value = sorted(value, key=as_text)
    match key:
        case "track" | "outbound":
            items = enumerate(as_list(place, "a list of dicts", value), 1)
            return [_table(train, f"{place} {at}", item, _TABLES[key]) for at, item in items]
        case "stay" | "lead" | "time":
            return _table(train, place, value, _TABLES[key])
        case "first" | "order" | "destinations" | "last" | "together":
            return train._spell(place, value)
        case "on":
            return [as_text(name) for name in as_list(place, "a list of tracks", value)]
        case "name":
            return as_text(value)
        case "closed" | "others" | "through":
            if isinstance(value, Iterable) or value not in (True, False):
                raise refuse(place, "True or False", value)
            return bool(value)
        case "format" | "capacity" | "tracks" | "max_cars" | "pulls":
            # A gap makes a frame's whole numbers floats.
            is_whole = isinstance(value, float) and value.is_integer()
            return whole(place, int(value) if is_whole else value, int(key != "pulls"))
        case _:
            least = 1e-6 if key == "length" else 0
            if not least <= real(place, value) <= _LONGEST:
                raise refuse(place, f"a number from {least} to 1e9", value)
            return real(place, value)
