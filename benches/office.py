"""Twenty years of a simulated office, from one file. Prints its table in docs/performance.md."""

import resource
import tempfile
import time
from pathlib import Path

import numpy as np

from .client import Problem, proportional_to
from .register_client import Register, describe

UNITS, SURVEYS, YEARS = 200_000, 10, 20
INDUSTRIES, SIZE_CLASSES = 40, (1, 3, 10, 25)
RNG = np.random.default_rng(1)


class Firms:
    def __init__(self) -> None:
        self.ids = np.arange(UNITS, dtype=np.int64)
        self.size = RNG.lognormal(0, 1.5, UNITS)
        self.industry = RNG.integers(INDUSTRIES, size=UNITS)

    def age(self) -> None:
        """Sizes drift by 10%, and 8% of the firms give way to new ones."""
        self.size *= RNG.lognormal(0, 0.1, UNITS)
        new = np.flatnonzero(RNG.random(UNITS) < 0.08)
        self.ids[new] = self.ids.max() + 1 + np.arange(len(new))
        self.size[new] = RNG.lognormal(0, 1.5, len(new))
        self.industry[new] = RNG.integers(INDUSTRIES, size=len(new))

    def survey(self, panel: int) -> Problem:
        """Even panels are simple random in size classes, and odd ones PPS in industries."""
        if panel % 2:
            measure, labels = self.size ** (0.4 + panel / 50), self.industry
            n = 50 + 5 * panel
        else:
            classes = np.digitize(self.size, SIZE_CLASSES)
            measure, labels = np.ones(UNITS), classes * INDUSTRIES + self.industry
            n = 10 + panel
        return describe((proportional_to(measure, labels, n), labels), self.ids)


def year(office: Register, firms: Firms, path: Path) -> tuple[float, float, float]:
    """The seconds to open, draw and write. Each panel avoids the others' latest waves."""
    start = time.perf_counter()
    office.open(path)
    reading, drawing = time.perf_counter() - start, 0.0
    for panel in range(SURVEYS):
        last = office.surveys - SURVEYS
        others = range(max(last + 1, 0), office.surveys)
        drawing += office.follow(firms.survey(panel), [last] * (last >= 0), others)
    start = time.perf_counter()
    office.write(path)
    return reading, drawing, time.perf_counter() - start


def main() -> None:
    print("| Year | Open, s | Ten draws, s | Write, s | File, MB | Peak memory, MB |")
    print("|--:|--:|--:|--:|--:|--:|")
    office, firms = Register(), Firms()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "office.coord"
        office.write(path)
        for number in range(1, YEARS + 1):
            times = " | ".join(f"{own:.1f}" for own in year(office, firms, path))
            firms.age()
            if number % 5 == 0:
                size = path.stat().st_size / 1e6
                peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
                print(f"| {number} | {times} | {size:.0f} | {peak:.0f} |", flush=True)
    office.shed(SURVEYS * (YEARS - 5))
    print(f"\nWith all but the last five years shed: {office.size() / 1e6:.0f} MB\n")


if __name__ == "__main__":
    main()
