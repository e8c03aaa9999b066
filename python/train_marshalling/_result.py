"""What plans and schedules have in common."""

import os
import zlib
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from . import _native
from ._errors import InputError
from ._inventory import Inventory
from ._train import Train
from ._values import refuse

Format: TypeAlias = Literal["text", "json", "csv", "svg", "html", "ras"]
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


class Outputs:
    """An answer in each format.

    Nothing but a verified run can make the planner's answer, so a pickle holds what it writes.
    """

    def __init__(self, source: _native.Answer | dict[str, bytes]) -> None:
        self._source = source

    def render(self, format: str) -> str:
        if isinstance(self._source, dict):
            return zlib.decompress(self._source[format]).decode()
        return self._source.render(format)

    def __reduce__(self) -> tuple[Any, ...]:
        if isinstance(self._source, dict):
            return Outputs, (self._source,)
        packed = {name: zlib.compress(self.render(name).encode()) for name in _native.FORMATS}
        return Outputs, (packed,)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The base of `Solution`, `Schedule` and `SwitchPlan`."""

    train: Train
    status: Status
    certificate: dict[str, Any] | None
    stopped: Literal["time-limit", "memory-limit", "interrupted"] | None
    seconds: float = field(compare=False)
    _outputs: Outputs = field(compare=False)

    def to_text(self) -> str:
        """The list that a crew works from, as the command line prints it."""
        return self._render("text")

    def to_json(self) -> str:
        """The line of JSON that the command line writes, and `tmp verify` reads."""
        return self._render("json")

    def to_csv(self) -> str:
        """The rows for a spreadsheet, after a byte-order mark. Empty if there is no plan."""
        return self._render("csv")

    def to_svg(self) -> str:
        """The picture. A train too long to draw is an `InputError`."""
        return self._render("svg")

    def to_html(self) -> str:
        """A printable page with the picture and the lists."""
        return self._render("html")

    def save(self, path: str | os.PathLike[str], format: Format | None = None) -> None:
        """Replaces the file at `path` whole or not at all. Its suffix is the default format."""
        if not isinstance(path, str | os.PathLike):
            raise refuse("path", "a path", path)
        text = self._render(_native.format_of(path) if format is None else str(format))
        if not text and format == "ras":
            raise InputError(f"{path}: only the moves of a flat yard can be written as ras")
        if not text:
            raise InputError(f"{path}: there are no rows to write, as the status is {self.status}")
        _native.save(path, text)

    def inventory(self, after: int | Literal["departure"]) -> Inventory:
        """The cars in the yard after a step, or after departure.

        Step 0 is the first hump or, in a flat yard, the start.

        Before departure it names each car's outbound train, so that a run which is taken up again
        forms the same trains. A plan for one hump has no yard, and so no inventory.

        >>> from train_marshalling import shunt
        >>> yard = {"track": [{}, {}], "stay": {"destinations": ["Hold"]}}
        >>> left = shunt(["Ulm", "Hold", "Ulm"], yard=yard).inventory(after="departure")
        >>> left, shunt(["Ems"], standing=left, yard=yard).inventory(after=0)
        (<Inventory: 1 car>, <Inventory: 2 cars>)
        """
        # A result that has been pickled has only its files, so every result goes by its JSON.
        claims = _native.Claims(("the result", self.to_json().encode()))
        text = claims.replay(self.train._measured).inventory(str(after))
        return Inventory(text, self.train._exact_labels)

    def _render(self, format: str) -> str:
        self.train._consist.admit(format)
        return self._outputs.render(format)

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except InputError:
            return None

    def _claims(self) -> dict[str, Any]:
        """Its fields as JSON has them. `verify` judges these, which a caller may have edited."""
        return {"status": self.status, "certificate": self.certificate}


def common_fields(train: Train, answer: _native.Answer, record: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `Result`, from the JSON `record` of `answer`."""
    fields = {name: record.get(name) for name in ("status", "certificate", "stopped", "seconds")}
    return {"train": train, "_outputs": Outputs(answer), **fields}
