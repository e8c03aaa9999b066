"""Find the fewest moves in a flat yard with CP-SAT. See yard.py for the arguments.

The model is for one train of all cars on one track, and for capacities. After each move a car has a
stack, which is a track or the engine, and a height on it. A move joins the engine's cars to a
track's and cuts that line anywhere, so a car that changes sides has its height mirrored. Enough
moves for a plan are given, which makes it an easier problem than the one that tmp solves.
"""

import sys
from dataclasses import dataclass
from itertools import pairwise

from ortools.sat.python import cp_model
from yard import Binaries, Setting, Yard, keep_together, main

# Of six tried, plain clause learning and the core-guided search were the fastest.
PLAIN: Setting = {
    "num_workers": 1,
    "linearization_level": 0,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}
SETTINGS: list[Setting] = [PLAIN, PLAIN | {"optimize_with_core": True}]

ENGINE = -1


@dataclass
class State:
    """Each car's stack and height, counted from the buffer or the engine; each stack's size."""

    stacks: list[Binaries]
    heights: list[cp_model.IntVar]
    sizes: list[cp_model.IntVar]


def new_state(problem: cp_model.CpModel, cars: int, rooms: list[int]) -> State:
    stacks = [[problem.new_bool_var("") for _ in rooms] for _ in range(cars)]
    sizes = [problem.new_int_var(0, room, "") for room in rooms]
    for stack in stacks:
        problem.add_exactly_one(stack)
    for index, size in enumerate(sizes):
        problem.add(size == sum(stack[index] for stack in stacks))
    return State(stacks, [problem.new_int_var(0, cars - 1, "") for _ in stacks], sizes)


def add_move(problem: cp_model.CpModel, old: State, new: State) -> Binaries:
    """Returns the choice of a track. Where none is chosen, nothing moves."""
    visits = [problem.new_bool_var("") for _ in old.sizes[:ENGINE]]
    problem.add_at_most_one(visits)
    # The cars of the joined line, and those of them that are left on the track.
    line, left = (problem.new_int_var(0, len(old.stacks), "") for _ in range(2))
    for track, visit in enumerate(visits):
        problem.add(line == old.sizes[track] + old.sizes[ENGINE]).only_enforce_if(visit)
        problem.add(left == new.sizes[track]).only_enforce_if(visit)
    for was, now, before, after in zip(
        old.stacks, new.stacks, old.heights, new.heights, strict=True
    ):
        for track, visit in enumerate(visits):
            problem.add(now[track] == was[track]).only_enforce_if(~visit)
            problem.add(after < left).only_enforce_if(visit, now[track])
        problem.add(after < new.sizes[ENGINE]).only_enforce_if(now[ENGINE])
        for held, holds in [(was[ENGINE], now[ENGINE]), (~was[ENGINE], ~now[ENGINE])]:
            problem.add(after == before).only_enforce_if(held, holds)
            problem.add(after == line - 1 - before).only_enforce_if(held, ~holds)
    return visits


def model(yard: Yard, moves: int) -> cp_model.CpModel:
    (train,), cars = yard.file["outbound"], yard.cars
    if "stay" in yard.file or "tracks" in train or any(car.size > 1 for car in cars):
        sys.exit("the model lacks lengths, cars that stay, and trains on several tracks")
    problem = cp_model.CpModel()
    rooms = [yard.room(table) for table in [*yard.file["track"], yard.file.get("lead", {})]]
    states = [new_state(problem, len(cars), rooms) for _ in range(moves + 1)]
    start, end = states[0], states[-1]
    for index, car in enumerate(cars):
        problem.add(start.stacks[index][car.track or 0] == 1)
        problem.add(start.heights[index] == sum(it.track == car.track for it in cars[index + 1 :]))

    visits = [add_move(problem, old, new) for old, new in pairwise(states)]
    # Idle moves come last, and two moves in a row at one track are no better than one.
    for earlier, later in pairwise(visits):
        problem.add(sum(later) <= sum(earlier))
        for one, other in zip(earlier, later, strict=True):
            problem.add_bool_or([~one, ~other])

    problem.add(end.sizes[ENGINE] == 0)
    places: dict[str, list[cp_model.LinearExprT]] = {}
    for car, stack, height in zip(cars, end.stacks, end.heights, strict=True):
        for own, first in zip(stack, end.stacks[0], strict=True):
            problem.add(own == first)
        places.setdefault(car.destination, []).append(len(cars) - 1 - height)
    keep_together(problem, train, places, len(cars))
    problem.minimize(sum(visit for choice in visits for visit in choice))
    return problem


if __name__ == "__main__":
    main(model, SETTINGS)
