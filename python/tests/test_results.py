"""Results as objects and as files, and judging them."""

import csv
import dataclasses
import io
import json
import multiprocessing
import pickle
import re
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pytest

import train_marshalling as tm

FORMATS = ["text", "json", "csv", "svg", "html"]


@pytest.fixture(params=["solve", "decide", "shunt"])
def question(request, wagons, yard_file):
    """A result, and the command line that asks the same."""
    (train,) = tm.read(wagons)
    ask, arguments = {
        "solve": (lambda: tm.solve(train, track_length=150), ["--track-length", 150]),
        "decide": (lambda: tm.decide(train, 5), ["--tracks", 5]),
        "shunt": (lambda: tm.shunt(train, yard=yard_file), ["--yard", yard_file]),
    }[request.param]
    return ask(), [request.param, wagons, *arguments]


def timeless(text):
    return re.sub(r'"seconds":[^,}]+', "", text)


def test_each_format_is_what_the_command_writes(question, command, tmp_path):
    result, arguments = question
    for format in FORMATS:
        text = getattr(result, f"to_{format}")()
        assert timeless(text) == timeless(command(*arguments, "--format", format).stdout.decode())
        result.save(tmp_path / f"by suffix.{format}")
        result.save(str(tmp_path / "by name"), format)
        assert (tmp_path / f"by suffix.{format}").read_bytes() == text.encode()
        assert (tmp_path / "by name").read_bytes() == text.encode()


def test_rows_are_those_of_the_csv(question):
    result, _ = question
    rows = result.rows()
    written = list(csv.DictReader(io.StringIO(result.to_csv().removeprefix("\ufeff"))))
    assert written == [{k: "" if v is None else str(v) for k, v in row.items()} for row in rows]
    assert pd.DataFrame(rows).shape == pl.DataFrame(rows).shape == (len(written), len(written[0]))


def test_a_pickled_result_is_whole(question):
    result, _ = question
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert (copy, copy.rows(), repr(copy)) == (result, result.rows(), repr(result))
    for format in FORMATS:
        assert getattr(copy, f"to_{format}")() == getattr(result, f"to_{format}")()
    verdict = tm.verify(copy.train, copy)
    assert verdict.valid
    assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_trains_results_and_errors_cross_processes(root):
    trains = [*tm.read(root / "fixtures/yard/ruled.toml"), tm.Train([1, 2, 1])]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(tm.solve, trains)) == [tm.solve(train) for train in trains]
        with pytest.raises(tm.InputError, match="car 1"):
            pool.submit(tm.solve, [None]).result()


def test_a_notebook_shows_the_picture_unless_it_is_too_long():
    assert "<svg" in tm.solve([1, 2, 1])._repr_svg_()
    long = tm.solve([1] * 5001)
    assert long._repr_svg_() is None
    assert repr(long) == "<Solution: optimal, 1 track, 5001 cars>"
    with pytest.raises(tm.InputError, match="at most 5000 cars"):
        long.to_svg()


def test_a_save_that_fails_leaves_the_file(tmp_path):
    no, file = tm.decide([1, 2, 1], 1), tmp_path / "plan.csv"
    file.write_text("yesterday")
    with pytest.raises(tm.InputError, match="no rows"):
        no.save(file)
    with pytest.raises(tm.InputError, match="not one of text"):
        no.save(file, "pdf")
    with pytest.raises(tm.InputError, match=r"path: .* no \.xlsx"):
        no.save(tmp_path / "plan.xlsx")
    with pytest.raises(FileNotFoundError, match="no folder"):
        no.save(tmp_path / "none" / "plan.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["yesterday"]


def test_a_plan_is_verified_in_any_form(question, tmp_path, command):
    result, (_, wagons, *_) = question
    result.save(tmp_path / "plan.csv")
    result.save(tmp_path / "plan.json")
    line = result.to_json()
    for plan in [result, line, json.loads(line), io.StringIO(line), tmp_path / "plan.csv"]:
        assert tm.verify(result.train, plan).valid
    printed = command("verify", wagons, tmp_path / "plan.json").stdout.decode()
    assert tm.verify(result.train, tmp_path / "plan.json").to_text() == printed


def test_a_wrong_plan_is_a_verdict():
    cars = [1, 2, 1, 3]
    solution = tm.solve(cars)
    assert tm.verify(cars, np.array(solution.assignment)).tracks == 2
    assert tm.verify(cars, {"assignment": np.array(solution.assignment)}).tracks == 2
    assert tm.verify([1, 2, 1], solution).valid is False
    assert tm.verify(cars, solution, track_capacity=1).valid is False

    boast = tm.verify(cars, dataclasses.replace(solution, lower_bound=3))
    assert (boast.valid, bool(boast)) == (True, False)
    assert boast.bound_fault in repr(boast)
    solution.assignment[:] = [1, 1, 1, 1]
    assert tm.verify(cars, solution).valid is False


def test_a_wrong_schedule_is_a_verdict():
    schedule = tm.shunt([3, 2, 1], tracks=3, order=[1, 2, 3])
    verdict = tm.verify([3, 2, 1], schedule, tracks=3)
    assert (verdict.pulls, verdict.cars_moved) == (schedule.pulls, schedule.cars_moved)
    assert tm.verify([3, 2, 1], schedule, tracks=1).valid is False
    schedule.steps.pop()
    assert tm.verify([3, 2, 1], schedule).valid is False
