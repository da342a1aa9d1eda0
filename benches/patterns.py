"""How closely panels follow their patterns. Prints its table in docs/performance.md."""

from dataclasses import dataclass

import numpy as np

from .job_client import draw
from .register_client import Register


@dataclass
class Calendar:
    title: str
    pattern: str
    units: int = 12_000
    strata: int = 10
    n: int = 48
    # The share of the units that die at each wave, and are replaced, or that change stratum.
    turnover: float = 0.0
    by_size: bool = False
    options: str = ""
    refreshes: bool = False


CALENDARS = [
    Calendar("No change", "2-2-2"),
    Calendar("No change", "4-8-4"),
    Calendar("No change", "1-2-1-2-1"),
    Calendar("No change", "3-1-2"),
    Calendar("Strata of one sampled unit", "2-2-2", strata=480, n=1),
    Calendar("Strata of three sampled units", "4-8-4", strata=160, n=3),
    Calendar("Rare units, π = 0.002", "2-2-2", units=120_000, n=24),
    Calendar("A third of the frame sampled", "2-2-2", units=1_440),
    Calendar("Sorted", "2-2-2", options="order=size"),
    Calendar("2% die and 2% move at each wave", "2-2-2", turnover=0.02),
    Calendar("The same, with PPS and drift", "2-2-2", turnover=0.02, by_size=True),
    Calendar(
        "The same, with refreshes", "2-2-2", turnover=0.02, by_size=True, refreshes=True
    ),
    Calendar("The same, without", "4-8-4", turnover=0.02, by_size=True),
]


def measure(own: Calendar, ages: str) -> tuple[list[float], float]:
    """The mean overlap at each lag, and the share of entrants that follow the whole pattern."""
    rng, register, span = np.random.default_rng(1), Register(), len(ages)
    waves = 4 * span
    ids, size = np.arange(own.units), rng.lognormal(0, 0.7, own.units)
    stratum = ids % own.strata
    design = f"strata=stratum n={own.n} {own.options}" + " size=size" * own.by_size
    sampled = np.zeros((waves, own.units * (1 + waves * (own.turnover > 0))), bool)
    relation = f"pattern={own.pattern}"
    for wave in range(waves):
        for name in [f"w{wave}", f"r{wave}"][: 1 + own.refreshes]:
            dead, moved = rng.random((2, own.units)) < own.turnover / (
                1 + own.refreshes
            )
            ids[dead] = ids.max() + 1 + np.arange(dead.sum())
            stratum[moved] = rng.integers(own.strata, size=moved.sum())
            size *= rng.lognormal(0, 0.03 * own.by_size, own.units)
            frame = {"id": ids, "stratum": stratum, "size": size}
            refresh = " rotate=0" * name.startswith("r")
            weights = draw(register, name, frame, f"{design} {relation}{refresh}")
            relation = f"keep={name}"
        sampled[wave, ids[weights > 0]] = True
    size_of_wave = own.strata * own.n
    overlaps = [
        (sampled[lag:] & sampled[:-lag]).sum(1).mean() / size_of_wave
        for lag in range(1, span + 1)
    ]
    first = sampled.argmax(0)
    entrants = ids[(span <= first[ids]) & (first[ids] <= waves - span)]
    lives = (
        "".join("01"[flag] for flag in sampled[first[k] :, k][:span].tolist())
        for k in entrants
    )
    return overlaps, float(np.mean([life == ages for life in lives]))


def main() -> None:
    print(
        "| Calendar | Pattern | Next wave | Right | Worst lag, points | Whole lives |"
    )
    print("|---|---|--:|--:|--:|--:|")
    for own in CALENDARS:
        ages = "".join(
            "10"[k % 2] * int(part) for k, part in enumerate(own.pattern.split("-"))
        )
        flags = np.array([age == "1" for age in ages])
        right = [
            (flags[lag:] & flags[:-lag]).sum() / flags.sum()
            for lag in range(1, len(ages) + 1)
        ]
        found, whole = measure(own, ages)
        worst = 100 * np.abs(np.subtract(found, right)).max()
        print(
            f"| {own.title} | {own.pattern} | {found[0]:.0%} | {right[0]:.0%} | {worst:.1f} | {whole:.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
