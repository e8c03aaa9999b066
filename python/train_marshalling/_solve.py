"""One hump: the fewest tracks, and whether some number of tracks suffices."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from . import _native
from ._errors import StoppedError
from ._result import Result, common_fields
from ._run import Callback, finish, start
from ._train import Labels, Order, Train, as_train, counted
from ._values import whole

Method: TypeAlias = Literal["auto", "inclusion-exclusion", "paper", "subset-dp", "brute"]


@dataclass(frozen=True, kw_only=True, repr=False)
class _Plan(Result):
    tracks: int | None
    lower_bound: int
    assignment: list[int] | None
    order: list[Any] | None
    outbound: list[int] | None
    method: Method

    def rows(self) -> list[dict[str, Any]]:
        """A row for each car in arrival order, for `DataFrame`. The keys are the columns of CSV.

        >>> solve(["Ems", "Ulm"], car_numbers=["07", "08"]).rows()[1]
        {'train': None, 'position': 2, 'car': '08', 'destination': 'Ulm', 'track': 1,
         'outbound_position': 2}
        """
        places = {position: place for place, position in enumerate(self.outbound or [], 1)}
        notes = self.train._note_cells()

        def row(position: int, track: int) -> dict[str, Any]:
            car, destination = self.train._car(position)
            return {
                "train": self.train.name,
                "position": position,
                "car": car,
                "destination": destination,
                "track": track,
                "outbound_position": places[position],
                **notes[position - 1],
            }

        return [row(*entry) for entry in enumerate(self.assignment or [], 1)]

    def _claims(self) -> dict[str, Any]:
        return super()._claims() | {
            "tracks": self.tracks,
            "lower_bound": self.lower_bound,
            "assignment": self.assignment,
            "order": self.order and self.train._spell("order", self.order),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution(_Plan):
    """A plan for one hump, with its bound. The verifier has passed it.

    Attributes:
        status: "optimal" if `tracks` is proved the fewest, and else "feasible".
        tracks: The tracks that the plan uses.
        lower_bound: No plan has fewer tracks.
        assignment: The track of each car in arrival order. Tracks count from 1.
        order: The destinations as they leave.
        outbound: The cars as they leave, by their positions in the inbound train, from 1.
        certificate: The proof of the bound, as in JSON; None if it rests on exhaustive search.
        stopped: Why the run ended early, if it did.
        method: The method that found it.
        seconds: The solver's time.
        train: The train that it is for.
    """

    tracks: int
    assignment: list[int]
    order: list[Any]
    outbound: list[int]

    def __repr__(self) -> str:
        bound = "" if self.status == "optimal" else f", lower bound {self.lower_bound}"
        tracks, cars = counted(self.tracks, "track"), counted(len(self.train), "car")
        return f"<Solution: {self.status}, {tracks}{bound}, {cars}>"


@dataclass(frozen=True, kw_only=True, repr=False)
class Decision(_Plan):
    """Whether `tracks_asked` tracks suffice. It has the attributes of a `Solution`.

    For a no the status is "infeasible", and for a run that was stopped first it is "unknown". Then
    `tracks`, `assignment`, `order` and `outbound` are None. In a condition it stands for its
    `answer`, and raises `StoppedError` if that is unknown.
    """

    tracks_asked: int

    @property
    def answer(self) -> bool | None:
        """True or False if that is proved, and else None."""
        return None if self.status == "unknown" else self.status != "infeasible"

    def __bool__(self) -> bool:
        if self.answer is None:
            raise StoppedError("the run was stopped before it knew the answer; see status")
        return self.answer

    def __repr__(self) -> str:
        answer = {True: "yes", False: "no", None: "unknown"}[self.answer]
        tracks = counted(self.tracks_asked, "track")
        return f"<Decision: {answer} on {tracks}, lower bound {self.lower_bound}>"


def _fields(train: Train, answer: _native.Answer) -> dict[str, Any]:
    record = json.loads(answer.render("json"))
    return {
        **common_fields(train, answer, record),
        **{name: record[name] for name in ("tracks", "lower_bound", "assignment", "method")},
        "order": record["order"] and [train._by_spelling[text] for text in record["order"]],
        "outbound": next(iter(answer.cars()), None),
    }


def solve(
    train: Labels,
    *,
    track_capacity: int | None = None,
    track_length: float | None = None,
    order: Order | None = None,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
    exact_labels: bool = False,
    method: Method = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    progress: Callback | None = None,
) -> Solution:
    """Finds the fewest tracks that sort `train` in one hump, and which car goes to which.

    A run that is stopped returns the best plan so far. Ctrl-C raises `KeyboardInterrupt`, whose
    attribute `result` is that plan. Other threads run meanwhile.

    Args:
        train: The destination of each car in arrival order: any iterable of labels, an array, a
            column of a data frame, or a `Train`.
        track_capacity: The most cars on one track.
        track_length: The length of a track, in the unit of the cars' lengths.
        order: Destinations that leave in this relative order, or several such lists.
        lengths: The length of each car.
        car_numbers: The number on each car, for the lists that a crew works from.
        exact_labels: Keep apart strings that differ only in letter case or spacing.
        method: The exact method. Only "auto" takes any size and gives certificates.
        time_limit: In seconds. The default is 60 for "auto", and else none.
        memory_limit: In MiB. The default is the memory available.
        threads: The default is one a core. It does not change the plan.
        seed: The seed of the search.
        progress: Is called with a `Progress` on the caller's thread, 20 times a second and at the
            end. It stops the run by returning True, or by an exception, which is passed on.

    >>> solution = solve(["Basel", "Ems", "Basel", "Hamm"], order=["Ems", "Basel", "Hamm"])
    >>> solution.status, solution.tracks, solution.assignment
    ('optimal', 2, [2, 1, 1, 2])
    """
    cars = as_train(train, exact_labels, lengths, car_numbers)
    consist = cars._under(track_capacity, track_length, order)
    run = start(method, time_limit, memory_limit, threads, seed, progress)
    return finish(run.solve(consist, None), lambda answer: Solution(**_fields(cars, answer)))


def decide(
    train: Labels,
    tracks: int,
    *,
    track_capacity: int | None = None,
    track_length: float | None = None,
    order: Order | None = None,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
    exact_labels: bool = False,
    method: Method = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    progress: Callback | None = None,
) -> Decision:
    """Finds out whether `tracks` tracks sort `train` in one hump, with a plan if so.

    The keywords are those of `solve`. After a no, `shunt` does the job on those tracks.

    >>> decide([1, 2, 1, 3], tracks=1)
    <Decision: no on 1 track, lower bound 2>
    >>> bool(decide([1, 2, 1, 3], tracks=2))
    True
    """
    cars, asked = as_train(train, exact_labels, lengths, car_numbers), whole("tracks", tracks)
    consist = cars._under(track_capacity, track_length, order)
    run = start(method, time_limit, memory_limit, threads, seed, progress)
    return finish(
        run.solve(consist, asked),
        lambda answer: Decision(tracks_asked=asked, **_fields(cars, answer)),
    )
