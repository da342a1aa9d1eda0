"""Standard errors under nonresponse. Prints the table of docs/nonresponse.md.

Words after the command pick the rows whose titles have them all.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.stats import t as student  # type: ignore

from .client import Reals
from .job_client import Columns, Table, draw, run
from .register_client import Register

DRAWS = 500
REPLICATES = 100
RNG = np.random.default_rng(1)

# 2,000 firms, of which about 50 are certain in a sample of 400 by size.
FIRM = np.arange(2_000)
SIZE = RNG.lognormal(0, 1.3, 2_000)
SALES = SIZE * RNG.normal(10, 2, 2_000)
FIRMS = {"id": FIRM, "x": SIZE, "h": FIRM % 40}
OF_FIRMS = SALES, SALES * RNG.normal(1.02, 0.05, 2_000)
STEADY = 50 + FIRM % 40 + RNG.normal(0, 10, 2_000)
OF_STRATA = STEADY, STEADY + RNG.normal(1, 3, 2_000)

# 100 schools of 20 pupils.
SCHOOL = FIRM // 20
SCORE = 50 + 6 * RNG.normal(size=100)[SCHOOL] + 8 * RNG.normal(size=2_000)
OF_PUPILS = SCORE, SCORE + RNG.normal(size=100)[SCHOOL] + 2 * RNG.normal(size=2_000)

Weights = list[Reals]


def panel(design: str) -> Callable[[Register], Weights]:
    return lambda register: [
        draw(register, "a", FIRMS, design),
        draw(register, "b", FIRMS, f"{design} keep=a rotate=0.25"),
    ]


def schools(count: int, pupils: int) -> Callable[[Register], Weights]:
    def waves(register: Register) -> Weights:
        frame, stage = {"id": FIRM, "school": SCHOOL}, f"parent=school n={pupils}"
        draw(register, "s", {"id": range(100)}, f"n={count}")
        draw(register, "t", {"id": range(100)}, f"n={count} keep=s rotate=0.25")
        return [
            draw(register, "a", frame, f"{stage} within=s"),
            draw(register, "b", frame, f"{stage} within=t keep=a"),
        ]

    return waves


@dataclass
class Case:
    waves: Callable[[Register], Weights]
    values: tuple[Reals, Reals]
    # The chance that a unit answers the second wave as it did the first, whatever else it would do.
    habit: float = 0.5
    by_size: bool = False
    # The share of schools that refuse for all their pupils.
    refusals: float = 0.0

    def answers(self, rng: np.random.Generator, count: int, rate: float) -> Reals:
        first, other = rng.random((2, count)) < rate
        return np.array([first, np.where(rng.random(count) < self.habit, first, other)])

    def tables(self, rng: np.random.Generator) -> list[Columns]:
        flags = self.answers(rng, len(FIRM), 0.8)
        flags *= self.answers(rng, 100, 1 - self.refusals)[:, SCHOOL]
        sizes = {"size": SIZE} if self.by_size else {}
        return [{"id": FIRM, "responded": own, **sizes} for own in flags]


BY_SIZE = panel("size=x n=400")
CASES = {
    "400 firms by size, answers independent": Case(BY_SIZE, OF_FIRMS, 0, True),
    "The same, half by habit": Case(BY_SIZE, OF_FIRMS, 0.5, True),
    "The same, all by habit": Case(BY_SIZE, OF_FIRMS, 1, True),
    "The same, half by habit, no `size`": Case(BY_SIZE, OF_FIRMS),
    "25 of 50 in each of 40 strata": Case(panel("strata=h n=25"), OF_STRATA),
    "4 in each": Case(panel("strata=h n=4"), OF_STRATA),
    "2 in each": Case(panel("strata=h n=2"), OF_STRATA),
    "20 of 100 schools, 10 of 20 pupils": Case(schools(20, 10), OF_PUPILS),
    "The same, a fifth of schools refuse": Case(
        schools(20, 10), OF_PUPILS, refusals=0.2
    ),
    "70 schools, a fifth refuse": Case(schools(70, 10), OF_PUPILS, refusals=0.2),
    "70 schools, 2 pupils": Case(schools(70, 2), OF_PUPILS),
}


def totals(table: Table, counts: list[int], values: tuple[Reals, Reals]) -> Reals:
    """The second total and the change, under the sample's weights and then under each replicate's."""
    columns = ["weight", *(f"rep_{r + 1}" for r in range(REPLICATES))]
    weights = np.split(np.array([table[own] for own in columns]), counts[:1], axis=1)
    ids = np.split(table["id"].astype(int), counts[:1])
    before, after = (w @ y[own] for w, y, own in zip(weights, values, ids, strict=True))
    return np.array([after, after - before])


def once(case: Case, seed: int) -> Reals:
    """For the total and the change: the error, the variance by `estimate` and by `weights`, and t."""
    register = Register(seed, 64)
    sampled = [weights > 0 for weights in case.waves(register)]
    tables = case.tables(np.random.default_rng(seed))
    data = [{"id": FIRM, "y": y} for y in case.values]
    each = "data=* value=y responded=*"
    given = [data[0], tables[0], data[1], tables[1]]
    level = run("estimate", register, f"name=b {each}", None, "estimates", given[2:])
    both = f"name=a {each} name=b {each}"
    change = run("estimate", register, both, None, "estimates", given)
    asked = f"report=weights replicates={REPLICATES} {both}"
    table = run("report", register, asked, None, "weights", given)
    pairs = zip(sampled, tables, strict=True)
    counts = [int((own * np.array(flags["responded"])).sum()) for own, flags in pairs]
    found = totals(table, counts, case.values)
    assert np.allclose(found[:, 0], [level["level"][0], change["change"][0]])
    before, after = (y.sum() for y in case.values)
    return np.array(
        [
            found[:, 0] - [after, after - before],
            [own["se"][0] ** 2 for own in (level, change)],
            table["scale"][0] * ((found[:, 1:] - found[:, :1]) ** 2).sum(1),
            [student.ppf(0.975, own["df"][0]) for own in (level, change)],
        ]
    )


def simulate(case: Case) -> str:
    runs = np.array([once(case, seed) for seed in range(DRAWS)])
    errors, estimated, replicated, t = runs.transpose(1, 2, 0)
    true = (errors**2).mean(1)
    covers = (errors**2 <= t**2 * estimated).mean(1)
    return " | ".join(
        f"{estimated[k].mean() / true[k]:.2f} | {covers[k]:.0%} | "
        f"{replicated[k].mean() / true[k]:.2f}"
        for k in range(2)
    )


def main() -> None:
    print("| Design | Total | Covers | Weights | Change | Covers | Weights |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for title, case in CASES.items():
        if all(word in title for word in sys.argv[1:]):
            print(f"| {title} | {simulate(case)} |", flush=True)


if __name__ == "__main__":
    main()
