"""Standard errors over stages, phases, groups and former ids, and the time that a stage takes.

Prints its tables in docs/variance.md and docs/performance.md.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from .client import Reals
from .job_client import Columns, draw, weights
from .register_client import Register

DRAWS = 500
RNG = np.random.default_rng(1)

# 100 schools, with four classes each and ten pupils in each class.
PUPIL = np.arange(4_000)
CLASS, SCHOOL = PUPIL // 10, PUPIL // 40
SCORE = (
    50
    + 3 * RNG.normal(size=100)[SCHOOL]
    + 3 * RNG.normal(size=400)[CLASS]
    + 8 * RNG.normal(size=4_000)
)
LATER = SCORE + RNG.normal(size=100)[SCHOOL] + 2 * RNG.normal(size=4_000)
SCHOOLS: Columns = {"id": range(100), "size": RNG.uniform(1, 2, 100)}
CLASSES: Columns = {"id": range(400), "school": np.arange(400) // 4}
PUPILS = {"id": PUPIL, "school": SCHOOL, "class": CLASS}

FIRM = np.arange(2_000)
SIZE = RNG.lognormal(0, 0.6, 2_000)
FOUND = RNG.integers(4, size=2_000)
SALES = SIZE * (10 + 3 * FOUND + RNG.normal(0, 3, 2_000))
NEXT = SALES + SIZE * RNG.normal(0.5, 1, 2_000)
FIRMS = {"id": FIRM, "size": SIZE, "found": FOUND, "industry": FIRM % 5}

# It draws two surveys, and gives their names, the first one's size, and their values by id.
Drawn = tuple[str, int, Reals, Reals]


def schools(
    register: Register, n: int, pupils: int, relation: str, classes: bool = False
) -> Drawn:
    for year, (first, own) in enumerate(
        [("", ""), ("keep=s0 rotate=1/4", f"{relation}=p0")]
    ):
        draw(register, f"s{year}", SCHOOLS, f"size=size n={n} {first}")
        within = f"within=s{year} parent=school"
        if classes:
            draw(register, f"c{year}", CLASSES, f"{within} n=2" + " keep=c0" * year)
            within = f"within=c{year} parent=class"
        size = np.count_nonzero(
            draw(register, f"p{year}", PUPILS, f"{within} n={pupils} {own}")
        )
    return "name=p0 name=p1", int(size), SCORE, LATER


def modules(
    register: Register, design: str, relation: str, rotates: bool = True
) -> Drawn:
    draw(register, "a", FIRMS, "size=size n=400")
    draw(register, "b", FIRMS, "size=size n=400 keep=a" + " rotate=1/4" * rotates)
    size = np.count_nonzero(draw(register, "m", FIRMS, f"within=a {design}"))
    draw(register, "n", FIRMS, f"within=b {design} {relation}=m")
    return "name=m name=n", int(size), SALES, NEXT


def months(register: Register, parts: str, design: str = "", power: float = 0) -> Drawn:
    """With a `power`, the values no longer follow the sizes."""
    design += " size=size strata=industry n=72 groups=6"
    draw(register, "a", FIRMS, design)
    draw(register, "b", FIRMS, f"{design} keep=a rotate=1/4")
    scaled = SALES * SIZE**power, NEXT * SIZE**power
    return parts, 60 * parts.split(" name=")[0].count("group"), *scaled


def renumbered(register: Register, splits: int) -> Drawn:
    """Every firm gets a new id, and the first so many split in two."""
    former = np.r_[FIRM, FIRM[:splits]]
    share = np.where(former < splits, 0.5, 1)
    draw(register, "a", FIRMS, "n=200")
    frame = {
        "id": 2_000 + np.arange(len(former)),
        "was": former,
        "prob": np.full(len(former), 0.1),
    }
    draw(register, "b", frame, "prob=prob keep=a rotate=1/4 former=was")
    return "name=a name=b", 200, SALES, np.r_[np.zeros(2_000), NEXT[former] * share]


CASES: dict[str, Callable[[Register], Drawn]] = {
    "20 of 100 schools, 5 pupils who avoid last year's": partial(
        schools, n=20, pupils=5, relation="avoid"
    ),
    "60 schools, 5 pupils who are kept": partial(
        schools, n=60, pupils=5, relation="keep"
    ),
    "20 schools, one pupil": partial(schools, n=20, pupils=1, relation="avoid"),
    "60 schools, one pupil": partial(schools, n=60, pupils=1, relation="avoid"),
    "40 schools, 2 classes, 3 pupils": partial(
        schools, n=40, pupils=3, relation="avoid", classes=True
    ),
    "A module of 80 from 400 firms, kept": partial(
        modules, design="n=80", relation="keep"
    ),
    "Modules of 80 that avoid each other": partial(
        modules, design="n=80", relation="avoid", rotates=False
    ),
    "A module of 2 in each of 20 strata": partial(
        modules, design="strata=found strata=industry n=2", relation="keep"
    ),
    "A module of 320, by size": partial(
        modules, design="size=size n=320", relation="keep"
    ),
    "A sorted module": partial(modules, design="order=found n=80", relation="keep"),
    "One of six groups, in two waves": partial(
        months, parts="name=a group=1 name=b group=1"
    ),
    "Three of six groups": partial(
        months, parts="name=a group=1 group=2 group=3 name=b group=1 group=2 group=3"
    ),
    "Two groups of one wave": partial(months, parts="name=a group=1 name=a group=2"),
    "One group of a sorted panel": partial(
        months, parts="name=a group=1 name=b group=1", design="order=found"
    ),
    "One group, with values that do not grow with the size": partial(
        months, parts="name=a group=1 name=b group=1", power=-1
    ),
    "A panel with new ids": partial(renumbered, splits=0),
    "The same, and half the firms split": partial(renumbered, splits=1_000),
}


def simulate(case: Callable[[Register], Drawn]) -> str:
    """The ratio and the coverage, for the change in the total and for the second total."""
    errors, variances = np.empty((2, DRAWS, 2))
    for seed in range(DRAWS):
        register = Register(seed, 128)
        surveys, size, *values = case(register)
        parts, scale = weights(register, surveys, [size])
        before, after = (
            own @ y[ids.astype(int)] - y.sum()
            for (ids, own), y in zip(parts, values, strict=True)
        )
        found = np.array([after - before, after])
        errors[seed] = found[:, 0]
        variances[seed] = scale * ((found[:, 1:] - found[:, :1]) ** 2).sum(1)
    ratios, covers = (
        variances.mean(0) / (errors**2).mean(0),
        (errors**2 <= 4 * variances).mean(0),
    )
    return " | ".join(
        f"{ratio:.2f} | {cover:.0%}"
        for ratio, cover in zip(ratios, covers, strict=True)
    )


def seconds(options: str, listed: int) -> float:
    """For 10 of the 100 rows under each of 5,000 parents, which are drawn from 10,000."""
    register = Register()
    parents = np.flatnonzero(draw(register, "a", {"id": range(10_000)}, "n=5000"))
    frame = {
        "id": 10_000 + np.arange(5_000 * listed),
        "parent": np.repeat(parents, listed),
    }
    start = time.process_time()
    draw(register, "b", frame, f"n=10 {options}")
    return time.process_time() - start


def main() -> None:
    print("| Design | Change | Covers | Total | Covers |\n|---|--:|--:|--:|--:|")
    for title, case in CASES.items():
        if all(word in title for word in sys.argv[1:]):
            print(f"| {title} | {simulate(case)} |", flush=True)
    runs = [
        [seconds(own, 100) for own in ("within=a parent=parent", "strata=parent")]
        for _ in range(7)
    ]
    stage, plain = np.median(runs, 0)
    print(
        f"\nA further stage takes {stage:.2f} s, and one stage on the same rows {plain:.2f} s."
    )


if __name__ == "__main__":
    main()
