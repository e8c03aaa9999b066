"""The compiled part, from crates/python. It is private, and takes only values that are checked."""

from collections.abc import Callable
from os import PathLike
from typing import TypeAlias, TypeVar, final

from typing_extensions import Self

__all__ = [
    "FORMATS",
    "MAX_FILE_BYTES",
    "VERSION",
    "Answer",
    "Claims",
    "Consist",
    "Orders",
    "Run",
    "Yard",
    "command",
    "format_of",
    "generate",
    "panic",
    "read",
    "save",
]

_T = TypeVar("_T")
_File: TypeAlias = tuple[str, bytes]
_Rules: TypeAlias = tuple[int | None, float | None, list[list[str]]]
_Outcome: TypeAlias = tuple[_T | None, BaseException | None]

FORMATS: list[str]
MAX_FILE_BYTES: int
VERSION: str

@final
class Consist:
    @staticmethod
    def from_values(
        labels: list[str],
        texts: list[list[str] | None],
        lengths: list[float | None] | None,
        file: str,
        name: str | None,
        exact_labels: bool,
    ) -> tuple[Consist, list[str]]: ...
    @property
    def file(self) -> str: ...
    @property
    def name(self) -> str | None: ...
    def with_rules(self, rules: _Rules) -> Consist: ...
    def admit(self, format: str) -> None: ...
    def spellings(self) -> list[str]: ...
    def cars(self) -> list[int]: ...
    def car_numbers(self) -> list[str] | None: ...
    def details(self) -> list[list[str | None] | None]: ...
    def lengths(self) -> list[float | None] | None: ...
    def rules(self) -> _Rules: ...

@final
class Yard:
    @staticmethod
    def from_values(
        tracks: list[tuple[str | None, int | None, float | None]],
        outbound: list[tuple[str | None, list[str], list[str]]],
    ) -> Yard: ...
    @staticmethod
    def with_tracks(tracks: int) -> Yard: ...
    @staticmethod
    def read(file: _File) -> Yard: ...
    def needs_lengths(self) -> bool: ...
    def track_names(self) -> list[str]: ...

@final
class Answer:
    def render(self, format: str) -> str: ...
    def cars(self) -> list[list[int]]: ...

@final
class Orders:
    def __iter__(self) -> Self: ...
    def __next__(self) -> list[int]: ...

@final
class Run:
    def __new__(
        cls,
        method: str,
        seconds: float | None,
        mebibytes: int | None,
        threads: int | None,
        seed: int,
        callback: Callable[..., bool] | None,
    ) -> Self: ...
    def solve(self, train: Consist, tracks: int | None) -> _Outcome[Answer]: ...
    def shunt(self, train: Consist, yard: Yard, pulls: int | None) -> _Outcome[Answer]: ...
    def count(self, train: Consist, tracks: int | None) -> _Outcome[list[tuple[int, int]]]: ...
    def orders(self, train: Consist, tracks: int | None) -> _Outcome[Orders]: ...

@final
class Claims:
    def __new__(cls, file: _File, yard: Yard | None) -> Self: ...
    def needs_lengths(self) -> bool: ...
    def verify(self, train: Consist) -> tuple[str, str]: ...

def read(
    files: list[_File],
    options: dict[str, str],
    trains: list[str],
    combine: bool,
    inventory: bool,
    lengths: bool,
) -> tuple[list[Consist], list[str], list[tuple[str | None, str]]]: ...
def generate(family: str, cars: int, destinations: int | None, seed: int) -> Consist: ...
def format_of(path: str | PathLike[str]) -> str: ...
def save(path: str | PathLike[str], text: str) -> None: ...
def command(arguments: list[str]) -> int: ...
def panic(in_search: bool) -> None: ...
