"""Times the command line from a CSV file to two samples on disk, beside pandas and Pareto sampling.

usage: python -m benches.command PROGRAM
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd  # type: ignore
from numpy.typing import NDArray

from .client import Reals, proportional_to
from .pareto import pareto_pair

RUNS = 5
DESIGNS = (("staff", "stratum"), ("turnover", "new_stratum"))


def frame_columns(units: int) -> dict[str, NDArray[Any]]:
    """The usual frame of speed.py, with ids in no order."""
    rng = np.random.default_rng(1)
    size, strata = rng.lognormal(3, 1, units), rng.integers(units // 1000, size=units)
    moved, movers = strata.copy(), rng.choice(units, units // 10, replace=False)
    moved[movers] = rng.permutation(strata[movers])
    return {
        "id": rng.permutation(units),
        "stratum": strata,
        "new_stratum": moved,
        "staff": np.ceil(size).astype(int),
        "turnover": (100 * size * rng.lognormal(0, 0.3, units)).round(2),
    }


def write_frame(path: Path, units: int) -> None:
    """Its ids are text."""
    columns = frame_columns(units)
    ids = [f"F{k:08}" for k in columns["id"]]
    pd.DataFrame(columns | {"id": ids}).to_csv(path, index=False)


def clocks() -> Reals:
    return np.array([time.perf_counter(), time.process_time()])


def peer(path: Path) -> Reals:
    """Seconds, and CPU seconds. It gets the probabilities for free, and writes nothing."""
    start = clocks()
    frame = pd.read_csv(path)
    reading = clocks() - start
    columns = [(frame[x].to_numpy(float), frame[h].to_numpy()) for x, h in DESIGNS]
    designs = [(proportional_to(x, h, 50), h) for x, h in columns]
    start = clocks()
    pareto_pair(designs, np.random.default_rng(1))
    return reading + clocks() - start


def ours(program: str, path: Path) -> Reals:
    """Seconds, CPU seconds and the most megabytes."""
    line = "--id id --seed 1 --n 50 --force"
    for name, (size, strata) in zip(("old", "new"), DESIGNS, strict=True):
        line += f" --name {name} --size {size} --strata {strata}"
    out = str(path.with_name("sample.csv"))
    start = time.perf_counter()
    command = [program, "draw", str(path), "--out", out, *line.split()]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as job:
        _, status, used = os.wait4(job.pid, 0)
        if status and job.stderr:
            sys.exit(job.stderr.read())
    seconds = time.perf_counter() - start
    return np.array([seconds, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024e-6])


def row(work: str, own: Reals, beside: str = "", other: Reals | None = None) -> None:
    megabytes = f"{own[2]:,.0f}" if len(own) > 2 else ""
    if other is not None:
        wall, cpu = own[:2] / other[:2]
        beside = f"{wall:.2g} × {beside} ({cpu:.2g} × in CPU time)"
    print(f"| {work} | {own[0]:.2g} | {own[1]:.2g} | {megabytes} | {beside} |")


def main(program: str) -> None:
    print("| Work | Seconds | CPU seconds | MB | Beside |\n|---|---|---|---|---|")
    # A child's peak memory begins at its parent's, so another process holds the frames.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as aside:
        path = Path(folder) / "frame.csv"
        aside.submit(write_frame, path, 10**6).result()
        runs = [
            (aside.submit(peer, path).result(), ours(program, path))
            for _ in range(RUNS)
        ]
        theirs, million = (np.median(own, axis=0) for own in zip(*runs, strict=True))
        row("pandas and Pareto, a million rows", theirs)
        row("`samplecoord draw`, a million rows", million, "pandas and Pareto", theirs)
        aside.submit(write_frame, path, 10**7).result()
        large = np.median([ours(program, path) for _ in range(3)], axis=0)
        row("`samplecoord draw`, ten million rows", large, "a million", million)


if __name__ == "__main__":
    main(sys.argv[1])
