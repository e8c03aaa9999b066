"""Several humps: the least work on the tracks that a yard has."""

import itertools
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import InputError
from ._result import Result, common_fields
from ._run import Callback, finish, start
from ._train import Labels, Order, Train, as_train, counted
from ._values import optional_whole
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
        pull: The track that is emptied; None for the inbound train.
        cars: The cars as they roll, by their positions in the inbound train, from 1.
        to: The track of each of those cars.
    """

    pull: int | None
    cars: list[int]
    to: list[int]


@dataclass(frozen=True, kw_only=True)
class Departure:
    """An outbound train as it stands in the end, with its destinations from the first car in."""

    name: str | None
    track: int
    order: list[Any]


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
        track_names: The name of each track; that of track 1 comes first.
        obstacle: Why no schedule exists, if that is so.
        pulls_asked: The most pulls that were allowed.
        certificate: A proof of a bound on pulls, as in JSON.
        stopped: Why the run ended early, if it did.
        seconds: The solver's time.
        train: The train that it is for.
    """

    pulls: int | None
    cars_moved: int | None
    lower_bound: Effort
    steps: list[Step]
    outbound: list[Departure]
    track_names: list[str]
    obstacle: str | None
    pulls_asked: int | None

    def rows(self) -> list[dict[str, Any]]:
        """A row for each car in each step, for `DataFrame`.

        The keys are the columns of CSV. As there, tracks go by their names, and neighbours for one
        track are one cut.

        >>> shunt(["Ulm", "Ems"], tracks=2, order=["Ems", "Ulm"]).rows()[-1]
        {'train': None, 'step': 1, 'pull': '2', 'cut': 1, 'car': 1, 'destination': 'Ulm',
         'track': '1', 'inbound_position': 1, 'outbound': None}
        """
        ends = {car: to for step in self.steps for car, to in zip(step.cars, step.to, strict=True)}
        takers = {departure.track: departure.name for departure in self.outbound}

        def rows_of(number: int, step: Step) -> Iterator[dict[str, Any]]:
            cuts = itertools.groupby(zip(step.to, step.cars, strict=True), lambda move: move[0])
            for cut, (_, moves) in enumerate(cuts, 1):
                for track, position in moves:
                    car, destination = self.train._car(position)
                    yield {
                        "train": self.train.name,
                        "step": number,
                        "pull": None if step.pull is None else self.track_names[step.pull - 1],
                        "cut": cut,
                        "car": car,
                        "destination": destination,
                        "track": self.track_names[track - 1],
                        "inbound_position": position,
                        "outbound": takers[ends[position]],
                    }

        return [row for number, step in enumerate(self.steps) for row in rows_of(number, step)]

    def _claims(self) -> dict[str, Any]:
        def formed(train: Departure) -> dict[str, Any]:
            return vars(train) | {"order": self.train._spell("order", train.order)}

        return super()._claims() | {
            "pulls": self.pulls,
            "cars_moved": self.cars_moved,
            "lower_bound": vars(self.lower_bound),
            "steps": [{"pull": step.pull, "to": step.to} for step in self.steps] or None,
            "outbound": [formed(train) for train in self.outbound] or None,
        }

    def __repr__(self) -> str:
        if self.pulls is None or self.cars_moved is None:
            return f"<Schedule: {self.status}{f', {self.obstacle}' if self.obstacle else ''}>"
        work = f"{counted(self.pulls, 'pull')}, {counted(self.cars_moved, 'car')} moved"
        if self.status != "optimal":
            work += f", lower bounds {self.lower_bound.pulls} and {self.lower_bound.cars_moved}"
        return f"<Schedule: {self.status}, {work}>"


def _schedule(train: Train, yard: _native.Yard, answer: _native.Answer) -> Schedule:
    def departure(entry: dict[str, Any]) -> Departure:
        order = [train._by_spelling[text] for text in entry["order"]]
        return Departure(name=entry["name"], track=entry["track"], order=order)

    record = json.loads(answer.render("json"))
    steps = zip(record["steps"] or [], answer.cars(), strict=True)
    return Schedule(
        **common_fields(train, answer, record),
        **{name: record.get(name) for name in ("pulls", "cars_moved", "obstacle", "pulls_asked")},
        lower_bound=Effort(**record["lower_bound"]),
        steps=[Step(pull=step["pull"], cars=cars, to=step["to"]) for step, cars in steps],
        outbound=[departure(entry) for entry in record["outbound"] or []],
        track_names=yard.track_names(),
    )


def shunt(
    train: Labels,
    tracks: int | None = None,
    *,
    yard: AnyYard | None = None,
    pulls: int | None = None,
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
        tracks: All the tracks, counting the one on which the train is formed.
        track_capacity: With `tracks`: the most cars on each track but the first.
        track_length: With `tracks`: the length of each track but the first.
        yard: In place of those three, a yard file, or a dict of its shape: see `Yard`.
        pulls: At most this many pulls, and then the fewest cars moved.

    >>> schedule = shunt([3, 2, 1], tracks=2, order=[1, 2, 3])
    >>> schedule.pulls, schedule.cars_moved, schedule.steps[0]
    (2, 3, Step(pull=None, cars=[1, 2, 3], to=[2, 2, 1]))
    >>> yard = {
    ...     "track": [{"name": "21", "capacity": 2}, {"name": "22"}, {"name": "23"}],
    ...     "outbound": [{"order": ["Kiel", "Ulm"]}, {"destinations": ["Hof"]}],
    ... }
    >>> shunt(["Ulm", "Hof", "Kiel"], yard=yard)
    <Schedule: optimal, 1 pull, 1 car moved>
    """
    cars = as_train(train, exact_labels, lengths, car_numbers)
    site = as_yard(cars, tracks, yard, track_capacity is not None or track_length is not None)
    if site is None:
        raise InputError("give tracks or yard")
    consist = cars._under(track_capacity, track_length, order, site.needs_lengths())
    run = start("auto", time_limit, memory_limit, threads, seed, progress)
    outcome = run.shunt(consist, site, optional_whole("pulls", pulls))
    return finish(outcome, lambda answer: _schedule(cars, site, answer))
