"""Several humps: the least work on the tracks that a yard has."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _native, _run
from ._claims import as_claims
from ._errors import InputError, warn
from ._result import Result, common_fields
from ._run import Callback, finish
from ._standing import Standing, with_standing
from ._train import Labels, Order, Train, counted
from ._values import File, optional_whole
from ._yard import AnyYard, as_yard


@dataclass(frozen=True, kw_only=True)
class Effort:
    """An amount of shunting work. The first hump counts for neither number."""

    pulls: int
    cars_moved: int


@dataclass(frozen=True, kw_only=True)
class Step:
    """One trip over the hump. Tracks count from 1 in the order of the yard.

    Attributes:
        pull: The track that is emptied; None for the inbound cars, of which there may be none.
        cars: The cars as they roll, by their positions in `Schedule.train`, from 1.
        to: The track of each of those cars.
    """

    pull: int | None
    cars: list[int]
    to: list[int]


@dataclass(frozen=True, kw_only=True)
class Departure:
    """An outbound train as it stands in the end.

    Attributes:
        name: Its name in the yard.
        track: The first of its tracks.
        order: Its destinations, from the head.
        tracks: Its tracks, in the order of coupling from the head.
    """

    name: str | None
    track: int
    order: list[Any]
    tracks: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tracks", self.tracks or [self.track])


@dataclass(frozen=True, kw_only=True)
class Staying:
    """A track whose cars stay in the yard: how many they are, and their destinations."""

    track: int
    cars: int
    destinations: list[Any]


@dataclass(frozen=True, kw_only=True, repr=False)
class Schedule(Result):
    """The humps that form every outbound train, with their bounds. The verifier has passed it.

    Attributes:
        status: "optimal" or "feasible" with a schedule. Without one it is "infeasible" if none
            exists and else "unknown"; `pulls` and `cars_moved` are then None, and `steps` and
            `outbound` are empty.
        pulls: The times that a track is emptied and humped again.
        cars_moved: Each car in each pull.
        lower_bound: No schedule has fewer pulls. None moves fewer cars within `pulls_asked`, or
            else within `pulls`.
        steps: The first hump, and then each pull.
        outbound: The outbound trains that have a car.
        stay: The tracks whose cars stay.
        track_names: The name of each track; that of track 1 comes first.
        obstacle: Why no schedule exists, if that is so.
        pulls_asked: The most pulls that were allowed.
        certificate: A proof of a bound on pulls, as in JSON.
        stopped: Why the run ended early, if it did.
        seconds: The solver's time.
        train: All the cars: those that stood in the yard, and then the inbound ones.
    """

    pulls: int | None
    cars_moved: int | None
    lower_bound: Effort
    steps: list[Step]
    outbound: list[Departure]
    track_names: list[str]
    obstacle: str | None
    pulls_asked: int | None
    stay: list[Staying] = field(default_factory=list)
    _takers: list[str | None] = field(compare=False)
    _list_starts: frozenset[int] = field(compare=False)

    def rows(self) -> list[dict[str, Any]]:
        """A row for each car in each step, for `DataFrame`.

        The keys are the columns of CSV. As there, tracks go by their names, and neighbours for one
        track are one cut, unless they came in different trains.

        >>> shunt(["Ulm", "Ems"], tracks=2, order=["Ems", "Ulm"]).rows()[-1]
        {'train': None, 'step': 1, 'pull': '2', 'cut': 1, 'car': 1, 'destination': 'Ulm',
         'track': '1', 'inbound_position': 1, 'outbound': None}
        """
        notes = self.train._note_cells()

        def rows_of(number: int, step: Step) -> Iterator[dict[str, Any]]:
            cut, last_track = 0, None
            for position, track in zip(step.cars, step.to, strict=True):
                cut += track != last_track or (number == 0 and position in self._list_starts)
                last_track, (car, destination) = track, self.train._car(position)
                yield {
                    "train": self.train.name,
                    "step": number,
                    "pull": None if step.pull is None else self.track_names[step.pull - 1],
                    "cut": cut,
                    "car": car,
                    "destination": destination,
                    "track": self.track_names[track - 1],
                    "inbound_position": position,
                    "outbound": self._takers[position - 1],
                    **notes[position - 1],
                }

        return [row for number, step in enumerate(self.steps) for row in rows_of(number, step)]

    def _claims(self) -> dict[str, Any]:
        return super()._claims() | {
            "pulls": self.pulls,
            "cars_moved": self.cars_moved,
            "lower_bound": vars(self.lower_bound),
            "steps": [{"pull": step.pull, "to": step.to} for step in self.steps] or None,
            "outbound": departure_records(self.train, self.outbound) or None,
        }

    def __repr__(self) -> str:
        if self.pulls is None or self.cars_moved is None:
            return f"<Schedule: {self.status}{f', {self.obstacle}' if self.obstacle else ''}>"
        work = f"{counted(self.pulls, 'pull')}, {counted(self.cars_moved, 'car')} moved"
        if self.status != "optimal":
            work += f", lower bounds {self.lower_bound.pulls} and {self.lower_bound.cars_moved}"
        return f"<Schedule: {self.status}, {work}>"


def departures(train: Train, record: dict[str, Any]) -> list[Departure]:
    """The `outbound` of a JSON `record`, in the labels of `train`."""
    return [
        Departure(**entry | {"order": [train._by_spelling[text] for text in entry["order"]]})
        for entry in record["outbound"] or []
    ]


def departure_records(train: Train, outbound: list[Departure]) -> list[dict[str, Any]]:
    """The other way round."""
    return [vars(one) | {"order": train._spell("order", one.order)} for one in outbound]


def staying(train: Train, record: dict[str, Any]) -> list[Staying]:
    """The `stay` of a JSON `record`, in the labels of `train`."""
    return [
        Staying(
            **entry | {"destinations": [train._by_spelling[it] for it in entry["destinations"]]}
        )
        for entry in record.get("stay", [])
    ]


def _schedule(train: Train, answer: _native.Answer) -> Schedule:
    record = json.loads(answer.render("json"))
    steps = zip(record["steps"] or [], answer.cars(), strict=True)
    return Schedule(
        **common_fields(train, answer, record),
        **{name: record.get(name) for name in ("pulls", "cars_moved", "obstacle", "pulls_asked")},
        lower_bound=Effort(**record["lower_bound"]),
        steps=[Step(pull=step["pull"], cars=cars, to=step["to"]) for step, cars in steps],
        outbound=departures(train, record),
        stay=staying(train, record),
        track_names=answer.track_names(),
        _takers=answer.takers(),
        _list_starts=frozenset(answer.list_starts()),
    )


def shunt(
    train: Labels | None = None,
    tracks: int | None = None,
    *,
    yard: AnyYard | None = None,
    standing: Standing | None = None,
    pulls: int | None = None,
    start: Schedule | File | Mapping[str, Any] | None = None,
    track_capacity: int | None = None,
    track_length: float | None = None,
    order: Order | None = None,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
    exact_labels: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    progress: Callback | None = None,
) -> Schedule:
    """Sorts `train` on a yard's tracks with the fewest pulls, and then the fewest cars moved.

    A pull empties one track and humps its cars again. A yard that is too small is no error: the
    status is then "infeasible". Stopping and the other keywords are as for `solve`.

    Args:
        train: The inbound cars. It may be left out if some are `standing`.
        tracks: All the tracks, counting the one on which the train is formed.
        track_capacity: With `tracks`: the most cars on each track but the first.
        track_length: With `tracks`: the length of each track but the first.
        yard: In place of those three, a yard file, or a dict of its shape: see `Yard`.
        standing: The cars that stand in the yard: an inventory file, a `Train` with `tracks`, or a
            dict from each track's name to its cars' labels, from the head.
        pulls: At most this many pulls, and then the fewest cars moved.
        start: A schedule to improve on: a result, a file of JSON or CSV, or JSON as a dict.

    >>> schedule = shunt([3, 2, 1], tracks=2, order=[1, 2, 3])
    >>> schedule.pulls, schedule.cars_moved, schedule.steps[0]
    (2, 3, Step(pull=None, cars=[1, 2, 3], to=[2, 2, 1]))
    >>> yard = {
    ...     "track": [{"name": "21", "capacity": 2}, {"name": "22"}, {"name": "23"}],
    ...     "outbound": [{"order": ["Kiel", "Ulm"]}, {"destinations": ["Hof"]}],
    ... }
    >>> shunt(["Ulm", "Hof", "Kiel"], yard=yard)
    <Schedule: optimal, 1 pull, 1 car moved>
    >>> shunt(["Ulm"], yard=yard, standing={"23": ["Hof"], "22": ["Kiel"]}).outbound[0]
    Departure(name=None, track=2, order=['Kiel', 'Ulm'], tracks=[2])
    """
    cars = with_standing(train, standing, exact_labels, lengths, car_numbers)
    site = as_yard(cars, tracks, yard, track_capacity is not None or track_length is not None)
    if site is None:
        raise InputError("give tracks or yard")
    warn(site.notes_on_shunting())
    consist = cars._under(track_capacity, track_length, order, site.has_track_lengths())
    claims = None if start is None else _native.Claims(as_claims(start, "start"))
    run = _run.start("auto", time_limit, memory_limit, threads, seed, progress)
    outcome = run.shunt(consist, site, optional_whole("pulls", pulls), claims)
    return finish(outcome, lambda answer: _schedule(cars, answer))
