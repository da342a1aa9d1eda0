"""What closed units do to a total, and how often a draw notices. Prints a table of docs/corrections.md.

usage: python -m benches.closed
"""

import ctypes

import numpy as np
from numpy.typing import NDArray

from .client import LIBRARY
from .job_client import Columns, run
from .register_client import Register

RUNS = 2_000


def one_run(seed: int, units: int) -> list[tuple[float, bool]]:
    """For each way to make next year's frame, the error in a total and whether the draw warns."""
    rng = np.random.default_rng(seed)
    size = rng.lognormal(0, 0.5, units)
    is_dead, is_known = rng.random(units) < 0.1, rng.random(units) < 0.5
    value = size * rng.lognormal(0, 0.3, units) * ~is_dead

    def frame(rows: NDArray[np.bool_]) -> Columns:
        return {"id": np.flatnonzero(rows), "size": size[rows]}

    register, design = Register(seed, 64), f"id=id size=size n={units // 10} panel=p"
    first = run(
        "draw", register, f"name=a {design} rotate=1/4", frame(size > 0), "sample"
    )
    in_source = ~(is_dead & is_known)
    is_found = in_source & is_dead & (first["a"] == 1)
    found = []
    for rows, closed in (
        (in_source, ""),
        (in_source & ~is_found, ""),
        (in_source & ~is_found, "closed=*"),
    ):
        tables = [frame(is_found)]
        drawn = run(
            "draw", register, f"name=b {design} {closed}", frame(rows), "sample", tables
        )
        warned = bool(LIBRARY.coord_last_warning())
        found.append((drawn["weight_b"] @ value[rows] / value.sum() - 1, warned))
        LIBRARY.coord_register_withdraw(register.handle, b"b")
    return found


def main() -> None:
    LIBRARY.coord_last_warning.restype = ctypes.c_char_p
    ways = ("Left in the frame", "Taken off", "Given as `closed`")
    print(
        "| Sample | The units that it found closed | Bias | Its standard error | Warned |"
    )
    print("|--:|---|--:|--:|--:|")
    for units in 2_000, 10_000:
        runs = np.array([one_run(seed, units) for seed in range(RUNS)])
        for way, (errors, warned) in zip(ways, runs.transpose(1, 2, 0), strict=True):
            figures = f"{errors.mean():.2%} | {errors.std() / RUNS**0.5:.2%} | {warned.mean():.2%}"
            print(f"| {units // 10:,} | {way} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
