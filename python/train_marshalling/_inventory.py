"""The cars in a yard at some moment of a result."""

import io
import os
from functools import cached_property
from typing import Any

from . import _native
from ._read import read
from ._train import Train, counted
from ._values import refuse


class Inventory:
    """The cars that stand in a yard. Give it to the next run as `standing`.

    It is the file that `tmp replay --after` writes, so its labels and names are strings.
    """

    def __init__(self, text: str, exact_labels: bool) -> None:
        self._text, self._exact_labels = text, exact_labels

    def rows(self) -> list[dict[str, Any]]:
        """A row for each car, each track's from its head, for `DataFrame`."""
        if (cars := self._cars) is None:
            return []
        columns = {
            "track": cars.tracks,
            "car": cars.car_numbers,
            "destination": list(cars),
            "length": cars.lengths,
            "outbound": cars.outbound,
            "note": cars.notes,
        }
        return [
            {name: None if cells is None else cells[index] for name, cells in columns.items()}
            for index in range(len(cars))
        ]

    def to_csv(self) -> str:
        """The rows for a spreadsheet, after a byte-order mark."""
        return self._text

    def save(self, path: str | os.PathLike[str]) -> None:
        """Replaces the file at `path` with the CSV, whole or not at all."""
        if not isinstance(path, str | os.PathLike):
            raise refuse("path", "a path", path)
        _native.save(path, self._text)

    @cached_property
    def _cars(self) -> Train | None:
        trains = read(io.StringIO(self._text), inventory=True, exact_labels=self._exact_labels)
        return next(iter(trains), None)

    def __len__(self) -> int:
        return len(self._cars or ())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Inventory) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return f"<Inventory: {counted(len(self), 'car')}>"
