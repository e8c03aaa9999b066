"""The questions, and their keywords."""

import itertools
import math
import random

import pytest

import train_marshalling as tm


def leaves_sorted(cars):
    return len([label for label, _ in itertools.groupby(cars)]) == len(set(cars))


def fewest_tracks(cars):
    for tracks in itertools.count(1):
        for assignment in itertools.product(range(tracks), repeat=len(cars)):
            pulled = sorted(range(len(cars)), key=assignment.__getitem__)
            if leaves_sorted([cars[car] for car in pulled]):
                return tracks


@pytest.mark.parametrize("seed", range(20))
def test_answers_agree_with_trying_every_assignment(seed):
    cars = random.Random(seed).choices("ABCD", k=8)
    best, solution = fewest_tracks(cars), tm.solve(cars)
    assert (solution.status, solution.tracks, solution.lower_bound) == ("optimal", best, best)
    pulled = sorted(range(1, 9), key=lambda car: solution.assignment[car - 1])
    assert solution.outbound == pulled
    assert [to for to, _ in itertools.groupby(cars[car - 1] for car in pulled)] == solution.order
    assert tm.decide(cars, best)
    assert not tm.decide(cars, best - 1)
    assert len(list(tm.orders(cars))) == tm.count(cars, best) == tm.count(cars)[best]


@pytest.mark.parametrize("seed", range(10))
def test_a_schedules_steps_sort_the_train(seed):
    cars = random.Random(seed).choices(range(6), k=15)
    schedule = tm.shunt(cars, tracks=3, order=sorted(set(cars)))
    standing = {None: list(range(1, 16))}
    for step in schedule.steps:
        assert standing.pop(step.pull) == step.cars
        for car, track in zip(step.cars, step.to, strict=True):
            standing.setdefault(track, []).append(car)
    assert [cars[car - 1] for car in standing[schedule.outbound[0].track]] == sorted(cars)
    assert schedule.pulls == len(schedule.steps) - 1 >= schedule.lower_bound.pulls
    assert schedule.cars_moved == sum(len(step.cars) for step in schedule.steps[1:])


@pytest.mark.parametrize("method", ["auto", "inclusion-exclusion", "paper", "subset-dp", "brute"])
def test_each_method(method):
    solution = tm.solve([1, 2, 3, 4, 5, 4, 3, 1, 2, 5], method=method, threads=1, seed=3)
    assert (solution.tracks, solution.method) == (3, method)


def test_rules_hold():
    assert tm.solve([1, 1, 1], track_capacity=1).tracks == 3
    assert tm.solve([1, 2, 3], order=[[3, 2], (2, 1)]).order == [3, 2, 1]
    assert tm.solve([1, 2, 3], order=[], time_limit=math.inf).tracks == 1


def test_a_no_has_no_plan():
    decision = tm.decide([1, 2, 1], tracks=1)
    assert (decision.status, decision.answer, decision.lower_bound) == ("infeasible", False, 2)
    assert (decision.tracks, decision.assignment, decision.rows()) == (None, None, [])
    assert tm.verify([1, 2, 1], decision).proved_lower_bound == 2
    assert list(tm.orders([1, 2, 1], 1)) == []


def test_an_unknown_is_neither_yes_nor_no(endless):
    first = tm.solve(**endless | {"time_limit": 0})
    assert (first.status, first.stopped) == ("feasible", "time-limit")
    decision = tm.decide(tracks=first.tracks - 1, **endless | {"time_limit": 0})
    assert (decision.status, decision.answer) == ("unknown", None)
    with pytest.raises(tm.StoppedError):
        bool(decision)


def test_orders_come_lazily_and_never_end_short_in_silence():
    assert len(list(tm.orders(range(30), 30, limit=500))) == 500
    assert list(tm.orders(range(30), 30, limit=0)) == []
    with pytest.raises(tm.StoppedError, match="time limit"):
        all(tm.orders(range(30), 30, time_limit=0.2))


def test_a_count_that_is_stopped_raises(endless):
    with pytest.raises(tm.StoppedError, match="time limit before any answer"):
        tm.count(endless["train"], time_limit=0)


def test_a_yard_as_plain_objects_is_that_of_its_file(tmp_path):
    file = tmp_path / "yard.toml"
    file.write_text(
        """
        track = [{ name = 21, capacity = 3 }, { length = 40.5 }, {}]
        outbound = [{ name = "Local", order = [1, 2] }, { destinations = [3, 99] }]
        """
    )
    yard = {
        "track": [{"name": 21, "capacity": 3}, {"length": 40.5, "name": None}, {}],
        "outbound": [{"name": "Local", "order": range(1, 3)}, {"destinations": {99, 3}}],
    }
    train = tm.Train([2, 3, 1, 2, 3, 1], lengths=[20] * 6)
    schedule = tm.shunt(train, yard=yard)
    assert schedule == tm.shunt(train, yard=file)
    assert schedule.track_names == ["21", "2", "3"]
    assert [(one.name, one.order) for one in schedule.outbound] == [("Local", [1, 2]), (None, [3])]


def test_a_yard_that_is_too_small_is_an_answer():
    schedule = tm.shunt([3, 2, 1], tracks=2, order=[1, 2, 3], pulls=1)
    assert (schedule.status, schedule.pulls, schedule.pulls_asked) == ("infeasible", None, 1)
    assert (schedule.steps, schedule.rows()) == ([], [])
    assert schedule.obstacle in repr(schedule)
    assert tm.verify([3, 2, 1], schedule).holds


@pytest.mark.parametrize(
    ("function", "keywords", "cause"),
    [
        (tm.solve, {"track_capacity": 0}, "track_capacity: .* from 1 up, not 0"),
        (tm.solve, {"track_capacity": 2.5}, "track_capacity: .* not 2.5"),
        (tm.solve, {"track_length": 0, "lengths": [1] * 3}, "track_length: .* not 0"),
        (tm.solve, {"threads": True}, "threads: .* not True"),
        (tm.solve, {"seed": 2**64}, "seed: .* below"),
        (tm.solve, {"time_limit": math.nan}, "time_limit: .* not nan"),
        (tm.solve, {"progress": True}, "progress: .* a function"),
        (tm.solve, {"method": "fast"}, 'method: "fast" is not one of auto'),
        (tm.solve, {"method": "paper", "track_capacity": 2}, 'method="paper" does not support'),
        (tm.solve, {"method": "subset-dp", "memory_limit": 0}, "memory"),
        (tm.solve, {"order": ["Ems", "Ulmm"]}, 'order: no car goes to "Ulmm"; did you mean "Ulm"'),
        (tm.solve, {"order": "Ems,Ulm"}, "order: expected a list"),
        (tm.solve, {"order": {"Ems", "Ulm"}}, "order: expected a list"),
        (tm.solve, {"order": ["Ems", None]}, "order: expected a label"),
        (tm.solve, {"order": [["Ems", "Ulm"], ["Ulm", "Ems"]]}, "contradict"),
        (tm.decide, {"tracks": -1}, "tracks: .* not -1"),
        (tm.count, {"method": "brute"}, 'method="brute" cannot count'),
        (tm.shunt, {}, "give tracks or yard"),
        (tm.shunt, {"tracks": 10**9}, "tracks: "),
        (tm.shunt, {"tracks": 2, "yard": {}}, "in place of tracks"),
        (tm.shunt, {"yard": {"tracks": []}}, "keys format, track, outbound, .* not 'tracks'"),
        (tm.shunt, {"yard": {"track": [{}, {"capacity": 0}]}}, "yard: track 2: capacity"),
        (tm.shunt, {"yard": {"track": [{"closed": "no"}]}}, "track 1: closed: .* True or False"),
        (tm.shunt, {"yard": {"track": [{"length": math.inf}]}}, "track 1: length: .* not inf"),
        (tm.shunt, {"yard": {"track": [{}], "outbound": [{"on": [7]}]}}, 'yard: .* track "7"'),
        (tm.shunt, {"tracks": 2, "standing": {3: ["Ems"]}}, 'stands on track "3"'),
        (tm.shunt, {"tracks": 2, "standing": tm.Train(["Ems"])}, "standing: .* no tracks"),
        (tm.shunt, {"tracks": 2, "standing": ["Ems", "Ulm"]}, "standing: expected a file"),
        (tm.shunt, {"tracks": 2, "start": {"steps": [{"pull": None, "to": [1] * 3}]}}, "split"),
        (tm.shunt, {"yard": {"track": [{}], "outbound": [{"order": ["Ems"]}]}}, "takes car 2"),
    ],
)
def test_a_bad_keyword_is_named(function, keywords, cause):
    with pytest.raises(tm.InputError, match=cause) as caught:
        function(["Ems", "Ulm", "Ems"], **keywords)
    assert "--" not in str(caught.value)
