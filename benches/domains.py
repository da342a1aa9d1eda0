"""Standard errors of the means of domains that have few sampled units.

Prints its table in docs/variance.md.
"""

from collections.abc import Callable

import numpy as np
from scipy.stats import t as student  # type: ignore

from .client import Reals
from .job_client import draw, run
from .register_client import Register

DRAWS = 200
RNG = np.random.default_rng(1)

# 60 domains of 100 units, in 1,200 clusters of five.
UNIT = np.arange(6_000)
CLUSTER = UNIT // 5
DOMAIN = CLUSTER % 60
Y = 50 + 7 * RNG.normal(size=1_200)[CLUSTER] + 7 * RNG.normal(size=6_000)
MEANS = np.bincount(DOMAIN, Y) / 100
FRAME = {
    "id": UNIT,
    "cluster": CLUSTER,
    "domain": DOMAIN,
    "h": UNIT % 7,
    "size": RNG.lognormal(0, 0.6, 6_000),
    "y": Y,
}


def two_stages(register: Register) -> Reals:
    draw(register, "above", {"id": range(1_200)}, "n=210")
    return draw(register, "a", FRAME, "within=above parent=cluster n=3")


CASES: dict[str, Callable[[Register], Reals]] = {
    "Simple random": lambda register: draw(register, "a", FRAME, "n=210"),
    "By size, in 7 strata": lambda register: draw(
        register, "a", FRAME, "size=size strata=h n=30"
    ),
    "Two stages, by sampled clusters": two_stages,
}
COUNTS = {"2": (2, 2), "3": (3, 3), "4 to 6": (4, 6), "7 or more": (7, 100)}


def simulate(case: Callable[[Register], Reals]) -> str:
    """The ratio and the coverage, for each of the counts."""
    runs = []
    for seed in range(DRAWS):
        register = Register(seed, 64)
        sampled = case(register) > 0
        drawn = (
            np.unique(CLUSTER[sampled]) % 60 if case is two_stages else DOMAIN[sampled]
        )
        job = "statistic=mean name=a data=* value=y domain=domain"
        found = run("estimate", register, job, None, "estimates", [FRAME])
        domain = found["domain"].astype(int)
        counts = np.bincount(drawn)[domain]
        assert (np.isnan(found["se"]) == (counts == 1)).all()
        runs.append([counts, found["level"] - MEANS[domain], found["se"], found["df"]])
    count, error, se, df = np.concatenate(runs, axis=1)
    cells = []
    for least, most in COUNTS.values():
        own = (least <= count) & (count <= most)
        cover = (abs(error) <= student.ppf(0.975, df) * se)[own].mean()
        cells.append(
            f"{(se[own] ** 2).mean() / (error[own] ** 2).mean():.2f}, {cover:.0%}"
        )
    return " | ".join(cells)


def main() -> None:
    print(f"| Design | {' | '.join(COUNTS)} |\n|---|" + "--:|" * len(COUNTS))
    for title, case in CASES.items():
        print(f"| {title} | {simulate(case)} |", flush=True)


if __name__ == "__main__":
    main()
