"""Trains from files."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Literal, TypeAlias

from . import _native
from ._errors import InputError, warn
from ._train import Train
from ._values import File, as_list, as_text, is_file, is_sequence, load

Column: TypeAlias = str | int | None
"""A header, a number from 1, or "none" to read no such column. None finds it by its header."""

Rows: TypeAlias = int | str | Iterable[int] | None
"""Rows by number, from 1: one, several, or text such as "7,12-14,30-"."""

_Loaded: TypeAlias = tuple[list[_native.Consist], list[str], list[tuple[str | None, str]]]


def read(
    file: File | Iterable[File],
    *,
    destination_column: Column = None,
    train_column: Column = None,
    car_column: Column = None,
    position_column: Column = None,
    count_column: Column = None,
    length_column: Column = None,
    date_column: Column = None,
    note_column: Column = None,
    inventory: bool = False,
    track_column: Column = None,
    outbound_column: Column = None,
    sheet: str | int | None = None,
    no_header: bool = False,
    header_row: int | None = None,
    skip_rows: Rows = None,
    keep_rows: Rows = None,
    hidden_rows: Literal["keep", "skip"] | None = None,
    skip_blank: bool = False,
    exact_labels: bool = False,
    input_format: Literal["list", "words", "lines", "table", "toml", "json", "published"]
    | None = None,
    encoding: str | None = None,
    train: str | int | Iterable[str | int] | None = None,
    combine: bool = False,
) -> list[Train]:
    """Reads the trains of a list, a table, a workbook, TOML or JSON, as the command line does.

    Each row is a car, the header, or left out for a reason that an `InputWarning` gives. In doubt,
    an `InputError` names the keyword that settles it. Labels from a file are strings.

    Args:
        file: A path or an open file, or a list of them.
        destination_column: The column of destinations. Like each column it is a header, a number
            from 1, or "none".
        train_column: The column that tells trains apart.
        car_column: The column of car numbers.
        position_column: The column that gives the arrival order.
        count_column: The column that makes a row a cut of several cars.
        length_column: The column of car lengths.
        date_column: The column of dates, to make a train of each day's cars.
        note_column: The column of notes to print beside each car.
        inventory: The cars stand in a yard, on the tracks that a column gives. The result is one
            `Train`, or none for an empty yard.
        track_column: The inventory's column of tracks.
        outbound_column: The inventory's column of outbound trains.
        sheet: The sheet of a workbook, by name or by number from 1.
        no_header: The table's first row is a car.
        header_row: The row of the table's header, from 1.
        skip_rows: Rows that are no cars: a number from 1, several, or text such as "7,12-14,30-".
        keep_rows: Rows that are cars, whatever they look like.
        hidden_rows: What to do with the cars in a sheet's hidden or filtered rows.
        skip_blank: Leave out rows with no destination.
        exact_labels: Keep apart labels that differ only in letter case or spacing.
        input_format: The form of a text file.
        encoding: The encoding of a text file, such as "windows-1250".
        train: Take only the train of this name, or of these names.
        combine: Hump all the trains one after another, as one.

    >>> import io
    >>> read(io.StringIO("Zug;Ziel\\n4711;Ems\\n4711;Ulm\\n0815;Hof\\n"))
    [<Train '4711': 2 cars, 2 destinations>, <Train '0815': 1 car, 1 destination>]
    """
    values = {
        "destination_column": destination_column,
        "train_column": train_column,
        "car_column": car_column,
        "position_column": position_column,
        "count_column": count_column,
        "length_column": length_column,
        "date_column": date_column,
        "note_column": note_column,
        "track_column": track_column,
        "outbound_column": outbound_column,
        "sheet": sheet,
        "no_header": "true" if no_header else None,
        "header_row": header_row,
        "skip_rows": ",".join(_each("skip_rows", skip_rows)) or None,
        "keep_rows": ",".join(_each("keep_rows", keep_rows)) or None,
        "hidden_rows": hidden_rows,
        "skip_blank": "true" if skip_blank else None,
        "exact_labels": "true" if exact_labels else None,
        "input_format": input_format,
        "encoding": encoding,
    }
    if no_header and header_row is not None:
        raise InputError("give no_header=True or header_row, not both")
    options = {keyword: as_text(value) for keyword, value in values.items() if value is not None}
    given = [file] if is_file(file) else as_list("file", "a path or an open file", file)
    files = [load("file", one, _native.MAX_FILE_BYTES) for one in given]
    stands = bool(inventory) or track_column is not None
    reader = partial(_native.read, files, options, _each("train", train), bool(combine), stands)

    consists, notes, faults = reader(False)
    warn(notes)
    if faults:
        raise InputError(faults[0][1])

    @cache
    def read_lengths() -> _Loaded:
        loaded = reader(True)
        warn(note for note in loaded[1] if note not in notes)
        return loaded

    trains = [Train._of(consist, str, bool(exact_labels)) for consist in consists]
    for one in trains:
        one._with_lengths = partial(_with_lengths, one._consist, read_lengths)
    return trains


def _each(place: str, value: object) -> list[str]:
    """The text of a value, or of each of several."""
    if is_sequence(value):
        return [as_text(item) for item in as_list(place, "a list", value)]
    return [] if value is None else [as_text(value)]


def _with_lengths(plain: _native.Consist, read_lengths: Callable[[], _Loaded]) -> _native.Consist:
    """The same cars as `plain`, from the reading that includes lengths."""
    consists, _, faults = read_lengths()
    for consist in consists:
        if (consist.name, consist.file) == (plain.name, plain.file) and (
            (consist.cars(), consist.spellings()) == (plain.cars(), plain.spellings())
        ):
            return consist
    causes = [cause for name, cause in faults if name == plain.name] or [c for _, c in faults]
    raise InputError(causes[0] if causes else f"{plain.file}: give length_column to read()")
