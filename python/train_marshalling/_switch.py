"""A flat yard: the least work for one engine on one lead."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _native, _run
from ._claims import as_claims
from ._errors import InputError, warn
from ._result import Result, common_fields
from ._run import Callback, finish
from ._shunt import Departure, Staying, departure_records, departures, staying
from ._standing import Standing, in_flat_yard
from ._train import Labels, Order, Train, counted
from ._values import File
from ._yard import AnyYard, as_yard


@dataclass(frozen=True, kw_only=True)
class Work:
    """An amount of work in a flat yard. The time is None if the yard gives no times."""

    moves: int
    work_seconds: float | None


@dataclass(frozen=True, kw_only=True)
class Move:
    """One trip of the engine to a track, which counts from 1 in the order of the yard.

    It takes `pull` cars from the track, or leaves `push` cars there. The other is None.
    """

    track: int
    pull: int | None = None
    push: int | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class SwitchPlan(Result):
    """The moves that form every outbound train, with their bounds. The verifier has passed it.

    Attributes:
        status: "optimal" or "feasible" with a plan. Without one it is "infeasible" if none exists
            and else "unknown"; the figures are then None, and the lists are empty.
        minimize: What was kept low.
        moves: The pulls and the pushes.
        work_seconds: The working time, if the yard gives times.
        cars_moved: Each car that the engine holds after each move.
        lower_bound: No plan has fewer moves, and none takes less time.
        steps: Each move.
        outbound: The outbound trains that have a car.
        stay: The tracks whose cars stay.
        track_names: The name of each track; that of track 1 comes first.
        obstacle: Why no plan exists, if that is so.
        certificate: Always None.
        stopped: Why the run ended early, if it did.
        seconds: The solver's time.
        train: The cars that stood in the yard.
    """

    minimize: Literal["time", "moves"]
    moves: int | None
    work_seconds: float | None
    cars_moved: int | None
    lower_bound: Work
    steps: list[Move]
    outbound: list[Departure]
    stay: list[Staying]
    track_names: list[str]
    obstacle: str | None

    def rows(self) -> list[dict[str, Any]]:
        """A row for each move, for `DataFrame`. The keys are the columns of CSV.

        >>> switch({1: ["Ulm", "Ems"], 2: ["Ulm"]}, tracks=2).rows()[0]
        {'train': None, 'step': 1, 'track': '2', 'move': 'pull', 'cars': 1, 'cut_behind': None,
         'engine_holds': 1, 'done_at_seconds': None, 'taken_or_left': '3 (Ulm)'}
        """
        rows = csv.DictReader(io.StringIO(self.to_csv().removeprefix("\ufeff")))
        return [
            {key: _NUMBERS.get(key, _plain)(cell) if cell else None for key, cell in row.items()}
            for row in rows
        ]

    def to_ras(self) -> str:
        """The solution file of the INFORMS RAS 2024 competition."""
        return self._render("ras")

    def _claims(self) -> dict[str, Any]:
        has_plan = self.moves is not None
        return super()._claims() | {
            **{name: getattr(self, name) for name in _FIGURES},
            "lower_bound": vars(self.lower_bound),
            "steps": [vars(move) for move in self.steps] if has_plan else None,
            "outbound": departure_records(self.train, self.outbound) if has_plan else None,
        }

    def __repr__(self) -> str:
        if self.moves is None:
            return f"<SwitchPlan: {self.status}{f', {self.obstacle}' if self.obstacle else ''}>"
        work = counted(self.moves, "move")
        if self.work_seconds is not None:
            work += f", {self.work_seconds} s"
        if self.status != "optimal" and self.minimize == "time":
            work += f", lower bound {self.lower_bound.work_seconds} s"
        elif self.status != "optimal":
            work += f", lower bound {counted(self.lower_bound.moves, 'move')}"
        return f"<SwitchPlan: {self.status}, {work}>"


_FIGURES = ("minimize", "moves", "work_seconds", "cars_moved")

_NUMBERS: dict[str, Callable[[str], object]] = {
    "step": int,
    "cars": int,
    "engine_holds": int,
    "done_at_seconds": float,
}


def _plain(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=\s*[-+=@])", "", cell)


def switch_plan(train: Train, answer: _native.Answer) -> SwitchPlan:
    """The result for a flat yard's `answer`."""
    record = json.loads(answer.render("json"))
    return SwitchPlan(
        **common_fields(train, answer, record),
        **{name: record.get(name) for name in (*_FIGURES, "obstacle")},
        lower_bound=Work(**record["lower_bound"]),
        steps=[Move(**step) for step in record["steps"] or []],
        outbound=departures(train, record),
        stay=staying(train, record),
        track_names=answer.track_names(),
    )


def switch(
    train: Labels | Standing | None = None,
    tracks: int | None = None,
    *,
    yard: AnyYard | None = None,
    standing: Standing | None = None,
    minimize: Literal["time", "moves"] | None = None,
    start: SwitchPlan | File | Mapping[str, Any] | None = None,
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
) -> SwitchPlan:
    """Sorts the cars of a flat yard with the least time, or the fewest moves.

    A move pulls cars from a track onto the lead, or pushes cars into one. Each track's cars run
    from the lead. The other keywords are as for `shunt`.

    Args:
        train: The inventory, as `shunt` takes `standing`; or labels, which stand on the first
            track; or a problem file of the RAS 2024 competition, which needs no yard.
        standing: The same, in place of `train`.
        minimize: What to keep low. By default the time where the yard gives times.
        start: Moves to improve on: a result, a file of JSON or CSV, or JSON as a dict.

    >>> switch(["Kiel", "Ulm", "Kiel"], tracks=2)
    <SwitchPlan: optimal, 4 moves>
    >>> yard = {"track": [{"name": "A", "seconds": 30}, {"name": "B"}], "time": {"move": 60}}
    >>> plan = switch({"A": ["Ulm"], "B": ["Kiel"]}, yard=yard, order=["Kiel", "Ulm"])
    >>> plan.work_seconds, plan.steps
    (150, [Move(track=2, pull=1, push=None), Move(track=1, pull=None, push=1)])
    """
    cars, own_yard = in_flat_yard(train, standing, exact_labels, lengths, car_numbers)
    has_limits = track_capacity is not None or track_length is not None
    site = as_yard(cars, tracks, yard, has_limits) or own_yard
    if site is None:
        raise InputError("give tracks or yard")
    warn([] if site is own_yard else site.notes_on_switching())
    consist = cars._under(track_capacity, track_length, order, site.needs_lengths())
    claims = None if start is None else _native.Claims(as_claims(start, "start"))
    run = _run.start("auto", time_limit, memory_limit, threads, seed, progress)
    outcome = run.switch(consist, site, None if minimize is None else str(minimize), claims)
    return finish(outcome, lambda answer: switch_plan(cars, answer))
