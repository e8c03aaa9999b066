"""The orders of the destinations that fit a number of tracks."""

import itertools
import sys
from collections.abc import Iterator
from typing import Any, Literal, TypeAlias, overload

from ._run import Callback, finish, start
from ._train import Labels, as_train
from ._values import optional_whole

Counter: TypeAlias = Literal["auto", "inclusion-exclusion", "paper"]


@overload
def count(
    train: Labels,
    tracks: int,
    *,
    exact_labels: bool = False,
    method: Counter = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Callback | None = None,
) -> int: ...
@overload
def count(
    train: Labels,
    tracks: None = None,
    *,
    exact_labels: bool = False,
    method: Counter = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Callback | None = None,
) -> dict[int, int]: ...
def count(
    train: Labels,
    tracks: int | None = None,
    *,
    exact_labels: bool = False,
    method: Counter = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Callback | None = None,
) -> int | dict[int, int]:
    """Counts the orders of the destinations that fit `tracks` tracks, or each number of tracks.

    It takes up to 34 destinations and no rules, and its time doubles with each destination. The
    keywords are those of `solve`. A run that is stopped raises `StoppedError`.

    >>> count([1, 2, 1, 3], tracks=2)
    4
    >>> count([1, 2, 1, 3])
    {1: 0, 2: 4, 3: 6}
    """
    asked = optional_whole("tracks", tracks)
    run = start(method, time_limit, memory_limit, threads, 0, progress)
    outcome = run.count(as_train(train, exact_labels)._consist, asked)
    return finish(outcome, lambda counts: dict(counts) if asked is None else counts[0][1])


def orders(
    train: Labels,
    tracks: int | None = None,
    *,
    limit: int | None = None,
    exact_labels: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
) -> Iterator[list[Any]]:
    """Yields each order of the destinations that fits `tracks` tracks, or the fewest.

    They are found as they are needed, up to `limit` of them. The other keywords are those of
    `solve`. Past the time limit, which counts from this call, the iterator raises `StoppedError`.

    >>> sorted(orders([1, 2, 1, 3]))
    [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1]]
    """
    cars, most = as_train(train, exact_labels), optional_whole("limit", limit)
    labels = cars.destinations
    run = start("auto", time_limit, memory_limit, threads, seed, None)
    return finish(
        run.orders(cars._consist, optional_whole("tracks", tracks)),
        lambda found: map(
            lambda order: [labels[index] for index in order],
            itertools.islice(found, most and min(most, sys.maxsize)),
        ),
    )
