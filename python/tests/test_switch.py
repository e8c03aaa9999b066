"""The moves of a flat yard."""

import dataclasses
import json
import pickle

import pytest

import train_marshalling as tm


@pytest.fixture
def flat(root):
    return root / "fixtures/flat"


def test_a_problem_is_planned_as_the_command_plans_it(flat, command):
    plan = tm.switch(flat / "problem.json")
    assert plan.to_text() == command("switch", flat / "problem.json").stdout.decode()
    assert (plan.status, plan.minimize, plan.work_seconds) == ("optimal", "time", 434.1)
    assert plan.lower_bound.work_seconds == 434.1
    assert [one.destinations for one in plan.stay] == [["9"]]
    assert tm.switch(flat / "problem.json", minimize="moves").minimize == "moves"

    copy = pickle.loads(pickle.dumps(plan))
    assert copy == plan
    for claim in (copy, copy.to_ras(), json.loads(copy.to_ras())):
        verdict = tm.verify(flat / "problem.json", claim)
        assert (verdict.holds, verdict.moves, verdict.work_seconds) == (True, plan.moves, 434.1)


def test_every_form_of_an_inventory_is_the_same_yard():
    train = tm.Train([1, 2, 1], tracks=["1", "1", "2"])
    plans = [tm.switch(cars, 2) for cars in (train, [train], {1: [1, 2], 2: [1]})]
    plans.append(tm.switch(standing=train, tracks=2))
    assert all(plan.steps == plans[0].steps and plan.moves == 2 for plan in plans)
    assert plans[0].outbound[0].order == [1, 2]


def test_a_crews_moves_are_replayed_handed_over_and_improved(flat):
    cars, yard = flat / "inventory.csv", flat / "yard.toml"
    his = tm.replay(cars, flat / "moves.csv", yard=yard)
    assert (his.status, his.moves, his.work_seconds) == ("feasible", 13, 1578)
    assert his.rows()[2]["cut_behind"] == "GATX 2093"
    assert [row["car"] for row in his.inventory("departure").rows()] == ["UTLX 9016", "CN 3307"]
    assert tm.switch(his.inventory(after=10), yard=yard).moves == 3
    assert tm.switch(cars, yard=yard, start=his, time_limit=0).work_seconds <= 1578


def test_an_edited_plan_is_judged_as_it_now_is():
    cars = {1: ["Ulm"], 2: ["Ems"]}
    plan = tm.switch(cars, 2, order=["Ulm", "Ems"])
    assert tm.verify(cars, plan).holds
    wrong = dataclasses.replace(plan, steps=[tm.Move(track=2, pull=1), tm.Move(track=1, push=1)])
    assert "nearer to the lead" in tm.verify(cars, wrong).plan_fault


def test_no_work_and_no_plan_both_verify():
    for labels, status in [([1, 2], "optimal"), ([2, 1], "infeasible")]:
        plan = tm.switch(labels, 1, order=[1, 2])
        assert (plan.status, plan.steps, plan.rows()) == (status, [], [])
        assert tm.verify(labels, plan).holds


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"train": [1, 2]}, "give tracks or yard"),
        ({"tracks": 2}, "no cars"),
        ({"train": [1], "standing": {1: [2]}, "tracks": 2}, "not both"),
        ({"train": [2, 1], "tracks": 2, "minimize": "time"}, "gives no times"),
        ({"train": [2, 1], "tracks": 2, "minimize": "cars"}, "minimize"),
        ({"train": [2, 1], "yard": {"track": [{}], "lead": {"length": 9}}}, "length of each car"),
    ],
)
def test_a_fault_gets_its_cause(keywords, cause):
    with pytest.raises(tm.InputError, match=cause):
        tm.switch(**keywords)
