"""The cars that stand in the yard, together with the inbound ones."""

import io
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError, warn
from ._inventory import Inventory
from ._read import read
from ._train import Labels, Train, as_train
from ._values import File, as_list, is_file, load, refuse

Standing: TypeAlias = File | Inventory | Train | Sequence[Train] | Mapping[Any, Labels]
"""A file, an `Inventory`, a `Train` with `tracks`, what `read` gave, or each track's labels."""


class _Joined(Train):
    """The cars of an inventory, and then those of an inbound train."""

    def __init__(self, inventory: Train, inbound: Train) -> None:
        self._parts = inventory, inbound
        self._consist, self._remarks = inventory._consist.join(inbound._consist)
        self._labels = inventory._labels + inbound._labels
        self._exact_labels = inventory._exact_labels or inbound._exact_labels
        self._with_lengths = lambda: inventory._measured.join(inbound._measured)[0]
        if inventory._car_numbers is None or inbound._car_numbers is None:
            self._car_numbers = self._consist.car_numbers()
        else:
            self._car_numbers = inventory._car_numbers + inbound._car_numbers

    def __reduce__(self) -> tuple[Any, ...]:
        return _Joined, self._parts


def with_standing(
    train: Labels | None,
    standing: Standing | None,
    exact_labels: bool,
    lengths: Iterable[float] | None,
    car_numbers: Iterable[object] | None,
) -> Train:
    """All cars of a call: the standing ones first. `lengths` and `car_numbers` are for `train`."""
    inventory = as_inventory("standing", standing, exact_labels)
    if train is not None and not isinstance(train, Train | str) and inventory is not None:
        train = as_list("train", "the cars' labels in arrival order", train) or None
    if train is None:
        if inventory is None:
            raise InputError("there are no cars: give a train, or some that are standing")
        if lengths is not None or car_numbers is not None:
            raise InputError("lengths and car_numbers are for a train; give standing its own")
        return inventory
    inbound = as_train(train, exact_labels, lengths, car_numbers)
    if inventory is None:
        return inbound
    joined = _Joined(inventory, inbound)
    warn(joined._remarks)
    return joined


def in_flat_yard(
    train: Any,
    standing: Standing | None,
    exact_labels: bool,
    lengths: Iterable[float] | None,
    car_numbers: Iterable[object] | None,
) -> tuple[Train, _native.Yard | None]:
    """The cars of a flat yard, which need not name tracks, and the yard of a RAS 2024 problem."""
    if train is not None and standing is not None:
        raise InputError("in a flat yard all cars stand: give train or standing, not both")
    cars: Any = train if standing is None else standing
    yard = None
    if is_file(cars):
        name, content = load("inventory", cars, _native.MAX_FILE_BYTES)
        yard, copy = _native.Yard.of_problem((name, content)), io.BytesIO(content)
        copy.name = name
        cars = read(copy, inventory=True, exact_labels=exact_labels) or None
    if isinstance(cars, list) and len(cars) == 1 and isinstance(cars[0], Train):
        cars = cars[0]
    if isinstance(cars, Mapping | Inventory):
        cars = as_inventory("inventory", cars, exact_labels)
    if cars is None:
        raise InputError("there are no cars: give an inventory")
    return as_train(cars, exact_labels, lengths, car_numbers), yard


def as_inventory(place: str, standing: Any, exact_labels: bool) -> Train | None:
    """The cars that stand in the yard, unless it is empty."""
    if isinstance(standing, Inventory):
        standing = standing._cars
    if is_file(standing):
        standing = read(standing, inventory=True, exact_labels=exact_labels)
    if isinstance(standing, list | tuple) and len(standing) < 2:
        standing = next(iter(standing), None)
    if isinstance(standing, Mapping):
        cars: list[tuple[object, Hashable]] = [
            (track, label)
            for track, labels in standing.items()
            for label in as_list(f"{place}: track {track}", "its cars' labels", labels)
        ]
        labels, tracks = [label for _, label in cars], [track for track, _ in cars]
        return Train(labels, tracks=tracks, exact_labels=exact_labels) if cars else None
    if standing is None:
        return None
    if not isinstance(standing, Train):
        raise refuse(place, "a file, a Train with tracks, or a dict of each track's cars", standing)
    if standing.tracks is None:
        raise InputError(
            f"{place}: its cars have no tracks; give tracks, or track_column to read()"
        )
    return as_train(standing, exact_labels)
