"""Many puzzles on an executor."""

import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

import pytest

from nonogram import Puzzle, solve_all
from tests.puzzles.oracle import random_puzzle
from tests.shared import EXAMPLES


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


@pytest.mark.parametrize("executor", [ThreadPoolExecutor, processes, dask_executor])
def test_results_come_in_order_and_none_is_lost(tmp_path, executor):
    pack = tmp_path / "pack.nonpack"
    pack.write_text("rows\n1\ncolumns\n1\n====\nrows\n-\ncolumns\n1\n====\nrows\n1\ncolumns\n0\n")
    sources = [random_puzzle(70, 0.4), EXAMPLES / "sailboat.xml", "missing.non", pack]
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
