"""Times a million rows through the Python package, beside the same job through the C API's tables.

The C side starts from arrays of numbers and of pointers to texts, and ends with arrays.
"""

import ctypes
import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd  # type: ignore
import polars as pl  # type: ignore[import-not-found, unused-ignore]
import samplecoord as sc  # type: ignore[import-not-found, unused-ignore]

from .client import LIBRARY, call

UNITS, RUNS, MOST = 10**6, 7, 1.5
DESIGNS = {"old": ("staff", "stratum"), "new": ("turnover", "new_stratum")}


def columns(as_text: bool) -> dict[str, Any]:
    rng = np.random.default_rng(1)
    size, strata = rng.lognormal(3, 1, UNITS), rng.integers(1000, size=UNITS)
    moved = np.where(rng.random(UNITS) < 0.1, rng.permutation(strata), strata)
    labels = {"id": rng.permutation(UNITS), "stratum": strata, "new_stratum": moved}
    found = {
        name: [f"F{k:07}" for k in own] if as_text else own
        for name, own in labels.items()
    }
    return found | {"staff": size, "turnover": size * rng.lognormal(0, 0.3, UNITS)}


def for_c(cells: Any) -> Any:
    if isinstance(cells, list):
        return (ctypes.c_char_p * UNITS)(*(own.encode() for own in cells))
    return cells.astype(float)


def made(name: str, *arguments: object) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(handle))
    return handle


def through_c(arrays: Mapping[str, Any], in_register: bool) -> Any:
    designs = list(DESIGNS.items())[: 1 if in_register else 2]
    table, job = made("table_new"), made("job_new")
    for name in ["id", *(name for _, own in designs for name in own)]:
        kind = "numbers" if isinstance(arrays[name], np.ndarray) else "texts"
        call(f"table_add_{kind}", table, name.encode(), arrays[name], UNITS)
    call("job_set_table", job, b"frame", table)
    call("job_set_number", job, b"n", ctypes.c_double(50))
    options = [("id", "id")] + [("seed", "1")] * (not in_register)
    for name, (size, strata) in designs:
        options += [("name", name), ("size", size), ("strata", strata)]
    for option, value in options:
        call("job_set_text", job, option.encode(), value.encode())
    register = made("register_new", 1, 0) if in_register else None
    call("job_run", job, b"draw", register)
    sample = made("job_get_table", job, b"sample")
    found = np.empty((3 * len(designs), UNITS))
    for column, values in enumerate(found):
        call("table_get_numbers", sample, column, values, UNITS)
    LIBRARY.coord_table_free(sample)
    LIBRARY.coord_table_free(table)
    LIBRARY.coord_job_free(job)
    LIBRARY.coord_register_free(register)
    return found[0]


def through_python(frame: Any, in_register: bool) -> Any:
    designs = {
        name: sc.Design(frame, id="id", size=size, strata=strata, n=50)
        for name, (size, strata) in DESIGNS.items()
    }
    if in_register:
        return sc.Register(seed=1).draw("old", designs["old"])["old"]
    return sc.coordinate(designs).draw(seed=1)["old"]


def timed(job: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    sample = job()
    return time.process_time() - start, sample


def main() -> None:
    print("| Work | Ids and strata | C, CPU seconds | pandas | polars |")
    print("|---|---|--:|--:|--:|")
    worst = 0.0
    for as_text in (False, True):
        cells = columns(as_text)
        arrays = {name: for_c(own) for name, own in cells.items()}
        frames = [pd.DataFrame(cells), pl.DataFrame(cells)]
        for work, in_register in [("Two samples", False), ("One in a register", True)]:
            jobs = [partial(through_c, arrays, in_register)]
            jobs += [partial(through_python, own, in_register) for own in frames]
            runs = [[timed(job) for job in jobs] for _ in range(RUNS)]
            if not all(np.array_equal(runs[0][0][1], own) for _, own in runs[0]):
                sys.exit("Python and C have drawn different samples")
            seconds = np.array([[own for own, _ in run] for run in runs])
            ratios = np.median(seconds[:, 1:] / seconds[:, :1], axis=0)
            worst = max(worst, *ratios)
            shown = " | ".join(f"{ratio:.2f} ×" for ratio in ratios)
            kind = "Text" if as_text else "Numbers"
            print(f"| {work} | {kind} | {np.median(seconds[:, 0]):.2f} | {shown} |")
    if worst > MOST:
        sys.exit(f"Python takes more than {MOST} times as long as C")


if __name__ == "__main__":
    main()
