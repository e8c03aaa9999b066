"""What the two yard models share: the files of `tmp gen`, and a timed run of CP-SAT.

Both scripts take: STEM STEPS SETTING SECONDS. STEM is the path of the files without their endings,
and SETTING an index into the script's SETTINGS. Only the solver's own call is timed. They need
Python 3.11.
"""

import csv
import json
import math
import sys
import time
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Binaries = list[cp_model.IntVar]
Setting = dict[str, bool | int]
Table = dict[str, Any]


@dataclass
class Car:
    destination: str
    # Its length, or 1 where tracks have capacities.
    size: int
    # Where it stands at the start, from 0; None if it is inbound.
    track: int | None


@dataclass
class Yard:
    """The yard file, and all cars: the standing ones first, each track's from its head."""

    file: Table
    cars: list[Car]

    def room(self, table: Table) -> int:
        """What a track or the lead holds."""
        return table.get("length") or table.get("capacity") or sum(car.size for car in self.cars)

    def cars_for(self, destinations: list[str]) -> list[int]:
        return [index for index, car in enumerate(self.cars) if car.destination in destinations]


def destinations_of(train: Table) -> list[str]:
    return [to for key in ("first", "order", "destinations", "last") for to in train.get(key, [])]


def read(stem: str) -> Yard:
    file = tomllib.loads(Path(f"{stem}.toml").read_text())
    keys = {key for table in file["track"] + file["outbound"] for key in table}
    if unknown := keys & {"closed", "on", "max_cars"}:
        sys.exit(f"the model lacks {', '.join(sorted(unknown))}")
    tracks = {track["name"]: index for index, track in enumerate(file["track"])}
    lists = filter(Path.exists, [Path(f"{stem}.standing.csv"), Path(f"{stem}.csv")])
    rows = [row for path in lists for row in csv.DictReader(path.read_text().splitlines())]
    cars = [
        Car(row["destination"], int(row.get("length", 1)), tracks.get(row.get("track")))
        for row in rows
    ]
    return Yard(file, cars)


def keep_together(
    problem: cp_model.CpModel,
    train: Table,
    places: dict[str, list[cp_model.LinearExprT]],
    end_of_line: int,
) -> None:
    """Each destination has an interval that holds its cars' places, in the order of `train`."""
    starts, ends, intervals = {}, {}, []
    for to, its_places in places.items():
        starts[to], size, ends[to] = (problem.new_int_var(0, end_of_line, "") for _ in range(3))
        intervals.append(problem.new_interval_var(starts[to], size, ends[to], ""))
        problem.add(size >= len(its_places))
        for place in its_places:
            problem.add(starts[to] <= place)
            problem.add(place < ends[to])
    first, order, last = (
        [to for to in train.get(key, []) if to in places] for key in ("first", "order", "last")
    )
    middle = [to for to in places if to not in first + last]
    pairs = [*pairwise(first + order + last), *product(first, middle), *product(middle, last)]
    for before, after in pairs:
        problem.add(ends[before] <= starts[after])
    if len(order) < len(middle):
        problem.add_no_overlap(intervals)


def main(model: Callable[[Yard, int], cp_model.CpModel], settings: list[Setting]) -> None:
    """Minimises `model`, and prints one line of JSON."""
    stem, steps, setting, seconds = sys.argv[1:]
    problem = model(read(stem), int(steps))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(seconds)
    for name, value in settings[int(setting)].items():
        setattr(solver.parameters, name, value)

    started = time.perf_counter()
    status = solver.solve(problem)
    elapsed = time.perf_counter() - started
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        sys.exit(f"CP-SAT says {solver.status_name(status)} for {steps} steps")
    result = {
        "is_optimal": status == cp_model.OPTIMAL,
        "best": None if status == cp_model.UNKNOWN else round(solver.objective_value),
        "lower_bound": max(0, math.floor(solver.best_objective_bound + 0.5)),
        "seconds": elapsed,
    }
    print(json.dumps(result))
