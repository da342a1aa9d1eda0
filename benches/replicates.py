"""The time for replicate weights, beside that of a draw. Prints its table in docs/performance.md."""

import ctypes
import time

import numpy as np

from .client import LIBRARY, Reals, call
from .register_client import Register, describe
from .speed import RNG, register

UNITS, REPLICATES = 1_000_000, 200
MOST_DRAWS = 5


def names(*surveys: bytes) -> object:
    return (ctypes.c_char_p * len(surveys))(*surveys)


def measure(order: Reals | None) -> tuple[float, float]:
    """Processor seconds for a wave's draw, on average, and for the weights of both."""
    panel, rows, drawing = Register(), 0, 0.0
    for wave, design in enumerate(register(UNITS)):
        survey = describe(design)
        if order is not None:
            survey.call("set_order", 0, order * RNG.lognormal(0, 0.1, UNITS), UNITS)
        if wave:
            kept, share = names(b"0"), ctypes.c_double(0.25)
            call(
                "register_relate", panel.handle, survey.handle, kept, 1, None, 0, share
            )
        start = time.process_time()
        sample = panel.add("register_draw", survey, np.empty(UNITS, np.uint8))
        drawing += (time.process_time() - start) / 2
        rows += int(sample.sum())

    start, estimator = time.process_time(), ctypes.c_void_p()
    weights, scale = np.empty(rows * REPLICATES), np.empty(1)
    both = names(b"0", b"1")
    call("register_new_estimator", panel.handle, both, 2, ctypes.byref(estimator))
    call(
        "estimator_get_replicates", estimator, REPLICATES, scale, weights, len(weights)
    )
    LIBRARY.coord_estimator_free(estimator)
    return drawing, time.process_time() - start


def main() -> None:
    print("| Two waves | A draw, seconds | 200 replicates, seconds | In draws |")
    print("|---|--:|--:|--:|")
    slowest = 0.0
    for name, order in ("Unsorted", None), ("Sorted", RNG.lognormal(0, 1, UNITS)):
        drawing, weighting = measure(order)
        draws = weighting / drawing
        print(f"| {name} | {drawing:.1f} | {weighting:.1f} | {draws:.1f} |", flush=True)
        slowest = max(slowest, draws)
    if slowest > MOST_DRAWS:
        raise SystemExit(f"The replicates took longer than {MOST_DRAWS} draws.")


if __name__ == "__main__":
    main()
