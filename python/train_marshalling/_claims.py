"""Plans and schedules from anywhere, as a file for the planner to read."""

import json
import re
from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._result import Result
from ._values import car_at, is_file, load, one_a_car, whole


def as_claims(plan: object, place: str = "plan") -> tuple[str, bytes]:
    """A named file for a result, a file, JSON as text or as objects, or the track of each car."""
    if isinstance(plan, str) and re.match(r"\s*(\[\s*)?{", plan):
        return place, plan.encode(errors="backslashreplace")
    if is_file(plan):
        return load(place, plan)
    record: object
    if isinstance(plan, Result):
        record = json.loads(plan.to_json()) | plan._claims()
    elif isinstance(plan, Mapping):
        record = dict(plan)
    elif isinstance(plan, list) and plan and isinstance(plan[0], Mapping):
        record = plan
    else:
        tracks = enumerate(one_a_car(place, plan))
        record = {"assignment": [whole(f"{place}: {car_at(index)}", to) for index, to in tracks]}

    def plain(value: Any) -> Any:
        """An array or a number of numpy's as JSON takes it."""
        if not hasattr(value, "tolist"):
            raise InputError(f"{place}: JSON has no value like {value!r}")
        return value.tolist()

    return place, json.dumps(record, default=plain).encode()
