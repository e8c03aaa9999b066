"""Threads, signals, progress and panics."""

import json
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import train_marshalling as tm
from train_marshalling import _native

posix = pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a child")


def ctrl_c_soon():
    """Signals from another thread, which gets to run only if the solver has released the GIL."""
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell starts a background job with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_carries_the_best_plan(endless):
    ctrl_c_soon()
    with pytest.raises(KeyboardInterrupt) as caught:
        tm.solve(**endless)
    best = caught.value.result
    assert (best.status, best.stopped) == ("feasible", "interrupted")
    assert tm.verify(endless["train"], best).valid
    assert tm.solve([1, 2, 1]).stopped is None


def test_ctrl_c_carries_the_best_schedule():
    train = tm.generate("uniform", cars=2000, destinations=300)
    with pytest.raises(KeyboardInterrupt) as caught:
        tm.shunt(train, 4, progress=lambda _: signal.raise_signal(signal.SIGINT))
    assert tm.verify(train, caught.value.result).valid


def test_ctrl_c_ends_a_count(endless):
    ctrl_c_soon()
    with pytest.raises(KeyboardInterrupt) as caught:
        tm.count(**endless)
    assert caught.value.result is None


def test_two_threads_solve_at_once(endless):
    both = threading.Barrier(2, timeout=30)

    def solve(_):
        return tm.solve(**endless, threads=1, progress=lambda _: both.wait() >= 0).stopped

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(solve, range(2))) == ["interrupted"] * 2


def test_a_callback_stops_the_run_only_by_true(endless):
    replies, seen = iter([None, False, 17, True]), []

    def progress(now):
        seen.append((now.seconds, threading.current_thread()))
        return next(replies)

    assert tm.solve(**endless, progress=progress).stopped == "interrupted"
    seconds, threads = zip(*seen, strict=True)
    assert list(seconds) == sorted(seconds)
    assert threads == (threading.main_thread(),) * 4


def test_progress_has_the_bounds():
    seen = []
    solution = tm.solve(tm.generate("uniform", cars=300, destinations=60), progress=seen.append)
    assert seen[-1].lower_bound <= solution.tracks <= seen[-1].tracks
    schedule = tm.shunt([3, 2, 1], 2, order=[1, 2, 3], progress=seen.append)
    assert seen[-1].lower_bound <= schedule.pulls <= seen[-1].pulls
    assert seen[-1].cars_moved_bound <= schedule.cars_moved <= seen[-1].cars_moved


def test_a_callbacks_exception_comes_back(endless):
    for arguments in [endless, {"train": [1]}]:
        with pytest.raises(ZeroDivisionError):
            tm.solve(**arguments, progress=lambda _: 1 / 0)


@pytest.mark.parametrize("in_search", [False, True])
def test_a_panic_is_an_ordinary_exception(in_search):
    with pytest.raises(RuntimeError, match=r"this is a bug.*on request"):
        _native.panic(in_search)


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_the_library_leaves_signals_alone(name):
    script = (
        f"import signal; signal.signal(signal.{name}, signal.SIG_DFL);"
        "import train_marshalling as tm; tm.solve([1, 2, 1]);"
        f"signal.raise_signal(signal.{name})"
    )
    ended = subprocess.run([sys.executable, "-c", script], check=False)
    assert ended.returncode == -getattr(signal, name)


def test_python_ends_cleanly_with_work_under_way():
    script = (
        "import threading, time, train_marshalling as tm;"
        "orders = tm.orders(range(30), 30); next(orders);"
        "train = tm.generate('uniform', cars=200, destinations=34);"
        "threading.Thread(target=tm.count, args=[train], daemon=True).start(); time.sleep(0.2)"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_the_command_keeps_its_exit_codes(command, wagons):
    assert command("--version").stdout.decode().split() == ["tmp", tm.__version__]
    assert command("decide", wagons, "--tracks", 1).returncode == 1
    assert command("solve", "--no-such-flag").returncode == 2


@posix
def test_ctrl_c_makes_the_command_write_its_plan(program, endless, tmp_path):
    quick, slow = tmp_path / "quick.txt", tmp_path / "slow.txt"
    quick.write_text("1 2 1")
    slow.write_text(" ".join(map(str, endless["train"])))
    arguments = [program, "solve", quick, slow, "--method=paper", "--format=json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        # The first answer shows that the batch is under way.
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        out, errors = child.communicate()
    assert (child.returncode, json.loads(out)["stopped"]) == (130, "interrupted")
    assert b"Traceback" not in errors
