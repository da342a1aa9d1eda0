"""Calls a register through the C API, for the benchmarks."""

import ctypes
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .client import LIBRARY, MAXIMIZE, Labels, Problem, Reals, call

Flags = NDArray[np.uint8]
Design = tuple[Reals, Labels]
MINIMIZE = 1


class Register:
    """Its surveys are named by their positions, and its units by their rows unless they have ids."""

    def __init__(self, seed: int = 1, histories: int = 0) -> None:
        self.handle, self.surveys, self.seconds = ctypes.c_void_p(), 0, 0.0
        call("register_new", seed, histories, ctypes.byref(self.handle))

    def __del__(self) -> None:
        LIBRARY.coord_register_free(self.handle)

    def add(self, verb: str, survey: Problem, sample: Flags) -> Flags:
        start, name = time.perf_counter(), b"%d" % self.surveys
        call(verb, self.handle, name, survey.handle, sample, len(sample))
        self.surveys, self.seconds = self.surveys + 1, time.perf_counter() - start
        return sample

    def draw(
        self, design: Design, goal: int = MAXIMIZE, order: Reals | None = None
    ) -> Flags:
        """Keeps or avoids every earlier survey. The last is kept first."""
        survey = describe(design)
        for earlier in range(self.surveys):
            priority = int(goal == MAXIMIZE and earlier == self.surveys - 1)
            weight = ctypes.c_double(1)
            survey.call("set_relation", b"%d" % earlier, goal, priority, weight)
        if order is not None:
            survey.call("set_order", 0, order, len(order))
        return self.add("register_draw", survey, np.empty(survey.units, np.uint8))

    def follow(
        self, survey: Problem, keep: Sequence[int], avoid: Sequence[int] = ()
    ) -> float:
        """Draws with the usual relations, rotating a quarter, and gives the seconds."""
        share = ctypes.c_double(0.25 if keep else 0)
        lists = names(keep), len(keep), names(avoid), len(avoid)
        call("register_relate", self.handle, survey.handle, *lists, share)
        self.add("register_draw", survey, np.empty(survey.units, np.uint8))
        return self.seconds

    def shed(self, surveys: int) -> None:
        for survey in range(surveys):
            call("register_shed", self.handle, b"%d" % survey)

    def size(self) -> int:
        size = np.zeros(1, np.uintp)
        call("register_size", self.handle, size)
        return int(size[0])

    def open(self, path: Path) -> None:
        """Frees what it holds first, so that two copies are never in memory."""
        LIBRARY.coord_register_free(self.handle)
        self.handle = ctypes.c_void_p()
        call("register_open", bytes(path), None, None, ctypes.byref(self.handle))

    def write(self, path: Path) -> None:
        call("register_write", self.handle, bytes(path), None, None)

    def adopt(self, design: Design, scheme: int, sample: Flags) -> float:
        self.add(
            "register_adopt", describe(design).call("set_scheme", 0, scheme), sample
        )
        return self.seconds

    def figure(self, first: int, second: int, which: int) -> float:
        out = np.empty(1)
        call(
            "register_get_figure",
            self.handle,
            b"%d" % first,
            b"%d" % second,
            which,
            out,
        )
        return float(out[0])


def names(surveys: Sequence[int]) -> object:
    return (ctypes.c_char_p * len(surveys))(*(b"%d" % survey for survey in surveys))


def describe(design: Design, ids: Labels | None = None) -> Problem:
    if ids is None:
        ids = np.arange(len(design[0]), dtype=np.int64)
    survey = Problem(len(ids), designs=1).set_frame([design])
    return survey.call("set_ids", ids, len(ids))
