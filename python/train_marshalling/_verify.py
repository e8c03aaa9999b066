"""Judging and replaying plans and schedules from anywhere."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from . import _native
from ._claims import as_claims
from ._result import Result
from ._shunt import Schedule, _schedule
from ._standing import Standing, in_flat_yard, with_standing
from ._switch import SwitchPlan, switch_plan
from ._train import Labels, Order, Train
from ._values import File
from ._yard import AnyYard, as_yard


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict:
    """What the verifier says. The plan and its bound are judged apart.

    In a condition it stands for `holds`.

    Attributes:
        valid: Whether the plan or the schedule works; None for a record with only a bound.
        plan_fault: Why it does not: the first of its `faults`.
        faults: All the faults of a schedule, up to a step that cannot be carried out.
        bound_fault: Why the bound that it claims is rejected.
        tracks: The tracks that a valid plan uses.
        pulls: The pulls of a valid schedule.
        cars_moved: The cars that a valid schedule moves.
        moves: The moves of a valid plan for a flat yard.
        work_seconds: Its working time.
        claimed_lower_bound: The bound that it claims on tracks, pulls or moves.
        proved_lower_bound: What its certificate proves, or for moves the verifier's own count.
        unchecked: What a schedule claims and the verifier has not proved.
        saving: The "pulls" and "cars_moved" that our first good answer would save on a valid
            schedule that is not ours; in a flat yard, the "moves" or the "work_seconds".
    """

    valid: bool | None
    plan_fault: str | None
    faults: list[str] = field(default_factory=list)
    bound_fault: str | None
    tracks: int | None
    pulls: int | None = None
    cars_moved: int | None = None
    moves: int | None = None
    work_seconds: float | None = None
    claimed_lower_bound: int | None
    proved_lower_bound: int | None
    unchecked: list[Literal["pulls", "cars_moved", "moves", "work_seconds", "infeasible"]] = field(
        default_factory=list
    )
    saving: dict[str, Any] | None = None
    _json: str
    _text: str

    @property
    def holds(self) -> bool:
        """Whether neither the plan nor the bound is at fault."""
        return self.plan_fault is None and self.bound_fault is None

    def to_text(self) -> str:
        """What `tmp verify` prints."""
        return self._text

    def to_json(self) -> str:
        """The line of JSON that `tmp verify` writes."""
        return self._json

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        plan = {True: "valid", False: f"invalid: {self.plan_fault}", None: "no plan"}[self.valid]
        if self.bound_fault is not None:
            return f"<Verdict: {plan}; bound rejected: {self.bound_fault}>"
        if self.proved_lower_bound is None:
            return f"<Verdict: {plan}; no bound proved>"
        return f"<Verdict: {plan}; lower bound {self.proved_lower_bound} proved>"


def _cars_for(
    claims: _native.Claims, train: Any, *others: Any
) -> tuple[Train, _native.Yard | None]:
    """The cars of a call as the command of `claims` takes them, and any yard that they bring."""
    if claims.has_moves():
        return in_flat_yard(train, *others)
    return with_standing(train, *others), None


def verify(
    train: Labels | Standing | None,
    plan: Result | File | Mapping[str, Any] | Iterable[int],
    *,
    track_capacity: int | None = None,
    track_length: float | None = None,
    order: Order | None = None,
    tracks: int | None = None,
    yard: AnyYard | None = None,
    standing: Standing | None = None,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
    exact_labels: bool = False,
) -> Verdict:
    """Replays a plan or a schedule car by car, and checks the certificate of its bound.

    A plan that is wrong is no error: the `Verdict` says why. The rules are as for `solve`, and hold
    besides those that the plan records. `tracks` or `yard` holds a schedule to that yard.

    Args:
        train: As for `solve`. It may be None if cars are `standing`, as for `shunt`.
            For the moves of a flat yard it is as for `switch`.
        plan: A result; a file of JSON or CSV; JSON as text or as a dict; or the track of each car.

    >>> from train_marshalling import solve
    >>> verify([1, 2, 1, 3], solve([1, 2, 1, 3]))
    <Verdict: valid; lower bound 2 proved>
    >>> verify([1, 2, 1, 3], [1, 1, 1, 1]).valid
    False
    """
    claims = _native.Claims(as_claims(plan))
    cars, own_yard = _cars_for(claims, train, standing, exact_labels, lengths, car_numbers)
    site = as_yard(cars, tracks, yard, track_capacity is not None or track_length is not None)
    claims = claims.in_yard(site or own_yard)
    consist = cars._under(track_capacity, track_length, order, claims.needs_lengths())
    line, text = claims.verify(consist)
    record = json.loads(line)
    known = {field.name: record[field.name] for field in fields(Verdict) if field.name in record}
    return Verdict(**known, _json=line, _text=text)


def replay(
    train: Labels | Standing | None,
    plan: Result | File | Mapping[str, Any],
    *,
    track_capacity: int | None = None,
    track_length: float | None = None,
    order: Order | None = None,
    tracks: int | None = None,
    yard: AnyYard | None = None,
    standing: Standing | None = None,
    lengths: Iterable[float] | None = None,
    car_numbers: Iterable[object] | None = None,
    exact_labels: bool = False,
) -> Schedule | SwitchPlan:
    """Makes a result of any valid schedule or moves, with its switch list and its inventory.

    It takes what `verify` takes. The result claims no bound, and a schedule that is not valid is an
    `InputError` that lists its faults.

    >>> steps = [{"pull": None, "to": [1, 2, 1]}, {"pull": 2, "to": [1]}]
    >>> his = replay(["Ems", "Ulm", "Ems"], {"steps": steps}, tracks=2)
    >>> his.pulls, [row["track"] for row in his.inventory(after=0).rows()]
    (1, ['1', '1', '2'])
    """
    claims = _native.Claims(as_claims(plan))
    cars, own_yard = _cars_for(claims, train, standing, exact_labels, lengths, car_numbers)
    site = as_yard(cars, tracks, yard, track_capacity is not None or track_length is not None)
    claims = claims.in_yard(site or own_yard)
    consist = cars._under(track_capacity, track_length, order, claims.needs_lengths())
    return (switch_plan if claims.has_moves() else _schedule)(cars, claims.replay(consist))
