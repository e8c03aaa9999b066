"""Find the fewest cars moved within a number of pulls with CP-SAT, and print one line of JSON.

Usage: shunt.py CASE PULLS SECONDS

The model has a binary for each car and pull, and for each pull and track. A car's route is the set
of its pulls, read as a binary number, and the cars of an outbound train stand by route and then by
arrival. The number of pulls is given, which makes it an easier problem than the one that tmp
solves. Only the solver's own call is timed.
"""

import json
import math
import os
import sys
import time
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path

from ortools.sat.python import cp_model

# With fewer, CP-SAT leaves out the searches that prove its bounds here, even on two cores.
FEWEST_WORKERS = 8

Binaries = list[cp_model.IntVar]


@dataclass
class Case:
    """Each car's destination and length, each track's length, and each train's destinations."""

    cars: list[int]
    lengths: list[int]
    tracks: list[int | None]
    outbound: list[list[int]]
    is_ordered: bool

    def cars_for(self, destinations: list[int]) -> list[int]:
        return [car for car, to in enumerate(self.cars) if to in destinations]


class Model:
    """The schedules of a case that have at most `pulls` pulls."""

    def __init__(self, case: Case, pulls: int) -> None:
        self.case = case
        self.pulls = pulls
        self.problem = cp_model.CpModel()
        # By car and pull, by pull and track, and by outbound train and track.
        self.rides = [self.binaries(pulls) for _ in case.cars]
        self.pulled = [self.one_track() for _ in range(pulls)]
        self.homes = [self.one_track() for _ in case.outbound]
        for track in range(len(case.tracks)):
            self.problem.add_at_most_one(home[track] for home in self.homes)
        self.allow_only_routes()
        self.keep_to_lengths()
        for destinations in case.outbound:
            self.keep_together(destinations)
        self.problem.minimize(sum(ride for rides in self.rides for ride in rides))

    def binaries(self, count: int) -> Binaries:
        return [self.problem.new_bool_var("") for _ in range(count)]

    def one_track(self) -> Binaries:
        choice = self.binaries(len(self.case.tracks))
        self.problem.add_exactly_one(choice)
        return choice

    def same_track(self, first: Binaries, second: Binaries) -> cp_model.IntVar:
        """A binary that is set if both choose one track."""
        same = self.problem.new_bool_var("")
        for one, other in zip(first, second, strict=True):
            self.problem.add_bool_or([~one, ~other, same])
        return same

    def allow_only_routes(self) -> None:
        """What a track holds at a pull, or in the end, came after any earlier pull of it began."""
        for early, late in combinations(range(self.pulls), 2):
            same = self.same_track(self.pulled[early], self.pulled[late])
            for rides in self.rides:
                self.problem.add_bool_or([~same, ~rides[late], *rides[early:late]])
        for home, destinations in zip(self.homes, self.case.outbound, strict=True):
            for pull, track in enumerate(self.pulled):
                same = self.same_track(track, home)
                for car in self.case.cars_for(destinations):
                    self.problem.add_bool_or([~same, *self.rides[car][pull:]])

    def keep_to_lengths(self) -> None:
        lengths = self.case.lengths
        rooms = [room or sum(lengths) for room in self.case.tracks]
        weigh = cp_model.LinearExpr.weighted_sum
        for pull, track in enumerate(self.pulled):
            load = weigh([rides[pull] for rides in self.rides], lengths)
            self.problem.add(load <= weigh(track, rooms))
        for home, destinations in zip(self.homes, self.case.outbound, strict=True):
            train = sum(lengths[car] for car in self.case.cars_for(destinations))
            self.problem.add(weigh(home, rooms) >= train)

    def keep_together(self, destinations: list[int]) -> None:
        """Each destination has an interval that holds its cars' places, and no two overlap."""
        cars = len(self.case.cars)
        strides = [cars << pull for pull in range(self.pulls)]
        intervals, ends = [], []
        for destination in destinations:
            start, size, end = (
                self.problem.new_int_var(0, cars << self.pulls, "") for _ in range(3)
            )
            intervals.append(self.problem.new_interval_var(start, size, end, ""))
            ends.append((start, end))
            for car in self.case.cars_for([destination]):
                place = cp_model.LinearExpr.weighted_sum(self.rides[car], strides) + car
                self.problem.add(start <= place)
                self.problem.add(place < end)
        if self.case.is_ordered:
            for (_, end), (start, _) in pairwise(ends):
                self.problem.add(end <= start)
        else:
            self.problem.add_no_overlap(intervals)


def main() -> None:
    case, pulls, seconds = sys.argv[1:]
    model = Model(Case(**json.loads(Path(case).read_text())), int(pulls))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(seconds)
    solver.parameters.num_workers = max(FEWEST_WORKERS, os.cpu_count() or 1)

    started = time.perf_counter()
    status = solver.solve(model.problem)
    elapsed = time.perf_counter() - started
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        sys.exit(f"CP-SAT says {solver.status_name(status)} for {pulls} pulls")
    result = {
        "is_optimal": status == cp_model.OPTIMAL,
        "cars_moved": None if status == cp_model.UNKNOWN else round(solver.objective_value),
        "lower_bound": max(0, math.floor(solver.best_objective_bound + 0.5)),
        "seconds": elapsed,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
