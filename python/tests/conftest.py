import subprocess
import sysconfig
from pathlib import Path

import pytest

import train_marshalling as tm


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def wagons(root):
    return root / "fixtures/yard/wagons.csv"


@pytest.fixture
def yard_file(root):
    return root / "fixtures/yard/yard.toml"


@pytest.fixture
def program():
    return Path(sysconfig.get_path("scripts")) / "tmp"


@pytest.fixture
def command(program):
    """Runs the wheel's own `tmp`."""

    def run(*arguments):
        return subprocess.run([program, *map(str, arguments)], capture_output=True, check=False)

    return run


@pytest.fixture
def endless():
    """Arguments for `solve` that no test can wait out: the paper's method takes 2^34 steps."""
    return {
        "train": tm.generate("stubborn", cars=200, destinations=34, seed=1),
        "method": "paper",
        "time_limit": 60,
    }
