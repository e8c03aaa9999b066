"""What can stand for a train."""

import decimal
import enum
import itertools
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import train_marshalling as tm

NAMES = ["Ems", "Ulm", "Ems", "Hof"]
Colour = enum.Enum("Colour", "red RED blue")


@pytest.mark.parametrize(
    "make",
    [
        tuple,
        iter,
        np.array,
        pd.Series,
        pd.Index,
        pd.Categorical,
        pl.Series,
        tm.Train,
        lambda cars: pd.Series(cars, index=[9, 7, 8, 0]),
    ],
)
@pytest.mark.parametrize("cars", [NAMES, [7, 8, 7, 9]])
def test_any_column_is_a_train(make, cars):
    solution = tm.solve(make(cars))
    assert solution == tm.solve(cars)
    assert {type(label) for label in solution.order} == {type(cars[0])}


@pytest.mark.parametrize(
    "labels",
    [
        [3, 2, 1],
        [0.5, 1.0, -0.5],
        [("a", 1), ("A", 1), ("a", -1)],
        [b"x", b"\xff", b"X"],
        list(Colour),
        [" Ems ", 'Ulm, "Süd"', "<b>\n=1"],
        ["nan", "None", "\udc80"],
        [pd.Timestamp("2024-01-02"), 1, "one"],
    ],
)
def test_labels_come_back_as_they_went_in(labels):
    cars, order = labels * 2, labels[::-1]
    solution, schedule = tm.solve(cars, order=order), tm.shunt(cars, 2, order=order)
    assert solution.order == schedule.outbound[0].order == order
    assert [row["destination"] for row in solution.rows()] == cars
    assert next(tm.orders(labels, 1)) == labels
    assert tm.verify(cars, solution, order=order).valid
    assert tm.verify(cars, schedule, order=order).valid


@pytest.mark.parametrize(
    "cars",
    [
        ["a", "b", None],
        [1, 2, float("nan")],
        [1, 2, np.float32("nan")],
        [1, 2, decimal.Decimal("nan")],
        [1, 2, pd.NA],
        [1, 2, pd.NaT],
        np.array([1, 2, np.nan]),
        np.ma.array([1, 2, 3], mask=[0, 0, 1]),
        np.array(["2024", "2025", "NaT"], dtype="datetime64"),
        pd.Series(["a", "b", None]),
        pd.Series([1, 2, None], dtype="Int64"),
        pd.Series(["a", "b", None], dtype="category"),
        pl.Series(["a", "b", None]),
    ],
)
def test_a_missing_value_is_refused_with_its_position(cars):
    with pytest.raises(tm.InputError, match=r"car 3 \(index 2\) has no destination"):
        tm.solve(cars)


@pytest.mark.parametrize(
    ("cars", "cause"),
    [
        ([], "no cars|at least one car"),
        (["a", " "], "car 2 is blank"),
        ("wagons.csv", r"read\(\) reads a file"),
        ({1, 2}, "in arrival order"),
        ({"W1": "Ems"}, "in arrival order"),
        (7, "in arrival order"),
        (np.array(7), "in arrival order"),
        (pd.DataFrame({"a": [1], "b": [2]}), "one column"),
        (pl.DataFrame({"a": [1], "b": [2]}), "one column"),
        (np.ones((2, 2)), "one column"),
        ([1, [2]], "car 2 .*hashable"),
        ([tm.Train([1])], "one train at a time"),
        ([1, "1"], "car 2 .*written the same"),
        (itertools.count(), "at most 1,000,000 cars"),
    ],
)
def test_what_is_no_train_is_refused(cars, cause):
    with pytest.raises(tm.InputError, match=cause):
        tm.solve(cars)


def test_spellings_are_one_destination_with_a_warning_on_the_callers_line():
    cars = ["Ems", "Ulm", "EMS"]
    with pytest.warns(tm.InputWarning, match="exact_labels=True keeps them apart") as caught:
        solution = tm.solve(cars)
    assert caught[0].filename == __file__
    assert sorted(solution.order) == ["Ems", "Ulm"]
    assert [row["destination"] for row in solution.rows()] == cars
    assert tm.solve(cars, exact_labels=True).order == cars


@pytest.mark.parametrize("make", [list, tm.Train])
def test_lengths_and_car_numbers_go_beside_a_train(make):
    beside = {"lengths": np.array([0.1, 0.2, 0.3]), "car_numbers": pd.Series([71, 72, 73])}
    solution = tm.solve(make(["Ems"] * 3), track_length=0.3, **beside)
    assert solution.tracks == 2
    assert [row["car"] for row in solution.rows()] == [71, 72, 73]
    assert "73" in solution.to_text()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"lengths": [1]}, "1 length given for 2 cars"),
        ({"lengths": [1, np.nan]}, "lengths: car 2 .* has none"),
        ({"lengths": [1, -3]}, "lengths: car 2 .* not -3"),
        ({"lengths": [1, "long"]}, "lengths: car 2 .* not 'long'"),
        ({"car_numbers": ["W1", None]}, "car_numbers: car 2 .* has none"),
        ({"track_length": 5}, "give lengths"),
    ],
)
def test_faults_beside_a_train_are_named(keywords, cause):
    with pytest.raises(tm.InputError, match=cause):
        tm.solve([1, 2], **keywords)


def test_a_seed_gives_the_train_of_the_command(command):
    train = tm.generate("zipf", cars=50, destinations=9, seed=4)
    listed = command("gen", "zipf", "-n50", "-t9", "--seed=4", "--format=list").stdout
    assert list(train) == [int(word) for word in listed.split()]
    assert pickle.loads(pickle.dumps(train)) == train != tm.generate("zipf", cars=9, destinations=9)
    with pytest.raises(tm.InputError, match="needs destinations"):
        tm.generate("zipf", cars=50)
    with pytest.raises(tm.InputError, match="choose from uniform"):
        tm.generate("zip", cars=50)


def test_no_data_library_is_imported():
    script = (
        "import sys, train_marshalling as tm; tm.solve([1, 2]).rows();"
        "assert not {'numpy', 'pandas', 'polars', 'typing_extensions'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_float32_lengths_are_those_that_were_typed():
    for lengths in (np.array([26.7, 26.7], "float32"), pl.Series([26.7, 26.7], dtype=pl.Float32)):
        assert tm.solve(["Ems", "Ems"], lengths=lengths, track_length=np.float32(53.4)).tracks == 1
    assert tm.Train(["Ems"], lengths=[26.700001]).lengths == [26.700001]


def test_series_with_other_indexes_are_not_paired():
    frame = pd.DataFrame({"to": ["Ems", "Ulm"], "m": [20, 10]})
    with pytest.raises(tm.InputError, match="lengths: its index differs from that of train"):
        tm.solve(frame["to"], lengths=frame["m"].sort_values())
    assert tm.Train(frame["to"], lengths=frame["m"].sort_values().to_numpy()).lengths == [10, 20]


def test_whole_rows_are_no_destinations():
    frame = pd.DataFrame({"car": [1, 2], "to": ["Ems", "Ems"]})
    for rows in (frame.itertuples(), frame.to_records()):
        with pytest.raises(tm.InputError, match="whole rows"):
            tm.solve(rows)
    with pytest.warns(tm.InputWarning, match="whole rows"):
        tm.solve(frame.itertuples(name=None))


def test_a_yard_from_a_frame():
    tracks = pd.DataFrame({"name": [21, 22], "capacity": [3, None]}).to_dict("records")
    assert tm.shunt(["Ems", "Ulm", "Ems"], yard={"track": tracks}).status == "optimal"
