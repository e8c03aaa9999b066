"""The limits of a run, its progress, and how it ends."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from . import _native
from ._values import optional_real, optional_whole, refuse, whole


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a run has come. What it does not know, or not yet, is None.

    Attributes:
        seconds: The time since it began.
        tracks: The tracks of the best plan.
        pulls: The pulls of the best schedule.
        cars_moved: The cars that the best schedule moves.
        moves: The moves of the best plan for a flat yard.
        work_seconds: The working time of that plan.
        lower_bound: The proved bound on tracks, on pulls or on moves.
        cars_moved_bound: The proved bound on cars moved.
        work_seconds_bound: The proved bound on working time.
        fraction: The share of an enumeration that is done, from 0 to 1.
    """

    seconds: float
    tracks: int | None = None
    pulls: int | None = None
    cars_moved: int | None = None
    moves: int | None = None
    work_seconds: float | None = None
    lower_bound: int | None = None
    cars_moved_bound: int | None = None
    work_seconds_bound: float | None = None
    fraction: float | None = None


Callback: TypeAlias = Callable[[Progress], object]
"""Is told a run's progress, and returns True to stop it."""

_Found = TypeVar("_Found")
_Result = TypeVar("_Result")


def start(
    method: str,
    time_limit: float | None,
    memory_limit: int | None,
    threads: int | None,
    seed: int,
    progress: Callback | None,
) -> _native.Run:
    seconds = optional_real("time_limit", time_limit)
    if seconds is not None and not seconds >= 0:
        raise refuse("time_limit", "seconds from 0 up", time_limit)
    return _native.Run(
        str(method),
        seconds,
        optional_whole("memory_limit", memory_limit),
        optional_whole("threads", threads, 1),
        whole("seed", seed),
        None if progress is None else _reporter(progress),
    )


def _reporter(progress: Callback) -> Callable[..., bool]:
    if not callable(progress):
        raise refuse("progress", "a function", progress)
    started = time.perf_counter()

    def report(**fields: Any) -> bool:
        reply = progress(Progress(seconds=time.perf_counter() - started, **fields))
        # Only a truth value, numpy's too, is a wish to stop: `file.write` returns a number.
        return type(reply).__name__ in ("bool", "bool_") and bool(reply)

    return report


def finish(
    outcome: tuple[_Found | None, BaseException | None], build: Callable[[_Found], _Result]
) -> _Result:
    """Builds the result of a run, or raises what ended it. Ctrl-C carries the best so far."""
    found, exception = outcome
    if exception is None:
        assert found is not None
        return build(found)
    if isinstance(exception, KeyboardInterrupt):
        # Not a subclass, since Python ends with the status of SIGINT only for this very class.
        vars(exception)["result"] = None if found is None else build(found)
    raise exception
