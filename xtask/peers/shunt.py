"""Find the fewest cars moved in a hump yard with CP-SAT. See yard.py for the arguments.

The model has a binary for each car and pull, and for each pull and track. A car's route is the set
of its pulls, read as a binary number, and the cars of a track stand by route and then by arrival.
The number of pulls is given, which makes it an easier problem than the one that tmp solves.
"""

from itertools import combinations, pairwise

from ortools.sat.python import cp_model
from yard import Binaries, Setting, Table, Yard, destinations_of, keep_together, main

# Of six tried, the core-guided search proved optima soonest. It finds a schedule late, so the other
# is the full portfolio, which takes eight workers even on two cores.
SETTINGS: list[Setting] = [
    {"num_workers": 1, "linearization_level": 0, "optimize_with_core": True},
    {"num_workers": 8},
]

weigh = cp_model.LinearExpr.weighted_sum


class Model:
    """The schedules of a yard that have `pulls` pulls."""

    def __init__(self, yard: Yard, pulls: int) -> None:
        self.yard = yard
        self.pulls = pulls
        self.rooms = [yard.room(track) for track in yard.file["track"]]
        self.problem = cp_model.CpModel()
        # By car and pull, and by pull and track.
        self.rides = [self.binaries(pulls) for _ in yard.cars]
        self.pulled = [self.one_of(len(self.rooms)) for _ in range(pulls)]
        # By track: the claims on it in the end, of which at most one holds.
        self.claims: list[Binaries] = [[] for _ in self.rooms]
        self.allow_only_routes()
        for train in yard.file["outbound"]:
            self.form(train)
        together = yard.file.get("stay", {}).get("together", [])
        named = together + [to for train in yard.file["outbound"] for to in destinations_of(train)]
        self.leave(together, is_together=True)
        self.leave(sorted({car.destination for car in yard.cars} - {*named}), is_together=False)
        for claims in self.claims:
            self.problem.add_at_most_one(claims)
        self.problem.minimize(sum(ride for rides in self.rides for ride in rides))

    def binaries(self, count: int) -> Binaries:
        return [self.problem.new_bool_var("") for _ in range(count)]

    def one_of(self, count: int) -> Binaries:
        choice = self.binaries(count)
        self.problem.add_exactly_one(choice)
        return choice

    def same_track(self, first: Binaries, second: Binaries) -> cp_model.IntVar:
        """A binary that is set if both choose one track."""
        same = self.problem.new_bool_var("")
        for one, other in zip(first, second, strict=True):
            self.problem.add_bool_or([~one, ~other, same])
        return same

    def pulls_of(self, track: int) -> Binaries:
        return [choice[track] for choice in self.pulled]

    def allow_only_routes(self) -> None:
        # What a track holds at a pull came after any earlier pull of it began.
        for early, late in combinations(range(self.pulls), 2):
            same = self.same_track(self.pulled[early], self.pulled[late])
            for rides in self.rides:
                self.problem.add_bool_or([~same, ~rides[late], *rides[early:late]])
        sizes = [car.size for car in self.yard.cars]
        for pull, track in enumerate(self.pulled):
            load = weigh([rides[pull] for rides in self.rides], sizes)
            self.problem.add(load <= weigh(track, self.rooms))
        # A standing car's route begins with the first pull of its track.
        for car, rides in zip(self.yard.cars, self.rides, strict=True):
            own = [] if car.track is None else self.pulls_of(car.track)
            for pull, is_pulled in enumerate(own):
                self.problem.add_bool_or([~rides[pull], *own[: pull + 1]])
                self.problem.add_bool_or([~is_pulled, *own[:pull], rides[pull]])

    def form(self, train: Table) -> None:
        homes = [self.binaries(len(self.rooms)) for _ in range(train.get("tracks", 1))]
        self.problem.add_exactly_one(homes[0])
        for earlier, later in pairwise(homes):
            self.problem.add(sum(later) <= sum(earlier))
        parts = {car: self.one_of(len(homes)) for car in self.yard.cars_for(destinations_of(train))}
        self.house(parts, homes)
        self.line_up(parts, len(homes), train)

    def leave(self, destinations: list[str], is_together: bool) -> None:
        """Cars that stay are a train with a possible home on each track."""
        if not destinations:
            return
        tracks, never = range(len(self.rooms)), self.problem.new_constant(0)
        homes = [[self.binaries(1)[0] if it == own else never for it in tracks] for own in tracks]
        parts: dict[int, Binaries] = {}
        for to in destinations:
            shared = self.one_of(len(homes)) if is_together else None
            parts |= {car: shared or self.one_of(len(homes)) for car in self.yard.cars_for([to])}
        self.house(parts, homes)
        if is_together:
            self.line_up(parts, len(homes), {})

    def house(self, parts: dict[int, Binaries], homes: list[Binaries]) -> None:
        """Each car of `parts` ends on the track of the home that it chooses."""
        for index, home in enumerate(homes):
            here = {car: choice[index] for car, choice in parts.items()}
            load = weigh(list(here.values()), [self.yard.cars[car].size for car in here])
            self.problem.add(load <= weigh(home, self.rooms))
            for claims, claim in zip(self.claims, home, strict=True):
                claims.append(claim)
            for pull, track in enumerate(self.pulled):
                same = self.same_track(track, home)
                for car, is_here in here.items():
                    self.problem.add_bool_or([~same, ~is_here, *self.rides[car][pull:]])
            for car, is_here in here.items():
                if (origin := self.yard.cars[car].track) is not None:
                    self.problem.add_bool_or([~is_here, home[origin], *self.pulls_of(origin)])

    def line_up(self, parts: dict[int, Binaries], homes: int, train: Table) -> None:
        """A car's place is by home, then by route, then by arrival."""
        cars = len(self.yard.cars)
        strides = [cars << pull for pull in range(self.pulls)]
        strides += [home * cars << self.pulls for home in range(homes)]
        places: dict[str, list[cp_model.LinearExprT]] = {}
        for car, choice in parts.items():
            place = weigh(self.rides[car] + choice, strides) + car
            places.setdefault(self.yard.cars[car].destination, []).append(place)
        keep_together(self.problem, train, places, homes * cars << self.pulls)


if __name__ == "__main__":
    main(lambda yard, pulls: Model(yard, pulls).problem, SETTINGS)
