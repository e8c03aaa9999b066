"""Trains from files."""

import inspect
import io
import pickle
import re

import pytest

import train_marshalling as tm


def read(text, **keywords):
    return tm.read(io.StringIO(text), **keywords)


def test_each_reading_flag_is_a_keyword(command):
    section = command("solve", "--help").stdout.decode().split("\nReading")[1].split("\n\n")[0]
    flags = re.findall(r"^ {1,6}--([a-z-]+)", section, re.MULTILINE)
    keywords = set(inspect.signature(tm.read).parameters) - {"file", "inventory"}
    assert keywords == {flag.replace("-", "_") for flag in flags}


TABLE = "a,b,c,d,e,f,g\nEms,T1,W1,2,1,9.5,2024-01-02\nUlm,T1,W2,1,2,20,2024-01-03\n"
LIST = "Car,Destination\nW1,Ems\nW2,Ulm\nW3,Hof\n"


@pytest.mark.filterwarnings("ignore::train_marshalling.InputWarning")
@pytest.mark.parametrize(
    ("text", "keywords", "trains"),
    [
        (TABLE, {"destination_column": "a", "position_column": 4}, [["Ulm", "Ems"]]),
        (TABLE, {"destination_column": "a", "count_column": "e"}, [["Ems", "Ulm", "Ulm"]]),
        (TABLE, {"destination_column": "a", "train_column": "c"}, [["Ems"], ["Ulm"]]),
        (TABLE, {"destination_column": "a", "date_column": "g"}, [["Ems"], ["Ulm"]]),
        (TABLE, {"destination_column": "a", "train_column": "c", "train": "W2"}, [["Ulm"]]),
        (TABLE, {"destination_column": "a", "train_column": 3, "combine": True}, [["Ems", "Ulm"]]),
        (LIST, {"no_header": True, "destination_column": 1}, [["Car", "W1", "W2", "W3"]]),
        (LIST, {"header_row": 2, "destination_column": "Ems"}, [["Ulm", "Hof"]]),
        (LIST, {"skip_rows": 2}, [["Ulm", "Hof"]]),
        (LIST, {"skip_rows": [2, 4]}, [["Ulm"]]),
        (LIST, {"skip_rows": "3-"}, [["Ems"]]),
        (LIST + ",Total\n", {"keep_rows": 5}, [["Ems", "Ulm", "Hof", "Total"]]),
        (LIST + "W4,\n", {"skip_blank": True}, [["Ems", "Ulm", "Hof"]]),
        (LIST + "W4,EMS\n", {"exact_labels": True}, [["Ems", "Ulm", "Hof", "EMS"]]),
        ("Bad Ems\nAlt Ulm\n", {"input_format": "words"}, [["Bad", "Ems", "Alt", "Ulm"]]),
    ],
)
def test_keywords_reach_the_reader(text, keywords, trains):
    assert [list(train) for train in read(text, **keywords)] == trains


def test_a_train_keeps_its_numbers_and_lengths():
    (train,) = read(
        TABLE, destination_column=1, car_column="c", length_column="f", date_column="none"
    )
    assert (train.car_numbers, train.lengths) == (["W1", "W2"], [9.5, 20])
    assert pickle.loads(pickle.dumps(train)) == train


def test_several_files_and_an_encoding(wagons):
    trains = tm.read([wagons, str(wagons)], encoding="utf-8")
    assert trains[0] == trains[1]
    assert list(tm.read(io.BytesIO("Łódź,Ems".encode("cp1250")), encoding="cp1250")[0]) == [
        "Łódź",
        "Ems",
    ]


def test_a_files_rules_hold(root):
    (train,) = tm.read(root / "fixtures/yard/ruled.toml")
    assert tm.solve(train).tracks > tm.solve(list(train)).tracks
    with pytest.raises(tm.InputError, match="does not support yard rules"):
        tm.count(train)


def test_a_fault_in_lengths_matters_only_under_a_track_length():
    (train,) = read("Destination,Length\nEms,10\nUlm,long\n")
    assert pickle.loads(pickle.dumps(tm.solve(train))).tracks == 1
    with pytest.raises(tm.InputError, match=r'line 3.*"long"'):
        tm.solve(train, track_length=50)
    assert tm.solve(train, track_length=50, lengths=[30, 30]).tracks == 2


def test_a_note_is_a_warning_that_names_a_keyword():
    with pytest.warns(tm.InputWarning, match="as a total.* keep_rows=5") as caught:
        (train,) = read(LIST + "Total,3\n")
    assert (len(train), caught[0].filename) == (3, __file__)


@pytest.mark.parametrize(
    ("text", "keywords", "cause"),
    [
        ("car;zone\n7;Ems\n8;Kiel\n", {}, "destination_column"),
        (LIST + "W4,\n", {}, "line 5.* skip_blank=True"),
        (LIST, {"train": "9"}, 'train: there is no train "9"'),
        (LIST, {"hidden_rows": "show"}, "hidden_rows: .* not keep or skip"),
        (LIST, {"skip_rows": 0}, "skip_rows: .* count from 1"),
        (LIST, {"no_header": True, "header_row": 1}, "not both"),
        ("Train,Block\n1,Ems\n2,\n", {}, "train 2"),
    ],
)
def test_a_refusal_names_keywords(text, keywords, cause):
    with pytest.raises(tm.InputError, match=cause) as caught:
        read(text, **keywords)
    assert "--" not in str(caught.value)


def test_a_missing_file_is_pythons_own_error(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"none\.csv"):
        tm.read(tmp_path / "none.csv")


def test_an_inventory_keeps_its_tracks_trains_and_notes() -> None:
    text = "track,destination,outbound,note\n21,Ems,Local,\n23,Ulm,,shove\n"
    (yard,) = tm.read(io.StringIO(text), inventory=True)
    built = tm.Train(yard, tracks=[21, 23], outbound=["Local", None], notes=[None, "shove"])
    for one in (yard, built, pickle.loads(pickle.dumps(yard))):
        assert (one.tracks, one.outbound) == (["21", "23"], ["Local", None])
        assert one.notes == [None, "shove"]
    assert tm.read(io.StringIO(text))[0].tracks is None
    assert tm.read(io.StringIO("track,destination\n"), inventory=True) == []
