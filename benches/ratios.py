"""Times whole jobs beside a peer or a smaller job. Prints the first table of docs/performance.md.

usage: python -m benches.ratios PROGRAM [small|wave|csv|avoid|domains|estimate]...
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from ctypes import c_double
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd  # type: ignore

from .client import Reals, proportional_to
from .command import DESIGNS, frame_columns, peer
from .job_client import Columns, draw, run
from .pareto import pareto_pair
from .register_client import Register, describe

# What was measured, its figure, the figure beside it, and the target for their ratio.
Rows = Iterator[tuple[str, float, float, float]]
MILLION = 10**6
# The options of the frame's two designs.
OLD, NEW = (f"size={size} strata={strata} n=20" for size, strata in DESIGNS)


def median(job: Callable[[], float], runs: int = 3) -> float:
    return float(np.median([job() for _ in range(runs)]))


def seconds(job: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    job(*arguments)
    return time.perf_counter() - start


def command(folder: Path, line: str) -> tuple[float, int]:
    """The seconds, and the bytes that it wrote. "n=20" stands for "--n 20"."""
    words = [f"--{word}" if "=" in word else word for word in line.split()]
    start = time.perf_counter()
    with subprocess.Popen(
        [Path(sys.argv[1]).resolve(), *words], cwd=folder, stderr=subprocess.PIPE
    ) as job:
        said = job.stderr.read() if job.stderr else b""
        # Linux keeps a process's counts until it is reaped.
        os.waitid(os.P_PID, job.pid, os.WEXITED | os.WNOWAIT)
        elapsed = time.perf_counter() - start
        counts = Path(f"/proc/{job.pid}/io").read_text().split()
    if job.returncode:
        sys.exit(said.decode())
    return elapsed, int(counts[counts.index("wchar:") + 1]) - len(said)


def add(folder: Path, name: str, options: str) -> tuple[float, int]:
    """Draws in the folder's register. The bytes leave out those of the sample."""
    line = f"draw frame.csv register=r.coord id=id name={name} {options}"
    elapsed, written = command(folder, f"{line} out=sample.csv --force")
    return elapsed, written - (folder / "sample.csv").stat().st_size


def next_survey(folder: Path, options: str, runs: int) -> Reals:
    """Its seconds, the bytes written, and those that it takes. The register stays as it was."""
    register, copy, found = folder / "r.coord", folder / "copy.coord", []
    shutil.copy(register, copy)
    for _ in range(runs):
        os.sync()
        elapsed, written = add(folder, "next", options)
        found.append((elapsed, written, register.stat().st_size - copy.stat().st_size))
        shutil.copy(copy, register)
    return np.array(np.median(found, axis=0))


def start(folder: Path, units: int) -> None:
    pd.DataFrame(frame_columns(units)).to_csv(folder / "frame.csv", index=False)
    command(folder, "new r.coord seed=1")


def small(folder: Path) -> Rows:
    start(folder, 10_000)
    found = []
    for surveys in range(5), range(5, 200):
        for survey in surveys:
            add(folder, str(survey), OLD)
        found.append(next_survey(folder, OLD, 15))
    work = "A draw of 200 from 10,000 after 200 unrelated surveys"
    yield f"{work}, beside the same after five", found[1][0], found[0][0], 1.2
    _, written, own = found[1] / 1e6
    yield "The MB that it writes, beside its survey's", written, own, 1.1


def wave(_: Path) -> Rows:
    columns = frame_columns(MILLION)
    designs = [
        (proportional_to(columns[size].astype(float), columns[h], 50), columns[h])
        for size, h in DESIGNS
    ]

    def eighth() -> float:
        panel = Register()
        for t in range(8):
            survey = describe(designs[t % 2]).call("set_threads", 2)
            for earlier in range(t):
                is_last = earlier == t - 1
                goal, priority = int(not is_last), int(is_last)
                survey.call(
                    "set_relation", b"%d" % earlier, goal, priority, c_double(1)
                )
            if t:
                survey.call("set_rotation", b"%d" % (t - 1), c_double(0.25))
            panel.add("register_draw", survey, np.empty(MILLION, np.uint8))
        return panel.seconds

    pareto = median(partial(seconds, pareto_pair, designs, np.random.default_rng(1)), 5)
    work = "The eighth rotating wave of 50,000 from a million units, beside Pareto"
    yield work, eighth(), pareto, 7


def csv(folder: Path) -> Rows:
    start(folder, MILLION)
    theirs = median(lambda: peer(folder / "frame.csv")[0], 5)
    add(folder, "0", OLD)
    for t in range(1, 5):
        add(folder, str(t), f"{(OLD, NEW)[t % 2]} keep={t - 1} rotate=1/4")
    sixth = next_survey(folder, f"{NEW} keep=4 rotate=1/4", 3)[0]
    work = "A sixth wave of 20,000 from a CSV file of a million rows"
    yield f"{work}, beside pandas and Pareto", sixth, theirs, 7
    line = (
        f"draw frame.csv id=id seed=1 out=sample.csv --force name=a {OLD} name=b {NEW}"
    )
    two = median(lambda: command(folder, line)[0], 5)
    yield "Two samples from that file, beside the same", two, theirs, 2


def avoid(_: Path) -> Rows:
    surveys = " ".join(f"name=s{k} {(OLD, NEW)[k % 2]}" for k in range(10))

    def ten(units: int, runs: int) -> float:
        options, frame = (
            f"threads=2 seed=1 goal=min id=id {surveys}",
            frame_columns(units),
        )
        return median(partial(seconds, run, "draw", None, options, frame, ""), runs)

    work = "Ten surveys that avoid each other on a million rows, beside 100,000"
    yield work, ten(MILLION, 1), ten(MILLION // 10, 3), 12


def answers(frame: Columns, weights: Reals, domains: int) -> Columns:
    """The sampled rows, in domains that cut across the strata."""
    ids, values = (np.asarray(frame[name])[weights > 0] for name in ("id", "turnover"))
    return {"id": ids, "y": values, "domain": ids % domains}


def domains(_: Path) -> Rows:
    def estimate(units: int, strata: int, count: int) -> float:
        register, frame = Register(), frame_columns(units)
        frame |= {name: frame[name] % strata for _, name in DESIGNS}
        first = draw(register, "a", frame, f"threads=2 {OLD}")
        second = draw(register, "b", frame, f"threads=2 {NEW} keep=a rotate=1/4")
        data = [answers(frame, own, count) for own in (first, second)]
        options = (
            "threads=2 statistic=mean value=y domain=domain name=a data=* name=b data=*"
        )
        return median(
            partial(seconds, run, "estimate", register, options, None, "", data)
        )

    work = "The change in 500 domains' means on a million rows, beside 50 on 100,000"
    smaller = estimate(MILLION // 10, 100, 50)
    yield work, estimate(MILLION, 1000, 500), smaller, 12
    work = "The same, if the strata and the sample do not grow with the rows"
    yield work, estimate(MILLION, 100, 500), smaller, 12


def estimate(_: Path) -> Rows:
    frame = frame_columns(MILLION)
    for plan, designs in ("two designs", {"a": OLD, "b": NEW}), ("one", {"a": OLD}):
        surveys = [f"name={name} {own}" for name, own in designs.items()]
        drawing = " ".join(["threads=2 seed=1 id=id", *surveys])
        sample = run("draw", None, drawing, frame, "sample")
        data = [answers(frame, sample[name], 1) for name in designs]
        options = " ".join(
            ["threads=2 seed=1 id=id value=y", *(f"{own} data=*" for own in surveys)]
        )
        yield (
            f"The first estimate from a plan of {plan} on a million units, beside its draw",
            median(partial(seconds, run, "estimate", None, options, frame, "", data)),
            median(partial(seconds, run, "draw", None, drawing, frame, "")),
            4,
        )


def main() -> None:
    print("| Work | Seconds | Beside | Ratio | Target |\n|---|--:|--:|--:|--:|")
    for part in small, wave, csv, avoid, domains, estimate:
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            with tempfile.TemporaryDirectory() as folder:
                for work, own, other, target in part(Path(folder)):
                    figures = f"{own:.3g} | {other:.3g} | {own / other:.1f} | {target}"
                    print(f"| {work} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
