"""Solve the span model of one train with HiGHS or CP-SAT, and print one line of JSON.

Usage: solve.py HiGHS|CP-SAT SETTING TRAIN SECONDS

The model has one binary for each start car of the contracted train, and carries the load from
each position to the next, so it has O(n) entries. It leaves out connectivity, which makes it an
easier problem than the one that tmp solves. Only the solver's own call is timed.
SETTING is an index into SETTINGS.
"""

import json
import os
import sys
import time
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

Setting = dict[str, bool | int | str]

# For each solver, the fastest that we found on the race's trains, then the best of another kind.
# Presolve and symmetry detection seldom repay their time on this model. CP-SAT's defaults were
# slower than one of these on every train tried, with linearization_level = 2 or without.
SETTINGS: dict[str, list[Setting]] = {
    "HiGHS": [
        {
            "presolve": "off",
            "mip_detect_symmetry": False,
            "mip_heuristic_run_feasibility_jump": False,
        },
        {"presolve": "on"},
    ],
    "CP-SAT": [
        {
            "cp_model_presolve": False,
            "cp_model_probing_level": 0,
            "symmetry_level": 0,
            "add_lp_constraints_lazily": False,
        },
        {"cp_model_presolve": False, "num_workers": 1},
    ],
}


@dataclass
class Row:
    """lower <= sum of coefficient * variable <= upper."""

    terms: dict[int, int]
    lower: int
    upper: int


@dataclass
class Model:
    """Variables 0 to n - 1 are the start cars, n to 2n the loads, and the last the tracks."""

    cars: int
    most: int
    rows: list[Row]

    @property
    def tracks(self) -> int:
        return 2 * self.cars + 1


@dataclass
class Result:
    optimal: bool
    tracks: int | None
    seconds: float


def span_model(labels: list[str]) -> Model:
    train = [label for label, _ in groupby(labels)]
    n = len(train)
    blocks: dict[str, list[int]] = {}
    for car, label in enumerate(train):
        blocks.setdefault(label, []).append(car)
    model = Model(n, len(blocks) + 1, [])

    # Row p: load(p) = load(p - 1) + (a span starts at p) - (a span ended at p - 1).
    carried = [{n: 1}] + [{n + p: 1, n + p - 1: -1, p - 1: -1} for p in range(1, n + 1)]
    for cars in blocks.values():
        model.rows.append(Row(dict.fromkeys(cars, 1), 1, 1))
        carried[0].update(dict.fromkeys(cars[1:], -1))
        for start, end in zip(cars, [cars[-1], *cars[:-1]], strict=True):
            if end + 2 <= n:
                carried[end + 2][start] = 1
    model.rows += [Row(terms, 0, 0) for terms in carried]
    # The break adds one to the load of position 0.
    model.rows += [Row({model.tracks: 1, n + p: -1}, int(p == 0), model.most) for p in range(n + 1)]
    return model


def highs(model: Model, seconds: float, setting: Setting) -> Result:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("threads", os.cpu_count() or 1)
    for option, value in setting.items():
        if solver.setOptionValue(option, value) != highspy.HighsStatus.kOk:
            sys.exit(f"HiGHS refuses {option} = {value}")
    for column in range(model.tracks + 1):
        solver.addVar(0, 1 if column < model.cars else model.most)
        if column < model.cars or column == model.tracks:
            solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    solver.changeColCost(model.tracks, 1)
    for row in model.rows:
        upper = row.upper if row.upper == row.lower else highspy.kHighsInf
        solver.addRow(row.lower, upper, len(row.terms), list(row.terms), list(row.terms.values()))

    started = time.perf_counter()
    solver.run()
    elapsed = time.perf_counter() - started
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Result(optimal, round(solver.getObjectiveValue()) if optimal else None, elapsed)


def cp_sat(model: Model, seconds: float, setting: Setting) -> Result:
    from ortools.sat.python import cp_model

    problem = cp_model.CpModel()
    variables = [
        problem.new_int_var(0, 1 if column < model.cars else model.most, "")
        for column in range(model.tracks + 1)
    ]
    for row in model.rows:
        terms = [variables[column] for column in row.terms]
        total = cp_model.LinearExpr.weighted_sum(terms, list(row.terms.values()))
        problem.add_linear_constraint(total, row.lower, row.upper)
    problem.minimize(variables[model.tracks])
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = os.cpu_count() or 1
    for option, value in setting.items():
        setattr(solver.parameters, option, value)

    started = time.perf_counter()
    optimal = solver.solve(problem) == cp_model.OPTIMAL
    elapsed = time.perf_counter() - started
    return Result(optimal, round(solver.objective_value) if optimal else None, elapsed)


def main() -> None:
    name, setting, train, seconds = sys.argv[1:]
    solve = {"HiGHS": highs, "CP-SAT": cp_sat}[name]
    model = span_model(Path(train).read_text().split())
    result = solve(model, float(seconds), SETTINGS[name][int(setting)])
    status = "optimal" if result.optimal else "unknown"
    print(json.dumps({"status": status, "tracks": result.tracks, "seconds": result.seconds}))


if __name__ == "__main__":
    main()
