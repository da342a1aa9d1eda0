"""Overlap and error in the inclusion probabilities, beside Pareto sampling, on two real frames."""

import io
import subprocess
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .client import BOUND, Frame, Problem, proportional_to
from .pareto import pareto_pair

DRAWS = 20_000
SWISS = """data(swissmunicipalities, package = "sampling")
write.csv(swissmunicipalities[c("REG", "CT", "POPTOT", "H00PTOT")], row.names = FALSE)"""


def designs(text: str, *choices: tuple[str, str, int]) -> Frame:
    """Each choice is a size column, a stratum column, and the number to draw from each stratum."""
    table = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    labels = {strata: table[strata].astype(np.int64) for _, strata, _ in choices}
    return [(proportional_to(table[x], labels[h], n), labels[h]) for x, h, n in choices]


def describe(frame: Frame, draws: Iterable[NDArray[np.uint8]]) -> str:
    pi = np.array([design[0] for design in frame])
    counts, overlaps = np.zeros(pi.shape), []
    for selected in draws:
        counts += selected
        overlaps.append(int((selected[0] & selected[1]).sum()))
    # With fewer expected draws than this, the normal scale misleads.
    usable = DRAWS * pi * (1 - pi) > 20
    p, error = pi[usable], np.abs(counts / DRAWS - pi)[usable]
    worst = (error / np.sqrt(p * (1 - p) / DRAWS)).max()
    return f"{np.mean(overlaps):.2f} ({min(overlaps)}–{max(overlaps)}) | {worst:.1f}"


def main() -> None:
    mu284 = (Path(__file__).parents[1] / "examples/mu284.csv").read_text()
    swiss = subprocess.run(
        ["Rscript", "-e", SWISS], capture_output=True, text=True, check=True
    ).stdout
    print(
        "| Frame | Designs | Bound | Overlap | Worst π | Pareto overlap | Pareto worst π |"
    )
    print("|---|---|---|---|---|---|---|")
    for name, text, choices in (
        ("MU284", mu284, [("P75", "REG", 6), ("P85", "CL", 1)]),
        ("MU284", mu284, [("P75", "REG", 2), ("REV84", "REG", 2)]),
        ("Swiss", swiss, [("POPTOT", "REG", 20), ("H00PTOT", "CT", 3)]),
        ("Swiss", swiss, [("POPTOT", "REG", 50), ("H00PTOT", "REG", 50)]),
    ):
        frame, rng = designs(text, *choices), np.random.default_rng(1)
        problem = Problem(len(frame[0][0])).set_frame(frame).call("solve_method2")
        ours = describe(frame, map(problem.draw, range(DRAWS)))
        theirs = describe(frame, (pareto_pair(frame, rng) for _ in range(DRAWS)))
        label = "; ".join(f"{x}, {n} per {h}" for x, h, n in choices)
        print(
            f"| {name} | {label} | {problem.figure(BOUND):.2f} | {ours} | {theirs} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
