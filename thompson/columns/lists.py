"""A job on a list."""

from typing import Any

from thompson.columns.job import Job, run_shares
from thompson.columns.kernels import ListRows, ListWriter


def on_list(job: Job, column: list[Any]) -> list[Any]:
    result = [None] * len(column)
    is_text = job.is_text
    if is_text is None:
        return result
    shares = job.shares(len(result))
    finders = [job.new_finder(ListRows(column, first, stop, is_text)) for first, stop in shares]

    def work(share: int) -> None:
        writer = ListWriter(job.call, finders[share], job.template, result, len(shares) == 1)
        while writer.write_batch():  # in Python, so that other threads and Ctrl-C get their turn
            pass

    run_shares(finders, work)
    return result
