"""Trains, in the caller's own labels."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._errors import InputError, warn
from ._values import (
    as_list,
    as_text,
    car_at,
    check_indexes,
    is_missing,
    is_sequence,
    one_a_car,
    optional_real,
    optional_whole,
    real,
    refuse,
    whole,
)

Labels: TypeAlias = Iterable[Hashable]
"""The destination of each car in arrival order: a list, an array, a column or a `Train`."""

Order: TypeAlias = Iterable[Hashable] | Iterable[Iterable[Hashable]]
"""Destinations that leave in this relative order, or several such lists."""

Family: TypeAlias = Literal[
    "uniform",
    "equal",
    "zipf",
    "clustered",
    "worst-case",
    "nested",
    "shuffles",
    "planted",
    "stubborn",
]


class Train(Sequence[Any]):
    """An inbound train: the sequence of its cars' destinations, and what else is known of it.

    `read` and `generate` return these. Make one yourself to give a train a name, or to use its
    lengths and car numbers in several calls.

    Args:
        labels: The destination of each car in arrival order. Any hashable value is a label.
        lengths: The length of each car, in any unit.
        car_numbers: The number on each car, for the lists that a crew works from.
        tracks: The track on which each car stands, each track's cars from its head. It makes
            the train an inventory.
        outbound: The outbound train of each standing car, or None for one that is not dealt yet.
        notes: A note to print beside each car, or None.
        name: What outputs call the train.
        exact_labels: Keep apart strings that differ only in letter case or spacing. Otherwise
            they are one destination, with a warning.

    >>> train = Train(["Ems", "Ulm", "Ems"], car_numbers=["07", "08", "09"], name="4711")
    >>> train
    <Train '4711': 3 cars, 2 destinations>
    >>> list(train), train.destinations
    (['Ems', 'Ulm', 'Ems'], ['Ems', 'Ulm'])
    """

    _consist: _native.Consist
    _labels: list[Any]
    _car_numbers: list[Any] | None
    _exact_labels: bool
    _with_lengths: Callable[[], _native.Consist] | None = None
    """For a train from a file: reads it again with its lengths, whose faults matter only then."""

    def __init__(
        self,
        labels: Labels,
        *,
        lengths: Iterable[float] | None = None,
        car_numbers: Iterable[object] | None = None,
        tracks: Iterable[object] | None = None,
        outbound: Iterable[object] | None = None,
        notes: Iterable[object] | None = None,
        name: object = None,
        exact_labels: bool = False,
    ) -> None:
        if isinstance(labels, str | os.PathLike):
            raise InputError(f"{refuse('train', 'a list of labels', labels)}; read() reads a file")
        check_indexes(
            train=labels,
            lengths=lengths,
            car_numbers=car_numbers,
            tracks=tracks,
            outbound=outbound,
            notes=notes,
        )
        remarks = self._build(
            _destinations(labels),
            None if lengths is None else _lengths(lengths),
            None if car_numbers is None else one_a_car("car_numbers", car_numbers),
            "train",
            None if name is None else as_text(name),
            bool(exact_labels),
            [
                None if tracks is None else one_a_car("tracks", tracks),
                None if outbound is None else as_list("outbound", "a train for each car", outbound),
                None if notes is None else as_list("notes", "a note for each car", notes),
            ],
        )
        warn(remarks)

    def _build(
        self,
        labels: list[Any],
        lengths: list[float | None] | None,
        car_numbers: list[Any] | None,
        file: str,
        name: str | None,
        exact_labels: bool,
        details: Sequence[list[Any] | None] = (None, None, None),
    ) -> list[str]:
        texts = _texts(labels)
        # Letter case and spacing are slips only in what someone typed.
        is_typed = any(isinstance(label, str) for label in texts)
        self._consist, notes = _native.Consist.from_values(
            [texts[label] for label in labels],
            [_cells(column) for column in (car_numbers, *details)],
            lengths,
            file,
            name,
            exact_labels or not is_typed,
        )
        self._labels, self._car_numbers, self._exact_labels = labels, car_numbers, exact_labels
        return notes

    @classmethod
    def _of(
        cls, consist: _native.Consist, label: Callable[[str], object], exact_labels: bool
    ) -> Train:
        """The train that the planner made, with `label` to make a label of each spelling."""
        train, labels = cls.__new__(cls), [label(text) for text in consist.spellings()]
        train._consist, train._labels = consist, [labels[index] for index in consist.cars()]
        train._car_numbers, train._exact_labels = consist.car_numbers(), exact_labels
        return train

    @property
    def name(self) -> str | None:
        """Its value in the train column, or the name that it was given."""
        return self._consist.name

    @property
    def destinations(self) -> list[Any]:
        """The label of each destination, in order of arrival."""
        return list(self._by_spelling.values())

    @property
    def car_numbers(self) -> list[Any] | None:
        """The number on each car, unless the cars go by their positions."""
        return None if self._car_numbers is None else list(self._car_numbers)

    @property
    def lengths(self) -> list[float | None] | None:
        """The length of each car, if any is known."""
        return self._measured.lengths()

    @property
    def tracks(self) -> list[str | None] | None:
        """The track on which each car stands, if any does."""
        return self._consist.details()[0]

    @property
    def outbound(self) -> list[str | None] | None:
        """The outbound train that is named for each car, if any is."""
        return self._consist.details()[1]

    @property
    def notes(self) -> list[str | None] | None:
        """The note on each car, if any has one."""
        return self._consist.details()[2]

    @cached_property
    def _measured(self) -> _native.Consist:
        return self._consist if self._with_lengths is None else self._with_lengths()

    @cached_property
    def _by_spelling(self) -> dict[str, Any]:
        """From a destination as JSON writes it to the label of its first car."""
        first = dict(zip(reversed(self._consist.cars()), reversed(self._labels), strict=True))
        return {text: first[index] for index, text in enumerate(self._consist.spellings())}

    @cached_property
    def _spellings(self) -> dict[Any, str]:
        return {label: text for text, label in self._by_spelling.items()}

    def _spell(self, place: str, labels: object) -> list[str]:
        """The text of each of `labels`, which the caller gave in a rule or a yard."""
        items = as_list(place, "a list of labels", labels)
        for label in items:
            if not _is_hashable(label) or is_missing(label):
                raise refuse(place, "a label", label)
        return [self._spellings.get(label) or as_text(label) for label in items]

    def _orders(self, order: Order) -> list[list[str]]:
        def is_list(item: object) -> bool:
            """A tuple can be either, and is a label if the train has it."""
            return is_sequence(item) and not (_is_hashable(item) and item in self._spellings)

        items = as_list("order", "a list of labels, or several lists", order)
        lists = items if all(map(is_list, items)) else [items]
        return [self._spell("order", labels) for labels in lists]

    def _under(
        self,
        track_capacity: int | None,
        track_length: float | None,
        order: Order | None,
        needs_lengths: bool = False,
    ) -> _native.Consist:
        """The planner's train, under these rules and those of its file."""
        rules = (
            optional_whole("track_capacity", track_capacity, 1),
            optional_real("track_length", track_length),
            [] if order is None else self._orders(order),
        )
        if not needs_lengths and track_length is None:
            return self._consist.with_rules(rules)
        if self.lengths is None:
            raise InputError(
                f"{self._consist.file}: a track length needs the length of each car; "
                "give lengths, or length_column to read()"
            )
        return self._measured.with_rules(rules)

    def _car(self, position: int) -> tuple[Any, Any]:
        """The number and the label of the car at `position`, counting from 1."""
        number = position if self._car_numbers is None else self._car_numbers[position - 1]
        return number, self._labels[position - 1]

    def _note_cells(self) -> list[dict[str, str | None]]:
        """For each car, the end of its row: its note, if any car has one."""
        notes = self.notes
        return [{}] * len(self) if notes is None else [{"note": note} for note in notes]

    def __len__(self) -> int:
        return len(self._labels)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return self._labels[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Train):
            return NotImplemented
        return self.__getstate__() == other.__getstate__()

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        sizes = counted(len(self), "car"), counted(len(self._by_spelling), "destination")
        return f"<Train{name}: {', '.join(sizes)}>"

    def __getstate__(self) -> dict[str, Any]:
        try:
            lengths = self.lengths
        except InputError:
            # The copy has no lengths, and says so if a track length ever needs them.
            lengths = None
        return {
            "labels": self._labels,
            "lengths": lengths,
            "car_numbers": self._car_numbers,
            "file": self._consist.file,
            "name": self.name,
            "exact_labels": self._exact_labels,
            "details": self._consist.details(),
            "rules": self._consist.rules(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._restore(**state)

    def _restore(self, rules: _native._Rules, **values: Any) -> None:
        self._build(**values)
        self._consist = self._consist.with_rules(rules)


def as_train(
    train: Labels,
    exact_labels: bool,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
) -> Train:
    """The train of a call, with what was given beside it."""
    if not isinstance(train, Train):
        return Train(train, lengths=lengths, car_numbers=car_numbers, exact_labels=exact_labels)
    if exact_labels and not train._exact_labels:
        raise InputError("exact_labels: this Train is made already; give it to read() or Train()")
    if lengths is None and car_numbers is None:
        return train
    check_indexes(lengths=lengths, car_numbers=car_numbers)
    state, copy = train.__getstate__(), Train.__new__(Train)
    if lengths is not None:
        state["lengths"] = _lengths(lengths)
    if car_numbers is not None:
        state["car_numbers"] = one_a_car("car_numbers", car_numbers)
    copy._restore(**state)
    return copy


def generate(family: Family, *, cars: int, destinations: int | None = None, seed: int = 0) -> Train:
    """A seeded train, with numbers from 1 for labels. It is the same everywhere, and for good.

    Args:
        family: The kind of train, as for `tmp gen`.
        cars: The number of cars.
        destinations: The number of destinations. Only "worst-case" needs none.
        seed: Picks the train.

    >>> generate("uniform", cars=300, destinations=60, seed=4)
    <Train: 300 cars, 60 destinations>
    >>> list(generate("worst-case", cars=6))
    [1, 2, 3, 1, 2, 3]
    """
    sizes = whole("cars", cars), optional_whole("destinations", destinations)
    return Train._of(_native.generate(str(family), *sizes, whole("seed", seed)), int, True)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _destinations(labels: Labels) -> list[Any]:
    """The labels as a list. A tuple may be one, but a whole row of a frame is not."""
    items = as_list("train", "the cars' labels in arrival order", labels)
    if not items or not all(isinstance(item, tuple) and len(item) > 1 for item in items):
        return items
    cure = "give only the column of destinations"
    are_records = getattr(getattr(labels, "dtype", None), "names", None)
    if are_records or type(items[0]).__name__ == "Pandas":
        raise InputError(f"train: these are whole rows of a table; {cure}")
    fields = zip(*items, strict=False) if len(items) > 1 and all(map(_is_hashable, items)) else ()
    if any(len(set(field)) == len(items) for field in fields):
        warn([f"train: no two labels are equal; if they are whole rows of a table, {cure}"])
    return items


def _cells(column: list[Any] | None) -> list[str] | None:
    """The text of each value, and an empty one where it is missing."""
    return None if column is None else ["" if is_missing(it) else as_text(it) for it in column]


def _lengths(lengths: Iterable[float]) -> list[float | None]:
    items = enumerate(one_a_car("lengths", lengths))
    return [real(f"lengths: {car_at(index)}", length) for index, length in items]


def _texts(labels: list[Any]) -> dict[Any, str]:
    """The text of each label, which no other label has."""

    def first_car(is_at_fault: Callable[[Any], bool]) -> str:
        return f"train: {car_at(next(i for i, label in enumerate(labels) if is_at_fault(label)))}"

    try:
        distinct = dict.fromkeys(labels)
    except TypeError:
        odd = next(label for label in labels if not _is_hashable(label))
        hint = "; give one train at a time" if isinstance(odd, Train) else ""
        error = refuse(first_car(lambda label: label is odd), "a hashable label", odd)
        raise InputError(f"{error}{hint}") from None
    for missing in filter(is_missing, distinct):
        raise InputError(f"{first_car(is_missing)} has no destination, but {missing!r}")
    texts = {label: as_text(label) for label in distinct}
    if len(set(texts.values())) < len(texts):
        owners: dict[str, Any] = {}
        twin = next(one for one, text in texts.items() if owners.setdefault(text, one) is not one)
        raise InputError(
            f"{first_car(lambda label: label is twin)} goes to {twin!r} and an earlier one to "
            f"{owners[texts[twin]]!r}, which is written the same; rename one of them"
        )
    return texts
