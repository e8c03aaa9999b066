"""Prints the table of `cargo xtask bench --only python`. The argument is the RAS file, if any."""

import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pandas as pd

import train_marshalling as tm

RUNS = 5


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def prove(solution: tm.Solution) -> None:
    """A run that a time limit ended would take the same time on any number of cores."""
    if solution.status != "optimal":
        sys.exit(f"not proved: {solution!r}")


def groupby(file: str) -> None:
    frame = pd.read_csv(file, sep=r"\s+", keep_default_na=False)

    def solve_all() -> None:
        for _, blocks in frame.groupby("train_id")["block"]:
            prove(tm.solve(blocks))

    median = statistics.median(seconds(solve_all) for _ in range(RUNS))
    print(f"| {frame['train_id'].nunique()} RAS trains from a pandas `groupby` | {median:.2f} s |")


def threads() -> None:
    """Both threads get the same train, so that each has the work of the lone one."""
    train = tm.generate("uniform", cars=100_000, destinations=300, seed=1)

    def side_by_side(count: int) -> None:
        with ThreadPoolExecutor(count) as pool:
            for future in [pool.submit(tm.solve, train, threads=1) for _ in range(count)]:
                prove(future.result())

    runs = [[seconds(partial(side_by_side, count)) for count in (1, 2)] for _ in range(RUNS)]
    one, two = map(statistics.median, zip(*runs, strict=True))
    print(f"| One train of 100,000 cars for 300 destinations, `threads=1` | {one:.2f} s |")
    print(f"| Two of them, in two Python threads | {two:.2f} s |")


if __name__ == "__main__":
    print(f"\n### From Python\n\n| Work | Median of {RUNS} runs |\n|---|---|")
    for file in sys.argv[1:]:
        groupby(file)
    threads()
