"""The package's exceptions and warnings."""

import inspect
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """A train, a file, a rule or a keyword is at fault. The message has the place and the cause."""

    __module__ = "train_marshalling"


class StoppedError(TimeoutError):
    """The time limit or the progress callback ended a run before it had an answer."""

    __module__ = "train_marshalling"


class InputWarning(UserWarning):
    """What you should know about how a train was read, such as a row that was left out."""

    __module__ = "train_marshalling"


def warn(notes: Iterable[str]) -> None:
    """Issues each of `notes` as a warning on the line that called this package."""
    for note in notes:
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(note, InputWarning, stacklevel=level)
