"""`minizinc`: the model of `mzn` on Gecode. Solutions are read as the program prints them."""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.methods.job import Job
from nonogram.methods.models.mzn import minizinc_model


def _executable() -> str:
    if found := shutil.which("minizinc"):
        return found
    try:  # the Python package knows where the IDE's installers put the program
        return str(optional("minizinc", "minizinc").default_driver.executable)
    except (PuzzleError, AttributeError):
        raise PuzzleError(
            "this needs the program minizinc, with Gecode: apt install minizinc"
        ) from None


def minizinc(job: Job) -> Iterator[list[str]]:
    command = [_executable(), "--solver", "gecode", "--all-solutions", "--statistics"]
    job.stats.update(
        variables=job.puzzle.height * job.puzzle.width, constraints=len(job.puzzle.clues)
    )
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "puzzle.mzn")
        log = Path(folder, "errors.txt")
        model.write_text(minizinc_model(job), "ascii")
        job.tell("stage", f"Gecode on {len(job.puzzle.clues)} regular constraints")
        finished = False
        for line in _output([*command, str(model)], log, job):
            if line.startswith("["):
                yield job.grid([value - 1 for value in json.loads(line)])
            elif line.startswith("%%%mzn-stat: nodes="):
                job.stats["nodes"] = int(line.partition("=")[2])
            finished |= line.strip() in ("==========", "=====UNSATISFIABLE=====")
        if not finished:
            raise PuzzleError(f"minizinc failed: {log.read_text(errors='replace').strip():.500}")


def _output(command: list[str], log: Path, job: Job) -> Iterator[str]:
    with (
        log.open("w") as errors,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        assert process.stdout is not None
        try:
            while True:
                line = reader.submit(process.stdout.readline)
                while not wait([line], 0.05).done:
                    job.check()
                job.check()
                if not line.result():
                    return
                yield line.result()
        finally:
            process.terminate()  # it stops Gecode, and cannot while its output is blocked
            reader.submit(process.stdout.read)
