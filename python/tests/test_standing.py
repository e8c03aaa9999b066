"""A yard as it stands: inventories, trains on several tracks, and cars that stay."""

import csv
import io
import json
import math
import pickle

import pytest

import train_marshalling as tm


@pytest.fixture
def night(root):
    """The keywords for the manual's night."""
    folder = root / "fixtures/night"
    (train,) = tm.read(folder / "arrivals.csv", combine=True)
    return {"train": train, "standing": folder / "inventory.csv", "yard": folder / "yard.toml"}


def test_a_night_is_what_the_command_plans(night, command, root):
    schedule = tm.shunt(**night)
    arguments = ["--combine", "--standing", night["standing"], "--yard", night["yard"]]
    ran = command("shunt", root / "fixtures/night/arrivals.csv", *arguments)
    assert schedule.to_text() == ran.stdout.decode()
    assert max(len(train.tracks) for train in schedule.outbound) == 2
    assert [one.destinations for one in schedule.stay] == [["Hold", "Basel"], ["Shop"]]

    written = list(csv.DictReader(io.StringIO(schedule.to_csv().removeprefix("\ufeff"))))
    copy = pickle.loads(pickle.dumps(schedule))
    assert written == [{k: "" if v is None else str(v) for k, v in r.items()} for r in copy.rows()]
    assert copy == schedule
    assert tm.verify(copy.train, copy).holds


def test_a_dict_takes_every_key_of_the_file(night):
    yard = json.loads(tm.shunt(**night).to_json())["yard"]
    # As the rows of a frame come.
    yard["track"] = [
        {"length": math.nan, **track, "capacity": float(track["capacity"])}
        for track in yard["track"]
    ]
    assert tm.shunt(**night | {"yard": yard}) == tm.shunt(**night)
    with pytest.warns(tm.InputWarning, match="shunt does not use `lead`"):
        tm.shunt(**night | {"yard": yard | {"lead": {"length": 90}, "time": {"move": 60}}})


@pytest.mark.parametrize("inbound", [None, []])
def test_nothing_need_arrive(inbound):
    schedule = tm.shunt(inbound, tracks=2, standing={1: [1], 2: [2]}, order=[1, 2])
    assert schedule.steps == [
        tm.Step(pull=None, cars=[], to=[]),
        tm.Step(pull=2, cars=[2], to=[1]),
    ]
    assert schedule.outbound == [tm.Departure(name=None, track=1, order=[1, 2])]
    with pytest.raises(tm.InputError, match="there are no cars"):
        tm.shunt(tracks=2, standing={})


def test_rows_name_an_unnamed_train_as_the_csv_does():
    yard = {"track": [{}, {}], "outbound": [{"order": ["Ems"]}], "stay": {"others": True}}
    rows = tm.shunt(["Ems", "Ulm"], yard=yard).rows()
    assert [row["outbound"] for row in rows] == ["outbound train 1", None]


def test_a_run_without_time_keeps_its_start():
    train = tm.generate("uniform", cars=40, destinations=8, seed=1)
    keywords = {"tracks": 3, "order": range(1, 9)}
    best, hasty = tm.shunt(train, **keywords), tm.shunt(train, **keywords, time_limit=0)
    kept = tm.shunt(train, **keywords, time_limit=0, start=best)
    assert (kept.pulls, kept.cars_moved) == (best.pulls, best.cars_moved)
    assert (best.pulls, best.cars_moved) < (hasty.pulls, hasty.cars_moved)
