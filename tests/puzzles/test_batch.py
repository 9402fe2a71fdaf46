"""Many puzzles on an executor."""

import _thread
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

import pytest

from nonogram import Puzzle, save, solve_all
from nonogram.cli import main
from tests.puzzles.oracle import random_puzzle
from tests.shared import EXAMPLES
from tests.systems import needs_posix


@contextmanager
def dask_executor():
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client.get_executor()


def processes():
    return ProcessPoolExecutor(2, get_context("spawn"))


@pytest.mark.slow
@pytest.mark.parametrize("executor", [ThreadPoolExecutor, processes, dask_executor])
def test_results_come_in_order_and_none_is_lost(tmp_path, executor):
    pack = tmp_path / "pack.nonpack"
    pack.write_text("rows\n1\ncolumns\n1\n====\nrows\n-\ncolumns\n1\n====\nrows\n1\ncolumns\n0\n")
    sources = [random_puzzle(80, 0.42), EXAMPLES / "sailboat.xml", "missing.non", pack]
    with executor() as pool:
        results = list(solve_all(sources, timeout=1, executor=pool))
    statuses = ["timeout", "unique", "error", "unique", "error", "unsolvable"]
    assert [result.status for result in results] == statuses
    assert [result.index for result in results[3:]] == [1, 2, 3]
    assert "puzzle 2: line 7" in results[4].error
    assert results[1].solutions == [list(results[1].puzzle.goal)]


def test_dead_workers_give_errors():
    with ProcessPoolExecutor(1, get_context("spawn"), os._exit, (1,)) as pool:
        results = list(solve_all([Puzzle([[1]], [[1]])] * 2, executor=pool))
    assert ["worker failed" in result.error for result in results] == [True, True]


class Deadly(Puzzle):
    """It kills the worker that takes it: always, or once if its title names a file to leave."""

    @property
    def has_patterns(self):
        if not os.path.exists(self.title):
            if self.title:
                open(self.title, "w").close()
            os._exit(1)
        return False


@pytest.mark.slow
def test_only_a_puzzle_that_kills_its_worker_twice_is_lost(tmp_path):
    sources = [random_puzzle(12, 0.6, seed) for seed in range(40)]
    sources[5] = Deadly([[1]], [[1]], title=str(tmp_path / "died"))
    sources[20] = sources[21] = Deadly([[1]], [[1]])
    with processes() as pool:
        results = list(solve_all(sources, executor=pool))
    assert [result.index for result in results] == list(range(1, 41))
    assert [at for at, result in enumerate(results) if result.status == "error"] == [20, 21]


@pytest.mark.parametrize("trips", [True, False])
def test_a_pool_that_breaks_while_it_takes_a_task_loses_nothing(trips):
    class Breaking(ProcessPoolExecutor):
        def submit(self, *call):
            self._broken = "a worker died"
            if trips:
                raise OSError("handle is closed")
            return Future()

    with Breaking(1, get_context("spawn")) as pool:
        results = solve_all([Puzzle([[1]], [[1]])] * 2, executor=pool)
        assert [result.status for result in results] == ["unique"] * 2


@needs_posix("fork")
def test_an_abort_does_not_lose_the_later_files_without_jobs():
    program = """import os, sys, nonogram.cli, nonogram.driver.batch as batch
solve = batch.solve
batch.solve = lambda p, *a, **k: os._exit(9) if p.width == 1 else solve(p, *a, **k)
import multiprocessing; multiprocessing.set_start_method("fork")
sys.exit(nonogram.cli.main(["solve", "--json", "1x1:1/1", "2x1:1/1/2"]))"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert [json.loads(x)["status"] for x in done.stdout.splitlines()] == ["error", "unique"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    ["solve hard.non", "solve hard.non hard.non", "generate 60 --difficulty=search --count=999"],
)
def test_ctrl_c_ends_the_wait_for_workers(command, tmp_path, monkeypatch, words):
    """As on Windows, it comes by another thread, and so cannot wake one that waits for a lock."""
    monkeypatch.chdir(tmp_path)
    save(random_puzzle(80, 0.42), "hard.non")
    ctrl_c = threading.Timer(2, _thread.interrupt_main)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    started = time.monotonic()
    try:
        ctrl_c.start()
        assert command(main, *words.split(), "--jobs=2")[0] == 130
    finally:
        ctrl_c.cancel()
        signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - started < 20


def test_a_cancelled_task_is_an_error_and_equal_tasks_differ():
    class Cancelling(ThreadPoolExecutor):
        def submit(self, *call):
            calls.append(call)
            (future := Future()).cancel()
            return future

    calls, puzzle = [], Puzzle([[1]], [[1]])
    for _ in range(2):
        assert [r.error for r in solve_all(puzzle, executor=Cancelling())] == [
            "its task was cancelled"
        ]
    assert calls[0] != calls[1]


@needs_posix("SIGTERM")
@pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc")
@pytest.mark.parametrize("files", [1, 3])
def test_sigterm_leaves_nothing_behind(tmp_path, files):
    save(random_puzzle(30, 0.35), hard := tmp_path / "hard.non")
    (scratch := tmp_path / "scratch").mkdir()
    command = [sys.executable, "-m", "nonogram", "solve", "--method=minizinc", *[hard] * files]
    with subprocess.Popen(
        command + ["--jobs=2"] * (files > 1),
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        while not list(scratch.glob("*/errors.txt")) and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.5)
        process.terminate()
        assert (process.stderr.read(), process.wait()) == (b"", 128 + signal.SIGTERM)
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
