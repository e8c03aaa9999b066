"""From shift to shift: `replay`, `inventory`, and `verify` with standing cars."""

import io
import pickle
from pathlib import Path

import pytest

import train_marshalling as tm

YARD: tm.Yard = {
    "track": [{"name": "21"}, {"name": "22"}, {"name": "23"}],
    "outbound": [{"name": "Local", "order": ["Kiel", "Ulm"], "max_cars": 2}],
    "stay": {"others": True},
}
STANDING = tm.Train(["Ulm"], tracks=["21"], car_numbers=["07"], lengths=[14.5], notes=["Hazmat"])
INBOUND = tm.Train(["Kiel", "Ulm"], car_numbers=["08", "09"], lengths=[15, 16])
HIS = "step,pull,car,track\n0,,08,22\n0,,09,23\n1,21,07,21\n2,21,07,22\n"


def test_an_inventory_is_the_start_of_the_next_run(tmp_path: Path) -> None:
    night = pickle.loads(pickle.dumps(tm.shunt(INBOUND, standing=STANDING, yard=YARD)))
    now = night.inventory(after=0)
    facts = {row["car"]: (row["length"], row["outbound"], row["note"]) for row in now.rows()}
    assert facts == {
        "07": (14.5, "Local", "Hazmat"),
        "08": (15, "Local", None),
        "09": (16, None, None),
    }
    now.save(tmp_path / "now.csv")
    for standing in (now, pickle.loads(pickle.dumps(now)), tmp_path / "now.csv"):
        left = tm.shunt(None, standing=standing, yard=YARD).inventory(after="departure")
        assert [row["car"] for row in left.rows()] == ["09"]


def test_an_empty_yard_is_an_inventory_too() -> None:
    left = tm.shunt(["Ulm"], tracks=1).inventory(after="departure")
    assert (len(left), left.rows()) == (0, [])
    assert tm.shunt(["Ems"], tracks=1, standing=left).pulls == 0


def test_a_foremans_schedule_is_judged_and_replayed() -> None:
    verdict = tm.verify(INBOUND, io.StringIO(HIS), standing=STANDING, yard=YARD)
    assert (verdict.faults, verdict.saving) == ([], {"pulls": 1, "cars_moved": 1})
    his = tm.replay(INBOUND, io.StringIO(HIS), standing=STANDING, yard=YARD)
    assert (his.status, his.pulls) == ("feasible", 2)
    assert "Hazmat" in his.to_html()

    wrong = HIS.replace("2,21,07,22", "2,21,07,23")
    assert len(tm.verify(INBOUND, io.StringIO(wrong), standing=STANDING, yard=YARD).faults) == 2
    with pytest.raises(tm.InputError, match=r"holds both.*not on one track"):
        tm.replay(INBOUND, io.StringIO(wrong), standing=STANDING, yard=YARD)


@pytest.mark.parametrize(("after", "cause"), [(1, "the last is 0"), ("soon", "nor departure")])
def test_an_inventory_needs_a_moment_of_the_schedule(after: int, cause: str) -> None:
    with pytest.raises(tm.InputError, match=f"after: .*{cause}"):
        tm.shunt(["Ulm"], tracks=1).inventory(after=after)
